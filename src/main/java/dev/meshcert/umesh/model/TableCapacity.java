package dev.meshcert.umesh.model;

import org.jspecify.annotations.Nullable;

/**
 * How many entries one of the device's tables is known to take. The specification gives no sizes, so this starts at the
 * few that every node needs. A device that takes more in a moment, in which none can expire, has shown that it has
 * the room or makes it.
 */
final class TableCapacity {
    /** Entries that were offered within a moment. */
    final class Burst {
        private final long time;
        private int taken;

        private Burst(long time) {
            this.time = time;
        }

        void taken() {
            known = Math.max(known, ++taken);
        }
    }

    private final Timing timing;
    private final int least;
    private int known;
    private @Nullable Burst burst;

    TableCapacity(int least, Timing timing) {
        this.timing = timing;
        this.least = least;
        this.known = least;
    }

    Burst offered() {
        if (burst == null || timing.now() - burst.time > timing.reaction / 4) {
            burst = new Burst(timing.now());
        }
        return burst;
    }

    /** Something may have freed an entry, so what follows proves nothing together with what came before. */
    void freed() {
        burst = null;
    }

    boolean takesAnother(int entries) {
        return entries < known;
    }

    /** Whether another entry may push one out. */
    boolean mayEvict(int entries) {
        return entries >= least;
    }
}
