package dev.meshcert.umesh.model;

import java.util.HashMap;
import java.util.Map;

/** The table of discoveries in progress. Its size, its lifetimes and whom it evicts are the device's choice. */
final class RequestTable {

    final TableCapacity relayed;

    final TableCapacity owned;

    /** How many replies have come for the requests in it. */
    int replies;

    private final NodeState node;
    private final Map<Long, PendingRequest> byId = new HashMap<>();
    private final RecentSet<Object> occupants;
    private long evictions;

    RequestTable(NodeState node) {
        this.node = node;
        this.relayed = node.capacities.relayed();
        this.owned = node.capacities.owned();
        this.occupants = node.timing.recentSet(node.timing.cleanUp());
    }

    PendingRequest get(long id) {
        PendingRequest pending = byId.computeIfAbsent(id, PendingRequest::new);
        pending.forgetOld(node.timing);
        return pending;
    }

    /** How many entries may be taken by others than this occupant. */
    int others(Object occupant) {
        return occupants.size() - (occupants.contains(occupant) ? 1 : 0);
    }

    boolean hasRoom() {
        return relayed.takesAnother(occupants.size());
    }

    /** The occupant may get an entry, at the cost of another's. */
    void admit(Object occupant) {
        if (!node.hasAgent || relayed.mayEvict(others(occupant))) {
            evictions++;
            // What waits to be sent may be kept in the entry.
            node.duties.waiveIf(stimulus -> stimulus instanceof RequestCopy || stimulus instanceof PendingRequest);
        }
        touch(occupant);
    }

    /** Any entry may have been dropped. */
    void unsettle() {
        evictions++;
        relayed.freed();
        owned.freed();
    }

    void touch(Object occupant) {
        occupants.touch(occupant);
    }

    void release(Object occupant) {
        occupants.remove(occupant);
    }

    /** Grows whenever an entry may have been lost. */
    long evictions() {
        return evictions + node.upheavals();
    }

    boolean holds(PendingRequest pending) {
        return !pending.irregular && pending.heldSince == evictions() && node.timing.now() <= pending.heldUntil;
    }
}
