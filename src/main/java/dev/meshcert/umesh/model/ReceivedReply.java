package dev.meshcert.umesh.model;

import java.util.List;

/** One route response that the device was given. */
final class ReceivedReply {
    final NextHop onward;
    final Arrival arrival;
    final long time;
    final int serial;
    final int senderTroubles;

    /** The copies that it may be passed back for. */
    final List<RequestCopy> waysBack;

    AllowedReaction ruling = AllowedReaction.FREE;
    boolean passed;

    ReceivedReply(NextHop onward, Arrival arrival, long time, PendingRequest pending) {
        this.onward = onward;
        this.arrival = arrival;
        this.time = time;
        this.serial = ++pending.serial;
        this.senderTroubles = onward.neighbour().troubles();
        this.waysBack = List.copyOf(pending.saved);
    }
}
