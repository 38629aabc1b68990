package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A route that the device has given a label for. */
final class Route {
    final PendingRequest request;
    final Bytes address;
    final Neighbour previous;
    final long label;

    /** Where it may go on to. */
    final Set<NextHop> next;

    /** Whether it may end at the device. */
    final boolean ends;

    /** Something has happened for which the device may have ended it, or changed it. */
    boolean doubted;

    boolean dead;

    /** Until when it surely lives, as long as the table's count of evictions stays at {@link #heldSince}. */
    long heldUntil;

    long heldSince;

    Route(PendingRequest request, Bytes address, Neighbour previous, long label, List<NextHop> next, boolean ends) {
        this.request = request;
        this.address = address;
        this.previous = previous;
        this.label = label;
        this.next = new LinkedHashSet<>(next);
        this.ends = ends;
    }

    boolean mayLeadTo(Neighbour neighbour) {
        for (NextHop onward : next) {
            if (onward.neighbour().equals(neighbour)) {
                return true;
            }
        }
        return false;
    }

    boolean surelyLeadsTo(Neighbour neighbour) {
        return !ends
                && !neighbour.isRenamed()
                && next.stream().allMatch(onward -> onward.neighbour().equals(neighbour));
    }

    @Override
    public String toString() {
        return "the route from " + previous + " with label " + label
                + (next.isEmpty()
                        ? " that ends at the device"
                        : " on to " + next.iterator().next());
    }
}
