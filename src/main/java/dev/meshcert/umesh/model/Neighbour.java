package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One adjacent node, as the device may know it. */
final class Neighbour {
    /** What a link adds to a route. */
    record Link(int cost, long bandwidth) {}

    private final Neighbours table;
    private final Timing timing;
    private final List<Tid> tids = new ArrayList<>(1);
    private @Nullable Link link;
    private long ratedAt;
    private long ratedSince;
    private long heldSince;
    private boolean lost;
    private int troubles;

    Neighbour(Tid tid, Neighbours table, Timing timing) {
        this.table = table;
        this.timing = timing;
        tids.add(tid);
    }

    Tid tid() {
        return tids.get(tids.size() - 1);
    }

    boolean hasHad(@Nullable Tid tid) {
        return tids.contains(tid);
    }

    void rename(Tid to) {
        tids.add(to);
        link = null;
        troubled();
    }

    /** What a device carries over to a neighbour's new TID is the suite's choice, so no duty rests on it. */
    boolean isRenamed() {
        return tids.size() > 1;
    }

    /** The device has shown that it had room for it after so many evictions. */
    void shownHeld(long evictions) {
        heldSince = Math.max(heldSince, evictions);
    }

    boolean isHeld() {
        return heldSince == table.evictions();
    }

    boolean isReachable() {
        return !lost && !isRenamed() && isHeld();
    }

    void heard() {
        lost = false;
    }

    void lose() {
        lost = true;
        link = null;
        troubled();
    }

    /** Something has happened for which a device may end the routes through it. */
    void troubled() {
        troubles++;
    }

    int troubles() {
        return troubles;
    }

    void rate(Link quality) {
        link = quality;
        ratedAt = timing.now();
        ratedSince = table.evictions();
        troubled();
    }

    /** Null unless the device surely knows it. */
    @Nullable
    Link link() {
        return isHeld() && ratedSince == table.evictions() && timing.now() <= timing.routeLastsUntil(ratedAt)
                ? link
                : null;
    }

    @Override
    public String toString() {
        return "TID " + tid();
    }
}
