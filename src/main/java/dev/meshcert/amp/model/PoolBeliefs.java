package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Pool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The pools that the device may hold: over which link each came, and who has been offered or assigned them. */
final class PoolBeliefs {
    /** Stands for the administrator, from whom the initial node has its pool. */
    static final int CONFIGURED = Integer.MIN_VALUE;

    private static final int REMEMBERED = 32;
    private static final int MOST_REVOKED_POOLS = 256;

    /** An open offer of the device's. */
    record Reservation(AddressSet addresses, long time) {}

    /** Addresses that the device has heard of but does not hold, and the rule that a use of them breaks. */
    private record Barred(AddressSet addresses, String rule) {}

    private final Clock clock;
    private final int entries;
    private final Map<Integer, AddressSet> received = new TreeMap<>();
    private final Map<Integer, Reservation> reserved = new TreeMap<>();
    private final Map<Integer, AddressSet> assigned = new TreeMap<>();
    private final Deque<Barred> barred = new ArrayDeque<>();

    /** Where the device's list has been cut. A list that is never merged has an entry for each. */
    private final Set<Address> cuts = new HashSet<>();

    private AddressSet held = AddressSet.EMPTY;

    /** Held addresses of which the model cannot tell whether they are free, or still there at all. */
    private AddressSet vague = AddressSet.EMPTY;

    /** Those of them that may be gone, so that their revocation may mean nothing to the device. */
    private AddressSet perhapsGone = AddressSet.EMPTY;

    /** Held addresses that a revocation has spared. */
    private AddressSet spared = AddressSet.EMPTY;

    private AddressSet revoked = AddressSet.EMPTY;
    private AddressSet justRevoked = AddressSet.EMPTY;
    private long revokedAt = Clock.LONG_AGO;
    private boolean crowded;

    /** @param entries how many pools the device declares that it can take */
    PoolBeliefs(Clock clock, int entries) {
        this.clock = clock;
        this.entries = entries;
    }

    AddressSet held() {
        return held;
    }

    AddressSet receivedOver(int link) {
        return received.getOrDefault(link, AddressSet.EMPTY);
    }

    AddressSet assignedTo(int link) {
        return assigned.getOrDefault(link, AddressSet.EMPTY);
    }

    @Nullable
    Reservation reservation(int link) {
        return reserved.get(link);
    }

    AddressSet reservedFor(int link) {
        Reservation reservation = reserved.get(link);
        return reservation == null ? AddressSet.EMPTY : reservation.addresses();
    }

    /** An offer may lapse, but not before a child like the device itself has had the time to accept it. */
    boolean stands(Reservation reservation) {
        return clock.offerWait != Clock.FOREVER && clock.now - reservation.time() + clock.reaction < clock.offerWait;
    }

    /** The list may be full, and the device may then leave any pool unused. */
    boolean isCrowded() {
        return crowded;
    }

    AddressSet spared() {
        return spared;
    }

    long revokedAt() {
        return revokedAt;
    }

    /** What outputs may still list, since the device may not have dealt with its revocation yet. */
    AddressSet heldOrJustRevoked() {
        return clock.isSettled(revokedAt) ? held : held.plus(justRevoked);
    }

    /** Whether the address was revoked in some way, and has not been given out anew as far as the device knows. */
    boolean wasRevoked(Address address) {
        return revoked.contains(address);
    }

    /** All that can be free, the device's own address included. */
    AddressSet mostFree() {
        AddressSet free = held;
        for (AddressSet given : assigned.values()) {
            free = free.minus(given);
        }
        for (Reservation reservation : reserved.values()) {
            free = stands(reservation) ? free.minus(reservation.addresses()) : free;
        }
        return free;
    }

    /** All that is free in every lawful device, its own address included. */
    AddressSet leastFree() {
        AddressSet free = crowded ? AddressSet.EMPTY : mostFree().minus(vague);
        for (Reservation reservation : reserved.values()) {
            free = free.minus(reservation.addresses());
        }
        return free;
    }

    /** The link, other than this one, that has some of these addresses by assignment or by an offer that stands. */
    OptionalInt otherHolder(int link, AddressSet addresses) {
        for (int other : assigned.keySet()) {
            if (other != link && assignedTo(other).overlaps(addresses)) {
                return OptionalInt.of(other);
            }
        }
        for (Map.Entry<Integer, Reservation> offer : reserved.entrySet()) {
            if (offer.getKey() != link
                    && stands(offer.getValue())
                    && reservedFor(offer.getKey()).overlaps(addresses)) {
                return OptionalInt.of(offer.getKey());
            }
        }
        return OptionalInt.empty();
    }

