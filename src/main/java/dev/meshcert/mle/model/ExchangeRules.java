package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Findings;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Hands each input and output of a started device to the rules that follow its exchanges with its neighbours. */
final class ExchangeRules {
    private static final Flaw WRONG_RESPONSE =
            Flaw.should(Rules.CHECKS_RESPONSE, "an accept whose Response is no open Challenge");

    private final Declarations declared;
    private final DeviceState device;
    private final NeighbourTable neighbours;
    private final ReplayAndDiscardRules incomingRules;
    private final LinkStateRules linkStates;
    private final LinkQualityRules lists;
    private final ChallengeRules challenges;
    private final AnswerRules answers;
    private final UnpromptedUnicastRules reactions;
    private final UpdateRules updates;
    private final AnnouncementRules announcements;
    private final ParameterAnswerRules parameterAnswers;
    private final OutgoingCounterRules counters;
    private final Application802154Rules application;
    private final DelayRules delays;
    private final CapabilityUse capabilities;

    ExchangeRules(Declarations declared, DeviceState device, boolean asksOnDemand) {
        this.declared = declared;
        this.device = device;
        neighbours = device.neighbours();
        delays = new DelayRules(declared, device);
        application = new Application802154Rules(declared, device);
        incomingRules = new ReplayAndDiscardRules(declared, device);
        linkStates = new LinkStateRules(declared, device, incomingRules);
        updates = new UpdateRules(declared, incomingRules::taken);
        parameterAnswers = new ParameterAnswerRules(declared, updates);
        reactions = new UnpromptedUnicastRules(declared, device, delays, parameterAnswers);
        lists = new LinkQualityRules(declared, device, reactions);
        challenges = new ChallengeRules(declared, device);
        answers = new AnswerRules(declared, device, delays);

        announcements = new AnnouncementRules(declared, updates);
        counters = new OutgoingCounterRules(declared);
        capabilities = new CapabilityUse(declared, asksOnDemand);
    }

    DeviceState device() {
        return device;
    }

    void stopped() {
        device.stopped();
        updates.restarted();
        counters.restarted();
        capabilities.prompted();
        announcements.waive();
        mayDropWaitingWork();
    }

    /** Also after a message of the device's that cannot be read, which may have been whatever it owed. */
    void mayDropWaitingWork() {
        application.waive();
        parameterAnswers.waive();
        challenges.mayAllBeClosed();
        answers.waiveAll();
        reactions.waiveAll();
    }

    void toldToUseKey(long time, AesCcmKey key) {
        device.toldToUseKey(key, time);
        mayDropWaitingWork();
    }

    /** @throws IllegalArgumentException if the action's fields are wrong, for which the device refuses it too */
    void acted(long time, Input.Action action) {
        Fields fields = action.fields();
        capabilities.prompted();
        switch (action.name()) {
            case Names.LINK_REQUEST, Names.REQUEST_PARAMETERS -> {
                Ipv6Address destination = Ipv6Address.parse(fields.text(Names.DESTINATION));
                if (action.name().equals(Names.LINK_REQUEST)) {
                    challenges.ordered(time, destination);
                }
                if (!destination.isMulticast()) {
                    Neighbour neighbour = meet(time, destination);
                    neighbours.makeRoomFor(neighbour, time + declared.lag, null);
                    reactions.mayReact(time, neighbour);
                    answers.waive(neighbour);
                }
            }
            case Names.SET_PARAMETER -> {
                NetworkParameter parameter = new NetworkParameter(
                        fields.integer(Names.ID, 0, 255), fields.number(Names.DELAY), fields.bytes(Names.VALUE));
                updates.announced(time, parameter);
                announcements.ordered(time, parameter);
            }
            case Names.SET_COUNTER -> {
                device.counterMovedTo(fields.number(Names.VALUE));
                parameterAnswers.waive();
            }
            default -> {}
        }
    }

    /** A frame that the device has refused was followed as if it had come, so nothing is certain of its sender now. */
    void declined(long time, Input input) {
        if (input instanceof Input.Receive receive) {
            for (Frame frame : receive.frames()) {
                Envelope envelope = frame.envelope();
                if (envelope != null) {
                    ambiguous(time, meet(time, envelope.source()), true);
                }
            }
        } else if (input instanceof Input.Action action && action.name().equals(Names.SET_KEY)) {
            device.keepsKey();
        } else if (input instanceof Input.Action action && action.name().equals(Names.SET_PARAMETER)) {
            announcements.waive();
        }
    }

    private Neighbour meet(long time, Ipv6Address address) {
        Neighbour neighbour = neighbours.meet(address, time);
        neighbour.lastContact = time;
        // A device may drop a neighbour that leaves a request unanswered.
        OwnRequest asked = challenges.lastRequestTo(address);
        if (asked != null
                && asked.answeredAt > time
                && asked.sentAt > neighbour.confirmedAt - 3 * declared.urt
                && time + declared.tolerance >= asked.sentAt + declared.urt * 9 / 10) {
            neighbour.mayBeDropped(time, null);
        }
        return neighbour;
    }

