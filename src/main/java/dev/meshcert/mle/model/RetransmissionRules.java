package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import java.util.HashMap;
import java.util.Map;

/** Section 7: how often, how soon and until when the device repeats a request. */
final class RetransmissionRules {
    /** Even with a coarse tick, chance makes so many gaps equal less often than once in 10^9. */
    private static final int EQUAL_GAPS_THAT_SHOW_NO_FACTOR = 32;

    private static final long MOST_PROCESSING_TIME = 100;

    /** What has been seen of one kind of request. */
    private static final class Kind {
        boolean retransmitted;
        long lastGap;
        int equalGaps;
    }

    private final Declarations declared;
    private final Map<Integer, Kind> kinds = new HashMap<>();
    private final RepeatedBreaches endedEarly = new RepeatedBreaches(2);

    RetransmissionRules(Declarations declared) {
        this.declared = declared;
    }

    private Kind kindOf(OwnRequest request) {
        return kinds.computeIfAbsent(request.destination.isMulticast() ? -1 : request.command, unused -> new Kind());
    }

    void repeated(OwnRequest request, long time, long backlog, Findings findings) {
        if (!request.distinct) {
            return;
        }
        if (!request.mayBeAnswered) {
            findings.used(Names.RETRANSMISSION);
        }
        kindOf(request).retransmitted = true;
        long timeout = request.timeout(declared);
        long gap = time - request.sentAt;
        // A wider margin than half of the random part would hide a factor of 0.8 to 1.2.
        long slack = Math.min(declared.lag - declared.tolerance, Math.min(MOST_PROCESSING_TIME, timeout / 20))
                + declared.tolerance;
        if (time - declared.lag > request.answeredAt) {
            findings.broken(Rules.RETRANSMISSION, "no retransmission after the answer", "another transmission");
        } else if (request.transmissions > declared.mrc) {
            findings.broken(Rules.RETRANSMISSION, "at most " + (declared.mrc + 1) + " transmissions in all", "more");
        } else if (gap < timeout * 9 / 10 - slack - request.backlog || gap > timeout * 11 / 10 + slack + backlog) {
            findings.broken(
                    Rules.RETRANSMISSION,
                    "a gap of " + Durations.format(timeout * 9 / 10) + " to " + Durations.format(timeout * 11 / 10),
                    Durations.format(gap));
        } else {
            judgeFactor(kindOf(request), gap, findings);
        }
    }

    private static void judgeFactor(Kind kind, long gap, Findings findings) {
        kind.equalGaps = gap == kind.lastGap ? kind.equalGaps + 1 : 1;
        kind.lastGap = gap;
        if (kind.equalGaps < EQUAL_GAPS_THAT_SHOW_NO_FACTOR) {
            findings.held(Rules.RETRANSMISSION);
        } else {
            findings.broken(
                    Rules.RETRANSMISSION,
                    "a random factor in each timeout",
                    kind.equalGaps + " gaps of " + Durations.format(gap));
        }
    }

    /**
     * Nothing obliges a device to retransmit. But if it otherwise does, it has acted on the answer that stopped it.
     *
     * @param undisturbed whether no newer request can have taken this one's place
     */
    void ended(OwnRequest request, boolean undisturbed, Findings findings) {
        if (!request.distinct || !undisturbed || request.mayBeAnswered || request.transmissions >= declared.mrc) {
            return;
        }
        Flaw flaw = request.flawedAnswer;
        if (!kindOf(request).retransmitted) {
            return;
        }
        if (flaw == null) {
            endedEarly.excuse();
        } else {
            flaw.blame("an end to the retransmissions of the request that it answered", endedEarly.filter(findings));
        }
    }
}
