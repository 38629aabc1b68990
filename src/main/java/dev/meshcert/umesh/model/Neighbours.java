package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.Map;

/** The nodes that the device has heard or been told of. */
final class Neighbours {
    /** Every device has room for so many. */
    private static final int LEAST = 8;

    private final Timing timing;
    private final Map<Tid, Neighbour> byTid = new HashMap<>();
    private long evictions;

    Neighbours(Timing timing) {
        this.timing = timing;
    }

    /** The neighbour, for which the device may now have made room. */
    Neighbour meet(Tid tid) {
        Neighbour known = byTid.get(tid);
        if (known != null && known.isHeld()) {
            return known;
        }
        evictions += byTid.size() >= LEAST ? 1 : 0;
        return byTid.computeIfAbsent(tid, any -> new Neighbour(tid, this, timing));
    }

    /** The neighbour, or a stranger whom the device has had no reason to note. */
    Neighbour find(Tid tid) {
        Neighbour known = byTid.get(tid);
        return known == null ? new Neighbour(tid, this, timing) : known;
    }

    /** The old TID stays known, since a device need not move everything to the new one. */
    void rename(Tid from, Tid to) {
        Neighbour neighbour = meet(from);
        neighbour.rename(to);
        byTid.put(to, neighbour);
    }

    /** How often a neighbour may have been pushed out, or turned away. */
    long evictions() {
        return evictions;
    }
}
