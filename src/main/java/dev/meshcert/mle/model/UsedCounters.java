package dev.meshcert.mle.model;

import java.util.Arrays;

/** The frame counters that one sender has used under one key, as sorted runs of consecutive values. */
final class UsedCounters {
    /**
     * Past this, a run in the middle is forgotten: a repeat may then be missed, but is never invented. The lowest
     * counters stay, since a device that has lost its counter starts there again.
     */
    private static final int MAX_RUNS = 1024;

    // Arrays, since a capture with many losses has a run for nearly every message.
    private long[] firsts = new long[2];
    private int[] extents = new int[2];
    private int runs;

    /** False if the counter was used before. */
    boolean add(long counter) {
        int found = Arrays.binarySearch(firsts, 0, runs, counter);
        int below = found >= 0 ? found : -found - 2;
        if (below >= 0) {
            long last = firsts[below] + Integer.toUnsignedLong(extents[below]);
            if (counter <= last) {
                return false;
            }
            if (counter == last + 1) {
                extents[below]++;
                return true;
            }
        }
        insertRun(below + 1, counter);
        return true;
    }

    long footprint() {
        return (long) (Long.BYTES + Integer.BYTES) * firsts.length;
    }

    private void insertRun(int index, long first) {
        if (runs == firsts.length) {
            firsts = Arrays.copyOf(firsts, 2 * runs);
            extents = Arrays.copyOf(extents, 2 * runs);
        }
        moveTail(index, index + 1);
        firsts[index] = first;
        extents[index] = 0;
        if (runs == MAX_RUNS) {
            moveTail(MAX_RUNS / 2 + 1, MAX_RUNS / 2);
        }
    }

    private void moveTail(int from, int to) {
        System.arraycopy(firsts, from, firsts, to, runs - from);
        System.arraycopy(extents, from, extents, to, runs - from);
        runs += to - from;
    }
}
