package dev.meshcert.umesh.steps;

import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * An RREQ as a scenario words it, such as "a copy with min hops 2, cost 10 at most 20".
 *
 * @param copy whether it has the id and address of the request before it
 */
public record RequestPhrase(
        boolean copy, Optional<Integer> addressSize, Optional<Twist> twist, Optional<List<Constraint>> constraints) {

    /** The one thing that is unusual about a request. */
    public enum Twist {
        OWN_ADDRESS("for the device's address"),
        SAME_ADDRESS("for the same address"),
        LAST_BYTE_DIFFERS("for an address that differs in its last byte"),
        FIRST_BYTE_DIFFERS("for an address that differs in its first byte"),
        SHORTER("for an address that is one byte shorter"),
        LONGER("for an address that is one byte longer"),
        WIDE_ID("whose id has 32 bits"),
        ID_DIFFERS_AT_TOP("whose id differs in bit 31 only"),
        RESERVED_BITS("that has its reserved bits set"),
        ADDRESS_CUT("that ends within its address"),
        THRESHOLD_CUT("that ends before its last threshold"),
        UNKNOWN_TYPE("that has message type 4");

        private final String words;

        Twist(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    static RequestPhrase parse(String text) {
        Phrase phrase = new Phrase(text);
        RequestPhrase request = new RequestPhrase(
                phrase.take("^a (request|copy)").orElseThrow().equals("copy"),
                phrase.take("for an address of (\\d+) bytes?").map(Integer::valueOf),
                phrase.takeOneOf(Twist.class),
                phrase.take("with (.+)").map(RequestPhrase::constraints));
        phrase.finish();
        return request;
    }

    /** Reads what {@link Constraint#toString()} writes, with commas between. A value that is left out is 0. */
    static List<Constraint> constraints(String text) {
        return text.strip().equals("no constraints")
                ? List.of()
                : Arrays.stream(text.split(",", -1))
                        .map(RequestPhrase::constraint)
                        .toList();
    }

    private static Constraint constraint(String text) {
        Phrase phrase = new Phrase(text);
        Constraint.Function function =
                switch (phrase.take("(min|max|at most|at least)").orElseThrow()) {
                    case "min" -> Constraint.Function.MIN;
                    case "max" -> Constraint.Function.MAX;
                    case "at most" -> Constraint.Function.AT_MOST;
                    default -> Constraint.Function.AT_LEAST;
                };
        long threshold = function.hasThreshold()
                ? Long.parseLong(phrase.take("(\\d+)\\s*$").orElseThrow())
                : 0;
        int type = phrase.take("type (\\d+)")
                .map(Integer::valueOf)
                .orElseGet(() -> switch (phrase.take("(hops|cost|bandwidth)").orElseThrow()) {
                    case "hops" -> Metric.HOPS;
                    case "cost" -> Metric.COST;
                    default -> Metric.BANDWIDTH;
                });
        long value = phrase.take("(\\d+)").map(Long::valueOf).orElse(0L);
        phrase.finish();
        return new Constraint(type, function, value, threshold);
    }

    boolean is(Twist wanted) {
        return twist.equals(Optional.of(wanted));
    }
}
