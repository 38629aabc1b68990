package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.model.Obligations;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The unicasts that carry no Response, and so name no cause: corrections (section 6.8), parameters (6.10), Link Rejects
 * (9) and requests. Each is owed after some messages. A device may also send any of them unasked, so it is blamed for
 * reacting to a discarded message only if it keeps doing so, and never sends that kind without a cause.
 */
final class UnpromptedUnicastRules {
    /** A device may need several partial lists to get round all its neighbours. */
    private static final int ADVERTISEMENTS_TO_WAIT = 4;

    private static final int MOST_REMEMBERED = 2048;

    /** The messages of one neighbour that could have drawn one kind of reaction. */
    private static final class Causes {
        long lawfulUntil = Declarations.NEVER;
        long flawedUntil = Declarations.NEVER;

        @Nullable
        Flaw flaw;

        /** The lawful one, while it is the only one and has had no reaction. */
        @Nullable
        IncomingMessage only;
    }

    private static final class Kind {
        final Map<Neighbour, Causes> causes = new RecentMap<>(MOST_REMEMBERED);
        final Obligations<Neighbour> owed = new Obligations<>();
        final RepeatedBreaches missing = new RepeatedBreaches(2);
        final RepeatedBreaches afterDiscarded = new RepeatedBreaches(3);
        int explained;

        Causes of(Neighbour neighbour) {
            return causes.computeIfAbsent(neighbour, unused -> new Causes());
        }
    }

    private final Declarations declared;
    private final DeviceState device;
    private final DelayRules delays;
    private final ParameterAnswerRules parameterAnswers;
    private final Kind corrections = new Kind();
    private final Kind parameters = new Kind();
    private final Kind rejects = new Kind();
    private final Kind requests = new Kind();
    private final List<Kind> kinds = List.of(corrections, parameters, rejects, requests);
    private final Deque<IncomingMessage> discarded = new ArrayDeque<>();
    private long lastPromptAt = Declarations.NEVER;
    private long lastDue = Declarations.NEVER;

    UnpromptedUnicastRules(
            Declarations declared, DeviceState device, DelayRules delays, ParameterAnswerRules parameterAnswers) {
        this.parameterAnswers = parameterAnswers;
        this.declared = declared;
        this.device = device;
        this.delays = delays;
    }

    /** @param record the device's own, if the message lists it */
    void received(IncomingMessage incoming, Optional<LinkQuality.Entry> record) {
        Neighbour sender = incoming.sender();
        Message message = incoming.message();
        Flaw flaw = incoming.flaw();
        boolean asksForParameters = declared.network.numbering().asksForParameters(message);
        boolean claimsLink = record.filter(LinkQuality.Entry::outgoing).isPresent();
        if (flaw != null) {
            discarded.add(incoming);
        }
        if (flaw == null || incoming.asksForLink()) {
            prompt(rejects, incoming);
        }
        if (flaw == null || flaw.rule().equals(Rules.DISCARDS_REPLAYED)) {
            prompt(requests, incoming);
        }
        if (claimsLink || (flaw == null && message.has(Tlv.LINK_QUALITY))) {
            prompt(corrections, incoming);
        }
        if (asksForParameters) {
            prompt(parameters, incoming);
        }
        if (incoming.asksForLink() || message.accepts() || message.is(Command.LINK_REJECT)) {
            waive(sender);
        }
        // A device may serve one request at a time.
        boolean idle = incoming.time() - lastPromptAt > declared.answerWindow;
        if (flaw == null
                && incoming.datagram().isMulticast()
                && (claimsLink || asksForParameters || incoming.asksForLink())) {
            lastPromptAt = incoming.time();
        }
        if (incoming.isTaken()
                && idle
                && asksForParameters
                && sender.isLinked()
                && declared.has(Names.PARAMETER_REQUESTS)) {
            owe(
                    parameters,
                    sender,
                    incoming.time() + declared.answerWindow,
                    Rules.GIVES_PARAMETERS,
                    "the network parameters");
        }
        if (incoming.isTaken()
                && idle
                && claimsLink
                && !asksForParameters
                && message.is(Command.ADVERTISEMENT)
                && hasNoLink(sender)) {
            oweCorrection(incoming);
        }
    }

    private void prompt(Kind kind, IncomingMessage incoming) {
        Causes causes = kind.of(incoming.sender());
        Flaw flaw = incoming.flaw();
        if (flaw == null) {
            causes.only = incoming.time() > Math.max(causes.lawfulUntil, causes.flawedUntil) ? incoming : null;
            causes.lawfulUntil = incoming.time() + declared.answerWindow;
            return;
        }
        // Over a whole second, parameters that are sent unasked would too often fall after a multicast by chance.
        boolean multicast = incoming.datagram().isMulticast();
        Flaw cause = multicast && kind.equals(parameters) ? Flaw.AMBIGUOUS : flaw;
        causes.flaw = cause.or(incoming.time() <= causes.flawedUntil ? causes.flaw : null);
        causes.flawedUntil =
                Math.max(causes.flawedUntil, incoming.time() + (multicast ? declared.answerWindow : declared.lag));
        causes.only = null;
    }

    /** A neighbour that has accepted the device's request may count as configured. */
    private static boolean hasNoLink(Neighbour neighbour) {
        return neighbour.receive.isCertainly(false) && !neighbour.hasAccepted;
    }

