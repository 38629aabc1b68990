package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Section 6.4: the device's own requests, which of their Challenges are open, and whether those are random. */
final class ChallengeRules {
    /** What an accept's Response is worth. */
    enum Validity {
        /** It answers the device's newest request, in good time. */
        CERTAIN,
        /** Likewise, but the device has another request open, and may have room for one only. */
        OVERLAPPED,
        PERHAPS,
        INVALID
    }

    private static final int MOST_REMEMBERED = 2048;

    /** A request to a group is taken to stay open for this long, whatever its retransmission timeout. */
    private static final long LONGEST_CERTAIN_LIFE = 2000;

    private static final int CHALLENGES_PER_SAMPLE = 24;

    /** Random bits change half of the time. A counter or a clock changes far fewer than an eighth. */
    private static final int MOST_BITS_PER_CHANGE = 8;

    /** Chance makes two Challenges of this length equal less often than once in 10^12. */
    private static final int TELLING_LENGTH = 5;

    private static final class Sample {
        Bytes last = Bytes.EMPTY;
        int count;
        int compared;
        int changed;
    }

    private final Declarations declared;
    private final DeviceState device;
    private final RetransmissionRules retransmissions;
    private final Map<Bytes, OwnRequest> byChallenge = new RecentMap<>(MOST_REMEMBERED);
    private final Map<Ipv6Address, OwnRequest> byDestination = new RecentMap<>(MOST_REMEMBERED);
    private final Map<Ipv6Address, Long> orders = new RecentMap<>(MOST_REMEMBERED);
    private final List<OwnRequest> open = new ArrayList<>();
    private final Map<Integer, Sample> samples = new HashMap<>();
    private long serial;
    private long orderedAt = Declarations.NEVER;
    private long orderedTwiceAt = Declarations.NEVER;
    private boolean asksUnprompted;

    ChallengeRules(Declarations declared, DeviceState device) {
        this.declared = declared;
        this.device = device;
        retransmissions = new RetransmissionRules(declared);
    }

    /** A device that is told to ask one group may ask the other. */
    private static Ipv6Address keyOf(Ipv6Address destination) {
        return destination.isMulticast() ? Ipv6Address.ALL_NODES : Ipv6Address.linkLocal(destination.eui64());
    }

    void ordered(long time, Ipv6Address destination) {
        // The request for an earlier order may still be on its way, and the two could not be told apart.
        Long waiting = orders.put(keyOf(destination), time);
        if (waiting != null && time - waiting <= declared.answerWindow) {
            orderedTwiceAt = time;
        }
        orderedAt = time;
    }

    /** After a restart or a change of key, channel or PAN, the device may have given its requests up. */
    void mayAllBeClosed() {
        for (OwnRequest request : open) {
            request.mayBeAnswered = true;
            request.distinct = false;
        }
    }

    /** Follows a request of the device's, and tells whether it is a new one. */
    boolean sent(long time, Datagram datagram, Bytes challenge, Findings findings) {
        Message message = datagram.message();
        Ipv6Address key = keyOf(datagram.destination());
        OwnRequest earlier = byDestination.get(key);
        Long order = message.is(Command.LINK_REQUEST) ? orders.remove(key) : null;
        boolean ordered = order != null && time - order <= declared.answerWindow;
        boolean follows = earlier != null && time <= earlier.over(declared);
        OwnRequest request = new OwnRequest(datagram.destination(), message);
        boolean repeats = earlier != null
                && follows
                && !ordered
                && earlier.command == request.command
                && earlier.response.equals(request.response);
        if (earlier != null && repeats) {
            request = earlier;
            retransmissions.repeated(request, time, device.backlog(), findings);
        } else {
            asksUnprompted |= !ordered && !request.challengesBack();
            boolean alone =
                    earlier == null || !follows || (earlier.distinct && earlier.answeredAt < time - declared.lag);
            request.distinct = declared.reliable
                    && (request.challengesBack()
                            || (alone && !asksUnprompted && time - orderedTwiceAt > declared.answerWindow));
            if (earlier != null) {
                earlier.distinct = false;
                earlier.mayBeAnswered = true;
            }
            byDestination.put(key, request);
            open.add(request);
        }
        transmitted(request, time, challenge);
        judgeRandomness(message, challenge, repeats, findings);
        return !repeats;
    }

    private void transmitted(OwnRequest request, long time, Bytes challenge) {
        request.challenge = challenge;
        request.transmissions++;
        request.sentAt = time;
        request.backlog = device.backlog();
        request.serial = ++serial;
        request.flawedAnswer = null;
        byChallenge.put(challenge, request);
    }