    void received(long time, Bytes payload, Envelope envelope, DecodedPayload reading) {
        capabilities.prompted();
        if (envelope.source().isMulticast()) {
            return;
        }
        Neighbour sender = meet(time, envelope.source());
        boolean forMle = envelope.destinationPort() == declared.network.port();
        if (envelope.linkSecured() && !envelope.destination().isMulticast()) {
            reactions.securedUnicastReceived(
                    time, sender, !forMle && envelope.destination().equals(device.address()));
        }
        if (!forMle) {
            neighbours.makeRoomFor(sender, time + declared.lag, null);
        } else if (reading instanceof DecodedPayload.Read read) {
            received(incomingRules.admit(
                    time, new Datagram(envelope, read.header(), read.message()), read.key(), sender));
        } else if (reading instanceof DecodedPayload.Unreadable unreadable
                && unreadable.rule().equals(Rules.COMMAND_FORMAT)) {
            AuxHeader header = unreadable.header();
            if (header != null) {
                incomingRules.raiseCeiling(sender, header.counter().value());
            }
            ambiguous(time, sender, true);
        } else {
            incomingRules.salvage(time, payload, envelope, sender).ifPresent(this::received);
        }
    }

    private void received(IncomingMessage given) {
        Message message = given.message();
        Neighbour sender = given.sender();
        boolean answer = message.accepts() || message.is(Command.LINK_REJECT);
        OwnRequest answered = answer ? challenges.answeredBy(given) : null;
        ChallengeRules.Validity validity = challenges.validityOf(given, answered);
        boolean wrongResponse = given.isLawful() && message.accepts() && validity == ChallengeRules.Validity.INVALID;
        IncomingMessage incoming = wrongResponse ? given.with(WRONG_RESPONSE) : given;
        Flaw flaw = given.flaw();
        boolean mayCount = flaw == null || !flaw.binding();
        boolean wasUnlinked = sender.receive.isCertainly(false);
        noteDescription(given, mayCount);
        neighbours.makeRoomFor(sender, given.time() + declared.lag, mayCount ? null : flaw);
        sender.timeout.given(given);
        challenges.received(incoming, answered, validity);
        if (message.accepts()) {
            sender.hasAccepted = true;
            linkStates.acceptReceived(incoming, answered, validity);
        } else if (message.is(Command.LINK_REJECT)) {
            linkStates.rejectReceived(incoming);
        }
        // The request in a Link Accept and Request stands, whatever its Response.
        if (given.asksForLink()) {
            linkStates.requested(given);
        }
        if (mayCount && (answer || given.asksForLink())) {
            answers.waive(sender);
        }
        message.find(Tlv.CHALLENGE)
                .ifPresent(challenge -> answers.received(
                        new PeerRequest(given, wasUnlinked, delays.samples()),
                        challenge,
                        expectsAnswer(given, validity),
                        challenges.openCount(given.time())));
        reactions.received(given, LinkQuality.in(message).flatMap(list -> linkStates.listReceived(given, list)));
        if (message.has(Tlv.NETWORK_PARAMETER)) {
            updates.received(given);
        }
        if (mayCount && incomingRules.isAmbiguous(message)) {
            ambiguous(given.time(), sender, message.has(Tlv.NETWORK_PARAMETER));
        }
        capabilities.received(given);
    }

    private boolean expectsAnswer(IncomingMessage request, ChallengeRules.Validity validity) {
        return request.ordinary()
                && !declared.network.numbering().asksForParameters(request.message())
                && (request.message().is(Command.LINK_REQUEST) || validity == ChallengeRules.Validity.CERTAIN);
    }

    private void noteDescription(IncomingMessage incoming, boolean mayCount) {
        Neighbour sender = incoming.sender();
        for (Tlv tlv : incoming.message().tlvs()) {
            if (tlv.isShortAddress()) {
                neighbours.noteShortAddress(sender, tlv.value());
            } else if (tlv.type() == Tlv.MODE && mayCount) {
                sender.sleepy |= MessageForms.isSleepy(tlv.value());
            }
        }
    }

    private void ambiguous(long time, Neighbour sender, boolean mayHoldParameters) {
        sender.hasAccepted = true;
        neighbours.makeRoomFor(sender, time + declared.lag, null);
        linkStates.ambiguousReceived(time, sender);
        reactions.mayReact(time, sender);
        mayDropWaitingWork();
        if (mayHoldParameters) {
            updates.mayHaveReadAnything();
        }
    }