    /** The link to which an address was assigned or offered. */
    OptionalInt linkOf(Address address) {
        for (int link : assigned.keySet()) {
            if (assignedTo(link).contains(address)) {
                return OptionalInt.of(link);
            }
        }
        for (int link : reserved.keySet()) {
            if (reservedFor(link).contains(address)) {
                return OptionalInt.of(link);
            }
        }
        return OptionalInt.empty();
    }

    void take(int link, List<Pool> pools, boolean certain) {
        AddressSet addresses = AddressSet.of(pools);
        if (held.isEmpty()) {
            cuts.clear();
            crowded = false;
        }
        received.merge(link, addresses, AddressSet::plus);
        held = held.plus(addresses);
        vague = certain ? vague.minus(addresses) : vague.plus(addresses);
        perhapsGone = certain ? perhapsGone.minus(addresses) : perhapsGone.plus(addresses);
        revoked = revoked.minus(addresses);
        cut(pools);
        cut(List.of(new Pool(addresses.lowest().plus(1), 0)));
    }

    /** The device has shown by an offer that it has these addresses. Any earlier offer of them has lapsed. */
    void reserve(int link, AddressSet addresses) {
        List.copyOf(reserved.keySet()).stream()
                .filter(other -> other == link || reservedFor(other).overlaps(addresses))
                .forEach(this::blurReservation);
        vague = vague.minus(addresses);
        perhapsGone = perhapsGone.minus(addresses);
        reserved.put(link, new Reservation(addresses, clock.now));
        cut(addresses.pools());
    }

    void release(int link) {
        reserved.remove(link);
    }

    void assign(int link, AddressSet addresses) {
        reserve(link, addresses);
        release(link);
        assigned.merge(link, addresses, AddressSet::plus);
        revoked = revoked.minus(addresses);
    }

    /** The offer may have been freed or kept. */
    void blurReservation(int link) {
        blur(reservedFor(link));
        reserved.remove(link);
    }

    /** The device may have taken these addresses back from the link, or may leave them unused. */
    void blurAssignment(int link, AddressSet addresses) {
        AddressSet left = assignedTo(link).minus(addresses);
        blur(assignedTo(link).minus(left));
        assigned.compute(link, (key, old) -> left.isEmpty() ? null : left);
    }

    /** All that was offered or assigned over the link. */
    void blurLink(int link) {
        blurReservation(link);
        blurAssignment(link, assignedTo(link));
    }

    void blur(AddressSet addresses) {
        vague = vague.plus(addresses.within(held));
    }

    /** The device may have dropped its offers and any of its pools. What it has assigned stays assigned. */
    void blurAll() {
        reserved.clear();
        vague = held;
        perhapsGone = held;
    }

    void mayHaveGivenUp(AddressSet addresses) {
        perhapsGone = perhapsGone.plus(addresses);
    }

    AddressSet surelyHeld() {
        return crowded ? AddressSet.EMPTY : held.minus(perhapsGone);
    }

    void revoke(AddressSet gone, String rule) {
        justRevoked = clock.isSettled(revokedAt) ? gone : justRevoked.plus(gone);
        revokedAt = clock.now;
        bar(gone, rule);
        // An offer is assigned whole or not at all (section 3.2.3).
        List.copyOf(reserved.keySet()).stream()
                .filter(link -> reservedFor(link).overlaps(gone))
                .forEach(this::blurReservation);
        List.copyOf(assigned.keySet()).forEach(link -> blurAssignment(link, gone));
        received.replaceAll((link, addresses) -> addresses.minus(gone));
        held = held.minus(gone);
        spared = held;
        vague = vague.minus(gone);
        perhapsGone = perhapsGone.minus(gone);
        cut(gone.pools());
        gone.pools().forEach(pool -> cut(List.of(new Pool(pool.last().plus(1), 0))));
    }

    void noteRevoked(AddressSet addresses) {
        revoked = revoked.plus(addresses);
        List<Pool> pools = revoked.pools();
        if (pools.size() > MOST_REVOKED_POOLS) {
            revoked = AddressSet.of(List.of(
                    Pool.between(revoked.lowest(), pools.get(pools.size() - 1).last())));
        }
    }

    /** Notes which rule the device breaks if it uses these addresses without holding them. */
    void bar(AddressSet addresses, String rule) {
        if (!addresses.isEmpty()) {
            barred.addFirst(new Barred(addresses, rule));
        }
        if (barred.size() > REMEMBERED) {
            barred.removeLast();
        }
    }

    String ruleAgainst(AddressSet unheld, String otherwise) {
        return barred.stream()
                .filter(entry -> entry.addresses().overlaps(unheld))
                .map(Barred::rule)
                .findFirst()
                .orElse(otherwise);
    }

    private void cut(List<Pool> pools) {
        if (!crowded) {
            pools.forEach(pool -> cuts.add(pool.start()));
            crowded = cuts.size() > entries;
        }
    }
}