    private void judgeRandomness(Message message, Bytes challenge, boolean repeat, Findings findings) {
        if (challenge.length() >= TELLING_LENGTH
                && message.find(Tlv.RESPONSE).filter(challenge::equals).isPresent()) {
            findings.broken(
                    Rules.NEW_CHALLENGE, "a Challenge of the device's own", "the one that the neighbour had sent");
        }
        Sample sample = samples.computeIfAbsent(repeat ? -1 : message.command(), kind -> new Sample());
        for (int at = 0; at < Math.min(sample.last.length(), challenge.length()); at++) {
            sample.compared += Byte.SIZE;
            sample.changed += Integer.bitCount(sample.last.at(at) ^ challenge.at(at));
        }
        sample.last = challenge;
        if (++sample.count < CHALLENGES_PER_SAMPLE) {
            return;
        }
        if (sample.changed * MOST_BITS_PER_CHANGE < sample.compared) {
            findings.broken(
                    Rules.RANDOM_CHALLENGE,
                    "about half of the bits to change from one Challenge to the next",
                    sample.changed + " of " + sample.compared);
        } else {
            findings.held(Rules.RANDOM_CHALLENGE);
        }
        samples.values().remove(sample);
    }

    /** The device's last request to a neighbour, or to a group. */
    @Nullable
    OwnRequest lastRequestTo(Ipv6Address destination) {
        return byDestination.get(keyOf(destination));
    }

    /** The request that an accept or a Link Reject answers. */
    @Nullable
    OwnRequest answeredBy(IncomingMessage answer) {
        OwnRequest direct = lastRequestTo(answer.sender().address);
        Optional<Bytes> response = answer.message().find(Tlv.RESPONSE);
        if (direct != null && response.filter(direct.challenge::equals).isPresent()) {
            return direct;
        }
        OwnRequest request = response.map(byChallenge::get).orElse(null);
        return request != null
                        && (request.destination.isMulticast()
                                || keyOf(request.destination).equals(answer.sender().address))
                ? request
                : null;
    }

    Validity validityOf(IncomingMessage answer, @Nullable OwnRequest request) {
        if (request == null) {
            // A short Challenge may have recurred in a request to another neighbour.
            return declared.network.challengeLength() < 4 ? Validity.PERHAPS : Validity.INVALID;
        }
        boolean multicast = request.destination.isMulticast();
        if (request.accepted && !multicast) {
            return Validity.INVALID;
        }
        long timeout =
                Math.min(LONGEST_CERTAIN_LIFE, declared.has(Names.RETRANSMISSION) ? request.timeout(declared) : 1000);
        boolean fresh = answer.isTaken()
                && !request.mayBeAnswered
                && request.flawedAnswer == null
                && (multicast || request.disturbances == answer.sender().disturbances)
                && answer.message()
                        .find(Tlv.RESPONSE)
                        .filter(request.challenge::equals)
                        .isPresent()
                && answer.time() - request.sentAt + request.backlog + Math.min(declared.lag, timeout / 2)
                        < timeout * 9 / 10
                && (orderedAt <= request.sentAt || answer.time() - orderedAt > declared.lag || serial > request.serial);
        if (!fresh || serial - request.serial > 1 || openCount(answer.time()) > 2) {
            return Validity.PERHAPS;
        }
        return serial > request.serial || (multicast && openCount(answer.time()) > 1)
                ? Validity.OVERLAPPED
                : Validity.CERTAIN;
    }

    /** Notes what a neighbour's message does to the requests that are open to it. */
    void received(IncomingMessage incoming, @Nullable OwnRequest answered, Validity validity) {
        Message message = incoming.message();
        boolean answers = message.accepts() || message.is(Command.LINK_REJECT);
        OwnRequest direct = lastRequestTo(incoming.sender().address);
        if (direct != null) {
            touch(direct, incoming, answers);
        }
        OwnRequest toGroup = answers ? lastRequestTo(Ipv6Address.ALL_NODES) : null;
        if (toGroup != null && (toGroup.equals(answered) || answered == null)) {
            touch(toGroup, incoming, true);
        }
        if (answered != null && validity == Validity.CERTAIN && (message.accepts() || answered.equals(direct))) {
            answered.answeredAt = incoming.time();
            answered.accepted = message.accepts();
        }
    }

    private static void touch(OwnRequest request, IncomingMessage incoming, boolean answers) {
        Flaw flaw = incoming.flaw();
        if (answers && flaw != null) {
            request.flawedAnswer = flaw.or(request.flawedAnswer);
        } else if (answers || incoming.asksForLink()) {
            request.mayBeAnswered = true;
        }
        // The neighbour's message may make the device ask anew, with a count and a timer of its own.
        if (!answers && (incoming.asksForLink() || !request.challengesBack())) {
            request.distinct = false;
        }
    }

    /** The requests that may still take up room in the device. */
    int openCount(long now) {
        int count = 0;
        for (OwnRequest request : open) {
            boolean closed = request.answeredAt <= now && !request.destination.isMulticast();
            count += closed ? 0 : 1;
        }
        return count;
    }

    void timePassed(long now, Findings findings) {
        for (Iterator<OwnRequest> requests = open.iterator(); requests.hasNext(); ) {
            OwnRequest request = requests.next();
            if (request.over(declared) < now) {
                requests.remove();
                retransmissions.ended(request, request.serial == serial && device.isReady(now), findings);
            } else if (request.answeredAt <= now && !request.destination.isMulticast()) {
                requests.remove();
                findings.held(Rules.CHECKS_RESPONSE);
            }
        }
    }
}
