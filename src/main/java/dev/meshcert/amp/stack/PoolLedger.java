package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.AddressSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * The addresses that a node holds: over which link each came (section 2.3.5), and whether it is available, or reserved
 * for or assigned to a link (section 2.3.4). The node's own address is in none of those three states.
 */
final class PoolLedger {
    /** Stands for the administrator, from whom the initial node has its pool. */
    static final int CONFIGURED = Integer.MIN_VALUE;

    private static final int MAX_FRAGMENTS = 512;

    private final Map<Integer, AddressSet> received = new HashMap<>();
    private final Map<Integer, AddressSet> reserved = new HashMap<>();
    private final Map<Integer, AddressSet> assigned = new HashMap<>();
    private AddressSet available = AddressSet.EMPTY;

    AddressSet available() {
        return available;
    }

    AddressSet all() {
        return received.values().stream().reduce(AddressSet.EMPTY, AddressSet::plus);
    }

    AddressSet receivedOver(int link) {
        return received.getOrDefault(link, AddressSet.EMPTY);
    }

    AddressSet reservedFor(int link) {
        return reserved.getOrDefault(link, AddressSet.EMPTY);
    }

    AddressSet assignedTo(int link) {
        return assigned.getOrDefault(link, AddressSet.EMPTY);
    }

    /** A full ledger takes and offers nothing more. */
    boolean isFull() {
        return available.pools().size() + fragments(received.values()) + fragments(assigned.values()) > MAX_FRAGMENTS;
    }

    /** Addresses that the node holds already would be given out twice. */
    boolean canTake(AddressSet addresses) {
        return !isFull() && !addresses.overlaps(all());
    }

    void take(int link, AddressSet addresses) {
        received.merge(link, addresses, AddressSet::plus);
        available = available.plus(addresses);
    }

    void keepForItself(AddressSet own) {
        available = available.minus(own);
    }

    void reserve(int link, AddressSet addresses) {
        available = available.minus(addresses);
        reserved.put(link, addresses);
    }

    void release(int link) {
        available = available.plus(reservedFor(link));
        reserved.remove(link);
    }

    /** Returns what was reserved for the link, and is now assigned to it. */
    AddressSet assign(int link) {
        AddressSet addresses = reservedFor(link);
        reserved.remove(link);
        assigned.merge(link, addresses, AddressSet::plus);
        return addresses;
    }

    /** Section 2.3.4: what a child had over a link that is gone can be given out again. */
    void reclaim(int link) {
        release(link);
        available = available.plus(assignedTo(link));
        assigned.remove(link);
    }

    void strike(AddressSet revoked) {
        // An offer can only be assigned whole (section 3.2.3).
        Map.copyOf(reserved).forEach((link, offer) -> {
            if (offer.overlaps(revoked)) {
                release(link);
            }
        });
        available = available.minus(revoked);
        strike(received, revoked);
        strike(assigned, revoked);
    }

    private static void strike(Map<Integer, AddressSet> byLink, AddressSet revoked) {
        byLink.replaceAll((link, addresses) -> addresses.minus(revoked));
    }

    private static int fragments(Collection<AddressSet> sets) {
        return sets.stream().mapToInt(set -> set.pools().size()).sum();
    }
}
