package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;

/**
 * Remembers at least the last 24,576 byte strings, by 64-bit fingerprints. A set of objects would take ten times the
 * memory, which a large capture cannot spare.
 */
final class RecentValues {
    private static final int FIRST_SLOTS = 8;
    private static final int MAX_SLOTS = 32_768;
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;
    private static final long FREE = 0;

    private long[] current = new long[FIRST_SLOTS];
    private long[] previous = new long[1];
    private int count;

    /** False if the value is remembered already. */
    boolean add(Bytes value) {
        long print = fingerprint(value);
        int slot = slotOf(print, current);
        if (current[slot] == print || previous[slotOf(print, previous)] == print) {
            return false;
        }
        current[slot] = print;
        if (4 * ++count == 3 * current.length) {
            makeRoom();
        }
        return true;
    }

    long footprint() {
        return (long) Long.BYTES * (current.length + previous.length);
    }

    private void makeRoom() {
        long[] full = current;
        current = new long[Math.min(MAX_SLOTS, 2 * full.length)];
        if (full.length == MAX_SLOTS) {
            previous = full;
            count = 0;
            return;
        }
        for (long print : full) {
            current[slotOf(print, current)] = print;
        }
    }

    private static int slotOf(long print, long[] slots) {
        int slot = (int) print & (slots.length - 1);
        while (slots[slot] != FREE && slots[slot] != print) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private static long fingerprint(Bytes value) {
        long print = GOLDEN_RATIO;
        for (int i = 0; i < value.length(); i++) {
            print = (print ^ value.at(i)) * GOLDEN_RATIO;
            print ^= print >>> 29;
        }
        return print == FREE ? 1 : print;
    }
}
