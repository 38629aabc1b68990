package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every neighbour that the device may know of. The size of its own table is its own affair: once it has met more than
 * it has declared or shown room for, each message of a neighbour without a link may cost any other one its place.
 */
final class NeighbourTable {
    private static final int MOST_REMEMBERED = 4096;

    private final Declarations declared;
    private final Map<Long, Neighbour> byEui64 = new LinkedHashMap<>();
    private final Map<Bytes, Neighbour> byShortAddress = new HashMap<>();
    private long room;
    private boolean knowsAll;
    private int evictions;
    private long evictionSettledAt;
    private int suspectEvictions;
    private @Nullable Flaw evictionSuspect;

    NeighbourTable(Declarations declared) {
        this.declared = declared;
        room = declared.maxLinks;
        knowsAll = declared.reliable;
    }

    /** The neighbour with this address, as it stands now. */
    Neighbour meet(Ipv6Address address, long now) {
        Neighbour neighbour = byEui64.get(address.eui64());
        if (neighbour == null) {
            if (byEui64.size() == MOST_REMEMBERED) {
                byEui64.clear();
                byShortAddress.clear();
                knowsAll = false;
            }
            neighbour = new Neighbour(Ipv6Address.linkLocal(address.eui64()));
            byEui64.put(address.eui64(), neighbour);
            if (byEui64.size() > 1 && !knowsAll && declared.reliable) {
                neighbour.receive.allow(true, now);
                neighbour.transmit.allow(true, now);
            }
        }
        update(neighbour, now);
        return neighbour;
    }

    @Nullable
    Neighbour find(Ipv6Address address) {
        return address.isMulticast() ? null : byEui64.get(address.eui64());
    }

    /** The neighbour that a Link Quality record names beyond doubt. */
    @Nullable
    Neighbour listedAs(Bytes address) {
        if (address.length() == LinkQuality.EUI64_SIZE) {
            return byEui64.get(new Tlv(Tlv.SOURCE_ADDRESS, address).number());
        }
        Neighbour neighbour = byShortAddress.get(address);
        return neighbour == null || neighbour.aliased ? null : neighbour;
    }

    void noteShortAddress(Neighbour neighbour, Bytes address) {
        if (address.equals(neighbour.shortAddress)) {
            return;
        }
        neighbour.aliased |= neighbour.shortAddress != null;
        neighbour.shortAddress = address;
        Neighbour other = byShortAddress.size() < MOST_REMEMBERED ? byShortAddress.put(address, neighbour) : neighbour;
        if (other != null) {
            other.aliased = true;
            neighbour.aliased = true;
        }
    }

    Collection<Neighbour> all() {
        return byEui64.values();
    }

    /** Whether the device can have heard of no neighbour but these. */
    boolean knowsAll() {
        return knowsAll;
    }

    /** Whether it may have no room for one of them. */
    boolean isCrowded() {
        return !knowsAll || byEui64.size() > room;
    }

    boolean mayBeOutOfLinks() {
        return !knowsAll || byEui64.size() > declared.maxLinks;
    }

    /** A list with so many records proves that the table holds them. */
    void listed(int records) {
        room = Math.max(room, records);
    }

    /** The device may have given this neighbour an entry or a link, at another's cost. */
    void makeRoomFor(Neighbour newcomer, long settledAt, @Nullable Flaw flaw) {
        if (newcomer.isLinked() || !isCrowded()) {
            return;
        }
        if (flaw == null) {
            evict(newcomer, settledAt);
        } else {
            evictionSuspect = flaw.or(evictionSuspect);
            newcomer.suspectEvictionsSeen = ++suspectEvictions;
            evictionSettledAt = Math.max(evictionSettledAt, settledAt);
        }
    }

    void makeRoomForLink(Neighbour newcomer, long settledAt) {
        if (!newcomer.isLinked() && mayBeOutOfLinks()) {
            evict(newcomer, settledAt);
        }
    }

    private void evict(Neighbour spared, long settledAt) {
        spared.evictionsSeen = ++evictions;
        evictionSettledAt = Math.max(evictionSettledAt, settledAt);
    }

    /** Applies the silence and the evictions since the neighbour was last looked at, so that no input visits all. */
    void update(Neighbour neighbour, long now) {
        if (neighbour.evictionsSeen != evictions) {
            neighbour.mayBeDropped(evictionSettledAt, null);
        } else if (neighbour.suspectEvictionsSeen != suspectEvictions) {
            neighbour.mayBeDropped(evictionSettledAt, evictionSuspect);
        }
        neighbour.evictionsSeen = evictions;
        neighbour.suspectEvictionsSeen = suspectEvictions;
        neighbour.timeout.age(neighbour, now, declared);
    }

    /** After a restart, or a new key, channel or PAN, the device may keep its links and counters or drop them. */
    void mayAllBeDropped(long settledAt) {
        for (Neighbour neighbour : all()) {
            neighbour.mayBeDropped(settledAt, null);
            neighbour.counter.forget();
        }
    }
}
