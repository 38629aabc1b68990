package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.protocol.Findings;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Section 4: the outgoing counter never falls back, be it to values that it had passed over. */
final class OutgoingCounterRules {
    private record Use(long time, long counter) {}

    private final Declarations declared;

    /** A message may be secured before it waits, so these may still be followed by lower counters. */
    private final Deque<Use> recent = new ArrayDeque<>();

    private @Nullable AesCcmKey key;
    private long passed = -1;

    OutgoingCounterRules(Declarations declared) {
        this.declared = declared;
    }

    /** No message waits across a restart. */
    void restarted() {
        settleUpTo(Long.MAX_VALUE);
    }

    private void settleUpTo(long time) {
        while (!recent.isEmpty() && recent.getFirst().time() < time) {
            passed = Math.max(passed, recent.removeFirst().counter());
        }
    }

    void sent(long time, long counter, AesCcmKey under, Findings findings) {
        if (!under.equals(key)) {
            key = under;
            recent.clear();
            passed = -1;
        }
        settleUpTo(time - 2 * declared.answerWindow);
        if (counter < passed) {
            findings.broken(Rules.COUNTER_NEVER_REPEATS, "a frame counter above " + passed, "frame counter " + counter);
        }
        recent.add(new Use(time, counter));
    }
}