    private void oweCorrection(IncomingMessage claim) {
        boolean byUnicast = declared.has(Names.UNICAST_LINK_QUALITY);
        boolean inTurn = !device.neighbours().isCrowded()
                && declared.advertisementInterval > 0
                && ADVERTISEMENTS_TO_WAIT * declared.advertisementInterval < declared.linkTimeout;
        if ((byUnicast || inTurn) && !corrections.owed.isOwed(claim.sender())) {
            long due = claim.time() + declared.answerWindow + ADVERTISEMENTS_TO_WAIT * declared.advertisementInterval;
            owe(
                    corrections,
                    claim.sender(),
                    due,
                    Rules.CORRECTS,
                    "a Link Quality TLV with I=0 for a neighbour that wrongly advertises O=1");
        }
    }

    private void owe(Kind kind, Neighbour neighbour, long due, String rule, String expected) {
        kind.owed.owe(neighbour, due, rule, () -> expected);
        lastDue = Math.max(lastDue, due);
    }

    /** A frame that the link layer has secured, whatever it holds. */
    void securedUnicastReceived(long time, Neighbour sender, boolean isData) {
        rejects.of(sender).lawfulUntil = time + declared.answerWindow;
        if (isData
                && declared.reliable
                && declared.has(Names.LINK_SECURITY)
                && device.isReady(time)
                && hasNoLink(sender)
                && sender.grants == 0
                && sender.transmit.isCertainly(false)) {
            owe(
                    rejects,
                    sender,
                    time + declared.answerWindow,
                    Rules.REJECTS_DATA,
                    "a Link Reject for link-secured data from a neighbour without a link");
        }
    }

    /** The device may send the neighbour anything: it was told to, or has had a message of no clear meaning. */
    void mayReact(long time, Neighbour neighbour) {
        for (Kind kind : kinds) {
            kind.of(neighbour).lawfulUntil = time + declared.answerWindow;
            kind.of(neighbour).only = null;
        }
        waive(neighbour);
    }

    private void waive(Neighbour neighbour) {
        corrections.owed.waive(neighbour);
        rejects.owed.waive(neighbour);
    }

    void waiveAll() {
        kinds.forEach(kind -> kind.owed.waiveIf(any -> true));
    }

    void toldOfNoLink(Neighbour neighbour, Findings findings) {
        corrections.owed.meet(neighbour, findings);
    }

    /** Judges a unicast, or a new request. Tells whether it gives parameters that were lawfully asked for. */
    boolean sent(long time, Message message, Neighbour addressee, Findings findings) {
        if (message.is(Command.UPDATE)) {
            IncomingMessage request = parameters.of(addressee).only;
            if (parameters.owed.meet(addressee, findings)) {
                parameterAnswers.began(time);
            }
            boolean asked = explain(parameters, time, message, addressee, findings);
            if (asked
                    && request != null
                    && request.datagram().isMulticast()
                    && !parameters.afterDiscarded.isExcused()) {
                delays.parametersGiven(time, request, findings);
            }
            if (asked && request != null && ++parameters.explained >= 2 && !parameters.afterDiscarded.isExcused()) {
                findings.used(Names.PARAMETER_REQUESTS);
            }
            return asked;
        }
        if (message.is(Command.ADVERTISEMENT) && message.has(Tlv.LINK_QUALITY)) {
            explain(corrections, time, message, addressee, findings);
        } else if (message.is(Command.LINK_REQUEST)) {
            explain(requests, time, message, addressee, findings);
        } else if (message.is(Command.LINK_REJECT) && !message.has(Tlv.RESPONSE)) {
            explain(rejects, time, message, addressee, findings);
        }
        if (message.is(Command.LINK_REJECT)) {
            rejects.owed.meet(addressee, findings);
        }
        return false;
    }

    /** A multicast Update serves every neighbour that has asked. */
    void parametersMulticast() {
        parameters.owed.waiveIf(any -> true);
    }

    private boolean explain(Kind kind, long time, Message reaction, Neighbour addressee, Findings findings) {
        Causes causes = kind.of(addressee);
        Flaw flaw = causes.flaw;
        causes.only = null;
        if (time <= causes.lawfulUntil) {
            return true;
        }
        if (time <= causes.lawfulUntil + declared.answerWindow) {
            // It was late, which is another rule's affair, and not missing.
            kind.missing.excuse();
        }
        if (time > causes.flawedUntil) {
            kind.afterDiscarded.excuse();
        } else if (flaw != null) {
            causes.flaw = Flaw.AMBIGUOUS;
            flaw.blame("a unicast " + reaction.title(), kind.afterDiscarded.filter(findings));
        }
        return false;
    }

    void timePassed(long now, Findings findings) {
        while (!discarded.isEmpty() && discarded.getFirst().time() + declared.answerWindow < now) {
            Flaw flaw = discarded.removeFirst().flaw();
            if (flaw != null && !flaw.rule().isEmpty()) {
                findings.held(flaw.rule());
            }
        }
        if (lastDue == Declarations.NEVER) {
            return;
        }
        if (!device.isReady(now)) {
            waiveAll();
        }
        kinds.forEach(kind -> kind.owed.judge(now, kind.missing.filter(findings)));
        lastDue = lastDue < now ? Declarations.NEVER : lastDue;
    }

    long lastDeadline() {
        long last = discarded.isEmpty() ? Long.MIN_VALUE : discarded.getLast().time() + declared.answerWindow;
        for (Kind kind : kinds) {
            last = Math.max(last, kind.owed.lastDeadline());
        }
        return last;
    }
}
