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
        boolean copy,
        Optional<Integer> addressSize,
        Optional<Id> id,
        Optional<Twist> twist,
        Optional<List<Constraint>> constraints) {

    /** An id other than a small, fresh one. */
    public enum Id {
        @Words("whose id has 32 bits")
        WIDE,
        @Words("whose id differs in bit 31 only")
        DIFFERS_AT_TOP,
        @Words("whose id is 0")
        ZERO
    }

    /** The one other thing that is unusual about a request. */
    public enum Twist {
        @Words("for the device's address")
        OWN_ADDRESS,
        @Words("for the same address")
        SAME_ADDRESS,
        @Words("for an address that differs in its last byte")
        LAST_BYTE_DIFFERS,
        @Words("for an address that differs in its first byte")
        FIRST_BYTE_DIFFERS,
        @Words("for an address that is one byte shorter")
        SHORTER,
        @Words("for an address that is one byte longer")
        LONGER,
        @Words("that has a second header byte of 0")
        SECOND_HEADER_BYTE,
        @Words("that has a third header byte of 0")
        THIRD_HEADER_BYTE,
        @Words("that has its extension bits set")
        EXTENSION_BITS,
        @Words("that has its reserved bits set")
        RESERVED_BITS,
        @Words("that ends within its address")
        ADDRESS_CUT,
        @Words("that ends before its last threshold")
        THRESHOLD_CUT,
        @Words("that has message type 4")
        UNKNOWN_TYPE
    }

    static RequestPhrase parse(String text) {
        Phrase phrase = new Phrase(text);
        RequestPhrase request = new RequestPhrase(
                phrase.take("^a (request|copy)").orElseThrow().equals("copy"),
                phrase.take("for an address of (\\d+) bytes?").map(Integer::valueOf),
                phrase.takeOneOf(Id.class),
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
}
