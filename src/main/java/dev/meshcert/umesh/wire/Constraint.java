package dev.meshcert.umesh.wire;

import java.util.List;

/**
 * One demand on a route, with the value gathered so far.
 *
 * @param type a {@link Metric}
 * @param threshold 0 unless the function has one
 * @param reserved the reserved bits of its header, in their places
 */
public record Constraint(int type, Function function, long value, long threshold, int reserved) {
    /** In the order of their numbers. */
    public enum Function {
        MIN,
        MAX,
        AT_MOST,
        AT_LEAST;

        private static final List<Function> ALL = List.of(values());

        public static Function of(int number) {
            return ALL.get(number);
        }

        public int number() {
            return switch (this) {
                case MIN -> 0;
                case MAX -> 1;
                case AT_MOST -> 2;
                case AT_LEAST -> 3;
            };
        }

        public boolean hasThreshold() {
            return this == AT_MOST || this == AT_LEAST;
        }
    }

    public Constraint(int type, Function function, long value, long threshold) {
        this(type, function, value, threshold, 0);
    }

    /** The same demand with another value, and no reserved bit. */
    public Constraint withValue(long replacement) {
        return new Constraint(type, function, replacement, threshold);
    }

    public Constraint withReserved(int bits) {
        return new Constraint(type, function, value, threshold, bits);
    }

    /** As scenarios write it: "min hops 3" or "cost 10 at most 20". */
    @Override
    public String toString() {
        String gathered = Metric.name(type) + " " + value;
        return switch (function) {
            case MIN -> "min " + gathered;
            case MAX -> "max " + gathered;
            case AT_MOST -> gathered + " at most " + threshold;
            case AT_LEAST -> gathered + " at least " + threshold;
        };
    }
}
