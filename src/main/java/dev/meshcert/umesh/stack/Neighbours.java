package dev.meshcert.umesh.stack;

import dev.meshcert.umesh.wire.Tid;
import java.util.Map;

/** The neighbour table. Routes and pending requests point at its entries, so they outlast a change of TID. */
final class Neighbours {
    /** One adjacent node. */
    static final class Neighbour {
        private Tid tid;
        private LinkQuality quality = LinkQuality.ASSUMED;

        private Neighbour(Tid tid) {
            this.tid = tid;
        }

        Tid tid() {
            return tid;
        }

        LinkQuality quality() {
            return quality;
        }
    }

    private final Map<Tid, Neighbour> byTid = new BoundedMap<>();

    Neighbour get(Tid tid) {
        return byTid.computeIfAbsent(tid, Neighbour::new);
    }

    void rate(Tid tid, LinkQuality quality) {
        get(tid).quality = quality;
    }

    void rename(Tid from, Tid to) {
        Neighbour neighbour = get(from);
        byTid.remove(from);
        neighbour.tid = to;
        byTid.put(to, neighbour);
    }
}
