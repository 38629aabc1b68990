package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Findings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules that compare a message with the sender's earlier ones: no nonce and no challenge comes twice. */
final class OutgoingRepeatRules {
    private static final int MAX_NONCE_SPACES = 256;

    /** From this length on, chance never repeats a challenge among those remembered. */
    private static final int UNIQUE_CHALLENGE_LENGTH = 8;

    /** From this length on, chance does not repeat the very last one. */
    private static final int UNPREDICTABLE_LENGTH = 4;

    private static final double TOLERATED_CHANCE = 1e-9;
    private static final int MOST_REPEATS_COUNTED = 64;

    /** All that goes into CCM's key and nonce, but for the counter. */
    private record NonceSpace(AesCcmKey key, long eui64, int level) {
        // Written out because a record's own are slow without the optimising compiler, and each message needs them.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof NonceSpace that
                    && key.equals(that.key)
                    && eui64 == that.eui64
                    && level == that.level;
        }

        @Override
        public int hashCode() {
            return 31 * Long.hashCode(eui64) + level;
        }
    }

    private final Map<NonceSpace, UsedCounters> counters = new HashMap<>();
    private final RecentValues challenges = new RecentValues();
    private Bytes lastChallenge = Bytes.EMPTY;
    private long challengeCount;
    private int repeats;
    private long footprintOfCounters;

    void judgeCounter(Datagram datagram, AuxHeader header, AesCcmKey key, Findings findings) {
        if (counters.size() > MAX_NONCE_SPACES) {
            counters.clear();
            footprintOfCounters = 0;
        }
        NonceSpace space = new NonceSpace(key, datagram.source().eui64(), header.level());
        UsedCounters used = counters.get(space);
        if (used == null) {
            used = new UsedCounters();
            counters.put(space, used);
        } else {
            footprintOfCounters -= used.footprint();
        }
        boolean fresh = used.add(header.counter().value());
        footprintOfCounters += used.footprint();
        if (fresh) {
            findings.held(Rules.COUNTER_NEVER_REPEATS);
        } else {
            findings.broken(
                    Rules.COUNTER_NEVER_REPEATS,
                    "a frame counter that has not been used under this key",
                    "frame counter " + header.counter() + " again");
        }
    }

    void judgeChallenges(Datagram datagram, Findings findings) {
        for (Tlv tlv : datagram.message().tlvs()) {
            if (tlv.type() != Tlv.CHALLENGE) {
                continue;
            }
            challengeCount++;
            if (challenges.add(tlv.value())) {
                findings.held(Rules.NEW_CHALLENGE);
            } else if (!mayRepeatByChance(tlv.value())) {
                findings.broken(
                        Rules.NEW_CHALLENGE, "a new value in each Challenge", "Challenge " + tlv.value() + " again");
            }
            lastChallenge = tlv.value();
        }
    }

    long footprint() {
        return challenges.footprint() + footprintOfCounters;
    }

    /** The birthday bound: a short challenge recurs even when it is chosen anew each time, but only so often. */
    private boolean mayRepeatByChance(Bytes challenge) {
        double expected = challengeCount * (challengeCount - 1) / 2.0 / Math.pow(256, challenge.length());
        repeats = Math.min(repeats + 1, MOST_REPEATS_COUNTED);
        double chance = 1;
        for (int i = 1; i <= repeats; i++) {
            chance *= expected / i;
        }
        int telling = challenge.equals(lastChallenge) ? UNPREDICTABLE_LENGTH : UNIQUE_CHALLENGE_LENGTH;
        return challenge.length() < telling && chance > TOLERATED_CHANCE;
    }
}
