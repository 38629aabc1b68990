package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sections 6.5 and 9: every accept answers a lawful request with a copy of its Challenge, and a request is answered. */
final class AnswerRules {
    private static final int MOST_REMEMBERED = 2048;

    /** A device may have room for no more waiting answers or unfinished handshakes than this. */
    private static final int CERTAIN_ROOM = 2;

    /** Within this, an answered request is the twin of one that was ignored. */
    private static final long TWIN_TIME = 5000;

    private static final Flaw UNASSIGNED = Flaw.should(Rules.UNASSIGNED_COMMAND, "an unassigned command type");

    /** All messages of one neighbour with one Challenge: a request and its replays. */
    private static final class Copies {
        @Nullable
        PeerRequest lawful;

        boolean severalLawful;

        @Nullable
        Flaw flaw;

        long flawedAt;
        long challengedBackAt = Declarations.NEVER;
    }

    private final Declarations declared;
    private final DeviceState device;
    private final DelayRules delays;
    private final Map<Map.Entry<Neighbour, Bytes>, Copies> byChallenge = new RecentMap<>(MOST_REMEMBERED);

    /** Those whose answers may still come, oldest first. */
    private final Deque<PeerRequest> recent = new ArrayDeque<>();

    private final Map<Neighbour, Long> ignoredFirstCounters = new RecentMap<>(MOST_REMEMBERED);
    private final RepeatedBreaches ignored = new RepeatedBreaches(2);
    private final RepeatedBreaches ignoredForTrait = new RepeatedBreaches(2);
    private final RepeatedBreaches ignoredWhenCrowded = new RepeatedBreaches(2);
    private final RecentValues borrowed = new RecentValues();
    private final RepeatedBreaches borrowedAddress = new RepeatedBreaches(3);

    AnswerRules(Declarations declared, DeviceState device, DelayRules delays) {
        this.declared = declared;
        this.device = device;
        this.delays = delays;
    }

    /**
     * Notes a message with a Challenge.
     *
     * @param expected whether a device with room for it answers such a message
     * @param ownRequests how many requests of its own the device has open
     */
    void received(PeerRequest request, Bytes challenge, boolean expected, int ownRequests) {
        IncomingMessage incoming = request.incoming;
        Neighbour sender = incoming.sender();
        Copies copies = byChallenge.computeIfAbsent(Map.entry(sender, challenge), unused -> new Copies());
        Flaw flaw = Command.of(incoming.message().command()).isEmpty() ? UNASSIGNED : incoming.flaw();
        if (flaw != null) {
            copies.flaw = flaw.or(incoming.time() - copies.flawedAt <= declared.answerWindow ? copies.flaw : null);
            copies.flawedAt = incoming.time();
        } else {
            copies.severalLawful = copies.lawful != null;
            copies.lawful = request;
        }
        boolean alone = true;
        for (PeerRequest other : recent) {
            if (!other.answered && other.incoming.isLawful()) {
                request.waiting++;
                alone &= !other.incoming.sender().equals(sender);
            }
        }
        if (request.waiting >= CERTAIN_ROOM && flaw == null) {
            waiveAll();
        }
        request.owed =
                expected && flaw == null && alone && request.waiting < CERTAIN_ROOM && ownRequests <= CERTAIN_ROOM;
        request.answered = copies.severalLawful && flaw == null && !alone;
        recent.add(request);
    }

    /** A neighbour's later request or Link Reject may take the place of one whose answer is waiting. */
    void waive(Neighbour sender) {
        for (PeerRequest request : recent) {
            request.owed &= !request.incoming.sender().equals(sender);
        }
    }

    void waiveAll() {
        recent.forEach(request -> request.owed = false);
    }

    /** Whether it has sent several requests lately, each of which may begin a handshake. */
    boolean hasAskedRepeatedly(Neighbour sender) {
        int count = 0;
        for (PeerRequest request : recent) {
            count += request.incoming.sender().equals(sender) ? 1 : 0;
        }
        return count > 1;
    }

    boolean isWaiting(Neighbour sender) {
        return unansweredOf(sender) != null;
    }

    private @Nullable PeerRequest unansweredOf(Neighbour sender) {
        for (PeerRequest request : recent) {
            if (!request.answered
                    && request.incoming.isLawful()
                    && request.incoming.sender().equals(sender)) {
                return request;
            }
        }
        return null;
    }

    /** Judges an accept or a Link Reject. Gives the lawful request to which it is the first answer, if there is one. */
    @Nullable
    PeerRequest sent(long time, Datagram answer, Neighbour addressee, Findings findings) {
        Message message = answer.message();
        Optional<Bytes> response = message.find(Tlv.RESPONSE);
        Copies copies = response.map(copy -> byChallenge.get(Map.entry(addressee, copy)))
                .orElse(null);
        PeerRequest request = copies == null
                ? withoutCopy(time, message, addressee, findings)
                : firstAnswered(time, message, copies, findings);
        if (request != null) {
            answered(
                    time,
                    message,
                    request,
                    copies == null ? !isWaitingBesides(request) : !copies.severalLawful,
                    findings);
        }
        return request;
    }

    private boolean isWaitingBesides(PeerRequest request) {
        return recent.stream()
                .anyMatch(other -> !other.equals(request)
                        && !other.answered
                        && other.incoming.sender().equals(request.incoming.sender()));
    }