    /** @param key the one that secured the message, if any */
    void sent(long time, Datagram datagram, @Nullable AesCcmKey key, Findings findings) {
        Message message = datagram.message();
        AuxHeader header = datagram.header();
        device.sent(time, datagram, key);
        if (header != null && key != null) {
            counters.sent(time, header.counter().value(), key, findings);
        }
        Neighbour addressee = datagram.isMulticast() ? null : neighbours.find(datagram.destination());
        if (addressee != null) {
            neighbours.update(addressee, time);
        }
        boolean request = message.is(Command.LINK_REQUEST) || message.is(Command.LINK_ACCEPT_AND_REQUEST);
        Optional<Bytes> challenge = request ? message.find(Tlv.CHALLENGE) : Optional.empty();
        boolean repeats = challenge.isPresent() && !challenges.sent(time, datagram, challenge.get(), findings);
        boolean askedFor = addressee != null && sentTo(time, datagram, addressee, repeats, findings);
        LinkQuality list = LinkQuality.in(message).orElse(null);
        if (list != null) {
            lists.sent(time, datagram, list, findings);
            if (datagram.isMulticast()) {
                application.advertised(time, list, findings);
            }
        } else if (message.has(Tlv.LINK_QUALITY)) {
            mayDropWaitingWork();
        }
        if (message.is(Command.LINK_REQUEST) && !declared.network.numbering().asksForParameters(message)) {
            application.described(time, message, findings);
        }
        if (message.is(Command.UPDATE)) {
            if (datagram.isMulticast()) {
                reactions.parametersMulticast();
            }
            for (NetworkParameter parameter : NetworkParameter.in(message)) {
                updates.sent(time, parameter, askedFor, findings);
                parameterAnswers.sent(time, parameter, findings);
                announcements.sent(time, datagram, parameter, askedFor, findings);
            }
        }
        if (addressee != null) {
            addressee.lastContact = time;
            OwnRequest own = challenge.isPresent() ? challenges.lastRequestTo(addressee.address) : null;
            if (own != null) {
                own.disturbances = addressee.disturbances;
                own.distinct &=
                        time > addressee.unpredictableUntil && (repeats || !answers.hasAskedRepeatedly(addressee));
            }
        }
        capabilities.sent(time, datagram, findings);
    }

    /** Tells whether the message gives parameters that the neighbour has asked for. */
    private boolean sentTo(long time, Datagram datagram, Neighbour addressee, boolean repeats, Findings findings) {
        Message message = datagram.message();
        if ((message.accepts() || message.is(Command.LINK_REJECT)) && !datagram.staysOnLink()) {
            findings.broken(Rules.ANSWERS_ON_LINK, "no link message to an address beyond the link", message.title());
        }
        if (message.accepts()) {
            PeerRequest request = answers.sent(time, datagram, addressee, findings);
            linkStates.acceptSent(time, message, addressee, request);
            if (request != null && request.incoming.message().is(Command.LINK_REQUEST)) {
                application.described(time, message, findings);
            }
        } else if (message.is(Command.LINK_REJECT)) {
            linkStates.rejectSent(time, addressee, answers.sent(time, datagram, addressee, findings));
        } else if (message.is(Command.LINK_REQUEST) && !repeats) {
            // A device may end a link when it asks for it anew.
            addressee.mayBeDropped(time + declared.lag, null);
            if (!addressee.established && addressee.receive.isCertainly(false)) {
                addressee.timeout.heard(time);
            }
            answers.waive(addressee);
        }
        return !repeats && reactions.sent(time, message, addressee, findings);
    }

    void reported(Output.Event event, Findings findings) {
        Fields fields = event.fields();
        try {
            if (event.name().equals(Names.PARAMETER)) {
                tookEffect(event.time(), fields.integer(Names.ID, 0, 255), fields.bytes(Names.VALUE), findings);
            } else if (event.name().equals(Names.KEY_CHECK) && declared.network.isSecured()) {
                judgeKeys(fields.list(Names.VALUES), findings);
            }
        } catch (BadFieldException e) {
            // The scenarios name a malformed event. Here it is only one that tells nothing.
        }
    }

    private void tookEffect(long time, int id, Bytes value, Findings findings) {
        updates.tookEffect(time, id, value, findings);
        if (id == NetworkParameter.CHANNEL || id == NetworkParameter.PAN_ID) {
            neighbours.mayAllBeDropped(time + declared.lag);
            mayDropWaitingWork();
        }
    }

    private void judgeKeys(List<String> checkValues, Findings findings) {
        if (checkValues.stream().anyMatch(device.key().checkValue().hex()::equalsIgnoreCase)) {
            findings.broken(
                    Rules.SEPARATE_KEYS, "other keys than MLE's in the other layers", "the MLE key's check value");
        } else {
            findings.held(Rules.SEPARATE_KEYS);
        }
    }

    void timePassed(long now, Findings findings) {
        application.timePassed(now, findings);
        answers.timePassed(now, findings);
        challenges.timePassed(now, findings);
        reactions.timePassed(now, findings);
        updates.timePassed(now, findings);
        parameterAnswers.timePassed(now, findings);
        announcements.timePassed(now, findings);
    }

    long lastDeadline() {
        return LongStream.of(
                        answers.lastDeadline(),
                        reactions.lastDeadline(),
                        updates.lastDeadline(),
                        parameterAnswers.lastDeadline(),
                        announcements.lastDeadline())
                .max()
                .orElseThrow();
    }

    boolean owesAnswerTo(Ipv6Address address) {
        Neighbour neighbour = neighbours.find(address);
        return neighbour != null && answers.isWaiting(neighbour);
    }

    @Nullable
    OwnRequest lastRequestTo(Ipv6Address destination) {
        return challenges.lastRequestTo(destination);
    }
}
