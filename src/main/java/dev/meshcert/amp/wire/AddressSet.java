package dev.meshcert.amp.wire;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The addresses in some pools, however they were split or ordered. It never holds the invalid address. */
public final class AddressSet {
    public static final AddressSet EMPTY = new AddressSet(List.of());
    private static final Address LAST = Address.INVALID.plus(-1);

    /** Ascending, with a gap between any two. */
    private final List<Pool> pools;

    private AddressSet(List<Pool> pools) {
        this.pools = List.copyOf(pools);
    }

    public static AddressSet of(Address address) {
        return of(List.of(new Pool(address, 1)));
    }

    /** A pool that runs past the end of the address space is cut there. */
    public static AddressSet of(Collection<Pool> pools) {
        List<Pool> sorted = new ArrayList<>(pools);
        sorted.removeIf(pool -> pool.size() == 0 || pool.start().equals(Address.INVALID));
        sorted.sort(Comparator.comparing(Pool::start));
        List<Pool> merged = new ArrayList<>();
        for (Pool pool : sorted) {
            Address first = pool.start();
            Address last = pool.wraps() ? LAST : lower(pool.last(), LAST);
            if (!merged.isEmpty() && !end(merged.get(merged.size() - 1)).isBelow(first)) {
                Pool previous = merged.remove(merged.size() - 1);
                first = previous.start();
                last = higher(last, previous.last());
            }
            merged.add(Pool.between(first, last));
        }
        return new AddressSet(merged);
    }

    /** The addresses, if there are pools, each is assignable and no two overlap. */
    public static Optional<AddressSet> assignable(List<Pool> pools) {
        if (pools.isEmpty() || !pools.stream().allMatch(Pool::isAssignable)) {
            return Optional.empty();
        }
        List<Pool> sorted = new ArrayList<>(pools);
        sorted.sort(Comparator.comparing(Pool::start));
        for (int i = 1; i < sorted.size(); i++) {
            if (!sorted.get(i - 1).last().isBelow(sorted.get(i).start())) {
                return Optional.empty();
            }
        }
        return Optional.of(of(sorted));
    }

    /** The fewest pools that hold these addresses, in ascending order. */
    public List<Pool> pools() {
        return pools;
    }

    public boolean isEmpty() {
        return pools.isEmpty();
    }

    /** Unsigned. */
    public long count() {
        long count = 0;
        for (Pool pool : pools) {
            count += pool.size();
        }
        return count;
    }

    public Address lowest() {
        return pools.get(0).start();
    }

    public boolean contains(Address address) {
        for (Pool pool : pools) {
            if (Long.compareUnsigned(address.bits() - pool.start().bits(), pool.size()) < 0) {
                return true;
            }
        }
        return false;
    }

    public boolean overlaps(AddressSet other) {
        int mine = 0;
        int theirs = 0;
        while (mine < pools.size() && theirs < other.pools.size()) {
            if (pools.get(mine).last().isBelow(other.pools.get(theirs).start())) {
                mine++;
            } else if (other.pools.get(theirs).last().isBelow(pools.get(mine).start())) {
                theirs++;
            } else {
                return true;
            }
        }
        return false;
    }

    public AddressSet plus(AddressSet other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        List<Pool> both = new ArrayList<>(pools);
        both.addAll(other.pools);
        return of(both);
    }

    public AddressSet minus(AddressSet other) {
        if (!overlaps(other)) {
            return this;
        }
        List<Pool> kept = new ArrayList<>();
        int firstHole = 0;
        for (Pool pool : pools) {
            Address next = pool.start();
            Address end = end(pool);
            while (firstHole < other.pools.size()
                    && other.pools.get(firstHole).last().isBelow(next)) {
                firstHole++;
            }
            for (int i = firstHole;
                    i < other.pools.size() && other.pools.get(i).start().isBelow(end);
                    i++) {
                Pool hole = other.pools.get(i);
                if (next.isBelow(hole.start())) {
                    kept.add(Pool.between(next, hole.start().plus(-1)));
                }
                next = end(hole);
            }
            if (next.isBelow(end)) {
                kept.add(Pool.between(next, pool.last()));
            }
        }
        return new AddressSet(kept);
    }

    /** The addresses that are in both sets. */
    public AddressSet within(AddressSet other) {
        return overlaps(other) ? minus(minus(other)) : EMPTY;
    }

    /** Counts down from the top until it has {@code count} addresses (unsigned) or {@code maxPools} pools. */
    public AddressSet highest(long count, int maxPools) {
        List<Pool> taken = new ArrayList<>();
        long wanted = count;
        for (int i = pools.size() - 1; i >= 0 && wanted != 0 && taken.size() < maxPools; i--) {
            Pool pool = pools.get(i);
            long size = Long.compareUnsigned(pool.size(), wanted) < 0 ? pool.size() : wanted;
            taken.add(new Pool(end(pool).plus(-size), size));
            wanted -= size;
        }
        Collections.reverse(taken);
        return new AddressSet(taken);
    }

    private static Address end(Pool pool) {
        return pool.last().plus(1);
    }

    private static Address lower(Address a, Address b) {
        return a.isBelow(b) ? a : b;
    }

    private static Address higher(Address a, Address b) {
        return a.isBelow(b) ? b : a;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AddressSet that && pools.equals(that.pools);
    }

    @Override
    public int hashCode() {
        return pools.hashCode();
    }

    @Override
    public String toString() {
        return isEmpty() ? "no pools" : pools.stream().map(Pool::toString).collect(Collectors.joining(", "));
    }
}
