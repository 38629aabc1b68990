package dev.meshcert.protocol;

import dev.meshcert.bytes.Bytes;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Random choices that favour the values at which parsers break. */
public record Dice(RandomGenerator random) {
    private static final int SHORT = 12;

    public int below(int bound) {
        return random.nextInt(bound);
    }

    public boolean oneIn(int times) {
        return below(times) == 0;
    }

    public <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** An unsigned number of so many bits: small, near the top, near a power of two, or any. */
    public long number(int bits) {
        long value = switch (below(4)) {
            case 0 -> below(4);
            case 1 -> -1 - below(2);
            case 2 -> (1L << below(bits)) - 1 + below(3);
            default -> random.nextLong();
        };
        return value & (-1L >>> (Long.SIZE - bits));
    }

    /** From 0 to the limit: mostly short, and at times the limit or just under it. */
    public int size(int limit) {
        return switch (below(10)) {
            case 0 -> Math.max(0, limit - below(2));
            case 1 -> below(limit + 1);
            case 2 -> 0;
            default -> below(Math.min(limit, SHORT) + 1);
        };
    }

    /** From min to max, both above 0, with each order of magnitude as likely as the next. */
    public long logUniform(long min, long max) {
        return Math.min(max, (long) (min * StrictMath.pow((max + 1.0) / min, random.nextDouble())));
    }

    public Bytes bytes(int length) {
        return Bytes.random(random, length);
    }

    public <T> List<T> several(int count, Supplier<T> draw) {
        return Stream.generate(draw).limit(count).toList();
    }
}
