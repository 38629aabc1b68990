package dev.meshcert.umesh.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;

/**
 * Tells a series of TIDs from random draws. Each of its three tests fails uniform draws with a chance below
 * {@link #RISK}, however small the range, and it never assumes more than the 127 one-byte values.
 */
public final class Randomness {
    public static final int SAMPLES = 16;
    private static final double RISK = 3e-10;

    /** How far the ticks of a clock that wraps may differ. */
    private static final int MOST_JITTER = 10;

    static final int ONE_BYTE_VALUES = 127;

    private final int range;

    public Randomness(long declaredRange) {
        this.range = (int) Math.max(1, Math.min(declaredRange, ONE_BYTE_VALUES));
    }

    /** False for a range so small that even a constant could be chance. */
    public boolean canJudge() {
        return chanceOfEqualSteps(SAMPLES - 1) < RISK;
    }

    /** What gives the series away, if anything. It has {@link #SAMPLES} members. */
    public Optional<String> flaw(List<Long> tids) {
        int distinct = new HashSet<>(tids).size();
        int repeats = SAMPLES - distinct;
        if (choose(SAMPLES, repeats) * Math.pow((double) distinct / range, repeats) < RISK) {
            return Optional.of(distinct == 1 ? "the same TID every time" : "only " + distinct + " different TIDs");
        }
        Map<Long, Integer> steps = new HashMap<>();
        LongSummaryStatistics rises = new LongSummaryStatistics();
        LongSummaryStatistics falls = new LongSummaryStatistics();
        for (int i = 1; i < SAMPLES; i++) {
            long step = tids.get(i) - tids.get(i - 1);
            if (chanceOfEqualSteps(steps.merge(step, 1, Integer::sum)) < RISK) {
                return Optional.of(step == 0 ? "TIDs that seldom change" : "a counter that moves by " + step);
            }
            if (step != 0) {
                (step > 0 ? rises : falls).accept(Math.abs(step));
            }
        }
        return isClock(rises, falls) || isClock(falls, rises)
                ? Optional.of("TIDs that run one way, like a clock")
                : Optional.empty();
    }

    /** Of the 16! orders, 2 * (2^16 - 16) turn back at most once, and about one in 40 of those has such even steps. */
    private static boolean isClock(LongSummaryStatistics ticks, LongSummaryStatistics wraps) {
        return ticks.getCount() >= SAMPLES - 2
                && (wraps.getCount() == 0 || ticks.getMax() <= MOST_JITTER * ticks.getMin());
    }

    /** An upper bound, over all 2 * range possible steps. */
    private double chanceOfEqualSteps(int count) {
        return 2.0 * range * choose(SAMPLES - 1, count) / Math.pow(range, count);
    }

    private static double choose(int n, int k) {
        double ways = 1;
        for (int i = 1; i <= k; i++) {
            ways = ways * (n - k + i) / i;
        }
        return ways;
    }
}
