package dev.meshcert.amp.walk;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.List;

/** Draws pools that no node has had yet, with starts and sizes at which arithmetic breaks. */
final class PoolSupply {
    private static final long LOW_HALF = 0xffff_ffffL;

    private final Dice dice;
    private final int mostPools;
    private AddressSet drawn = AddressSet.EMPTY;
    private Address end = UNSPECIFIED;

    PoolSupply(Dice dice, int mostPools) {
        this.dice = dice;
        this.mostPools = mostPools;
    }

    /** A node that starts anew has forgotten them all. */
    void forget() {
        drawn = AddressSet.EMPTY;
    }

    long anySize() {
        if (drawn.isEmpty() && dice.oneIn(5)) {
            return (1L << (dice.oneIn(3) ? 60 : 63)) + dice.below(3);
        }
        return switch (dice.below(8)) {
            case 0 -> 1 + dice.below(4);
            case 1 -> 8 + dice.below(20);
            case 2 -> (1L << dice.pick(List.of(8, 16, 31, 32, 33, 40))) - 1 + dice.below(3);
            case 3 ->
                dice.oneIn(3) ? (1L << (54 + dice.below(10))) + dice.below(3) : dice.logUniform(1L << 32, 1L << 44);
            default -> dice.logUniform(30, 100_000);
        };
    }

    /** Pools with so many addresses in all (unsigned), in any order. Fewer, if there is no room left. */
    List<Pool> draw(long total) {
        int count = total < 0 || dice.oneIn(2)
                ? 1
                : dice.oneIn(8) ? Math.max(1, mostPools - dice.size(mostPools)) : 2 + dice.below(3);
        List<Pool> pools = new ArrayList<>();
        long left = total;
        for (int more = Math.min(count, mostPools) - 1; more >= 0 && left != 0; more--) {
            long size = more == 0
                    ? left
                    : dice.oneIn(2)
                            ? 1
                            : 1
                                    + Long.divideUnsigned(
                                            Long.remainderUnsigned(dice.random().nextLong(), left), more + 1L);
            size = Long.compareUnsigned(size, left) > 0 ? left : size;
            pools.add(dice.below(pools.size() + 1), place(size));
            left -= size;
        }
        return pools;
    }

    /** One pool that begins where some addresses end, if there is room. */
    List<Pool> drawAbove(AddressSet addresses, long size) {
        Pool pool = new Pool(
                addresses.isEmpty() ? end : addresses.highest(1, 1).lowest().plus(1), size);
        return take(pool) ? List.of(pool) : draw(size);
    }

    private boolean take(Pool pool) {
        AddressSet addresses = AddressSet.of(List.of(pool));
        // The addresses from c000:: up to f000:: are those of other nodes.
        boolean free =
                pool.last().isBelow(new Address(0xc000L << 48)) || !pool.start().isBelow(new Address(0xf000L << 48));
        if (!pool.isAssignable() || !free || addresses.overlaps(drawn)) {
            return false;
        }
        drawn = drawn.plus(addresses);
        end = pool.last().plus(1);
        return true;
    }

    private Pool place(long wanted) {
        for (long size = wanted; ; size = Math.max(1, size >>> 2)) {
            for (int tries = 0; tries < 4; tries++) {
                Pool pool = new Pool(start(size), size);
                if (take(pool)) {
                    return pool;
                }
            }
        }
    }

    private Address start(long size) {
        if (size < 0 || size > 1L << 61) {
            return drawn.isEmpty() ? new Address(1) : end;
        }
        long region = (1L + dice.below(0xbffe)) << 48;
        return switch (dice.below(16)) {
            case 0, 1 -> end.plus(dice.below(2));
            case 2 -> new Address(Long.MIN_VALUE - (size >>> 1) - dice.below(2));
            case 3 -> Address.FIRST_TEMPORARY.plus(-size);
            case 4 -> new Address(1);
            case 5, 6 -> new Address(region + LOW_HALF + 1 - ((size >>> dice.below(3)) & LOW_HALF));
            case 7, 8 -> new Address(region | dice.random().nextLong() >>> 16);
            default -> new Address(region + dice.below(3));
        };
    }
}