    private @Nullable PeerRequest firstAnswered(long time, Message answer, Copies copies, Findings findings) {
        findings.held(Rules.RESPONSE_IS_COPY);
        PeerRequest lawful = copies.lawful;
        Flaw flaw = copies.flaw;
        // Under loss, the first transmission of a Link Accept and Request may not have been heard.
        long since = lawful == null || declared.reliable
                ? copies.challengedBackAt
                : Math.max(copies.challengedBackAt, lawful.time());
        boolean mayRepeat = time - since <= 2 * (declared.mrc + 2) * declared.urt + declared.answerWindow;
        if (answer.is(Command.LINK_ACCEPT_AND_REQUEST)) {
            copies.challengedBackAt = time;
        }
        if (lawful != null && !lawful.answered && (flaw == null || time - lawful.time() <= declared.answerWindow)) {
            return lawful;
        }
        boolean replayAnswered = !mayRepeat && !copies.severalLawful && time - copies.flawedAt <= declared.answerWindow;
        boolean rejectsData = !answer.accepts()
                && flaw != null
                && (flaw.rule().equals(Rules.DISCARDS_REGARDLESS) || flaw.rule().equals(Rules.IGNORES_LINK_SECURED));
        if (flaw != null && !rejectsData && (lawful == null || replayAnswered)) {
            flaw.blame(answer.title(), findings);
            if (flaw.rule().equals(Rules.DISCARDS_REPLAYED) || flaw.rule().equals(Rules.DISCARDS_REGARDLESS)) {
                device.answeredReplay();
            }
        }
        return null;
    }

    /** A Link Reject needs no Response, and a device may send one whenever it likes. */
    private @Nullable PeerRequest withoutCopy(long time, Message answer, Neighbour addressee, Findings findings) {
        PeerRequest request = unansweredOf(addressee);
        Optional<Bytes> response = answer.find(Tlv.RESPONSE);
        if (time <= addressee.unpredictableUntil || (response.isEmpty() && !answer.accepts())) {
            return request;
        }
        boolean onlyFlawed = request == null
                && recent.stream()
                        .anyMatch(other -> other.incoming.sender().equals(addressee) && !other.incoming.isLawful());
        if (!onlyFlawed && (request != null || response.isPresent())) {
            findings.broken(
                    Rules.RESPONSE_IS_COPY,
                    "a Response that is a copy of the neighbour's Challenge",
                    response.map(value -> "Response " + value).orElse("no Response"));
        }
        return request;
    }

    private void answered(long time, Message answer, PeerRequest request, boolean identified, Findings findings) {
        IncomingMessage incoming = request.incoming;
        Neighbour sender = incoming.sender();
        request.answered = true;
        if (time - request.time() > declared.answerWindow && incoming.datagram().isMulticast()) {
            // Such a device delays for too long, and ignores nothing.
            ignored.excuse();
            ignoredForTrait.excuse();
        }
        findings.held(Objects.requireNonNullElse(incoming.ifIgnored(), Rules.ANSWERS));
        // A Link Reject without a Response may be the end of an earlier handshake, and no answer at all.
        if (identified && incoming.datagram().isMulticast() && (answer.has(Tlv.RESPONSE) || request.fromUnlinked)) {
            delays.answered(time, request, answer, findings);
        }
        Long ignoredAt = ignoredFirstCounters.remove(sender);
        if (ignoredAt != null && incoming.isTaken() && time - ignoredAt <= TWIN_TIME) {
            ignoredWhenCrowded
                    .filter(findings)
                    .broken(
                            Rules.FIRST_COUNTER,
                            "an answer to a stranger, whatever its frame counter",
                            "none until the counter was above the other neighbours'");
        }
        Optional<Bytes> own = answer.find(Tlv.SOURCE_ADDRESS);
        // One neighbour may have the device's short address by chance.
        if (own.isPresent() && own.equals(incoming.message().find(Tlv.SOURCE_ADDRESS)) && borrowed.add(own.get())) {
            borrowedAddress
                    .filter(findings)
                    .broken(Rules.VALUE_FORMATS, "the device's own address as the Source Address", "the neighbour's");
        }
    }

    void timePassed(long now, Findings findings) {
        while (!recent.isEmpty() && recent.getFirst().time() + declared.answerWindow < now) {
            PeerRequest request = recent.removeFirst();
            if (request.owed && !request.answered && device.isReady(now)) {
                unanswered(request, findings);
            }
        }
    }

    private void unanswered(PeerRequest request, Findings findings) {
        IncomingMessage incoming = request.incoming;
        String trait = incoming.ifIgnored();
        String expected = "an answer to a " + incoming.message().title();
        // A full device may stay silent, unless it declares otherwise.
        if (device.neighbours().mayBeOutOfLinks() && !declared.has(Names.REJECTS_WHEN_FULL)) {
            if (Rules.FIRST_COUNTER.equals(trait)) {
                ignoredFirstCounters.put(incoming.sender(), request.time());
            } else if (trait == null) {
                ignoredWhenCrowded.excuse();
            }
        } else if (trait == null) {
            ignoredForTrait.excuse();
            ignored.filter(findings).broken(Rules.ANSWERS, expected, "none");
        } else if (!trait.equals(Rules.DISCARDS_REPLAYED)
                || !incoming.datagram().isMulticast()) {
            ignoredForTrait.filter(findings).broken(trait, expected + describe(trait), "none");
        }
    }

    private static String describe(String trait) {
        return switch (trait) {
            case Rules.ANY_TLV_ORDER -> " whose TLVs are in another order";
            case Rules.FIRST_COUNTER -> " from a stranger with a low frame counter";
            case Rules.SEPARATE_COUNTERS -> " whose frame counter is below another neighbour's";
            case Rules.DISCARDS_REPLAYED -> " whose frame counter is below that of a forged message";
            default -> " whose frame counter has leapt ahead";
        };
    }

    long lastDeadline() {
        return recent.isEmpty() ? Long.MIN_VALUE : recent.getLast().time() + declared.answerWindow;
    }
}
