package dev.meshcert.umesh.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.steps.ClauseParser;
import dev.meshcert.steps.Words;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An RREQ as a scenario words it, such as "a copy with min hops 2, cost 10 at most 20".
 *
 * @param copy whether it has the id and address of the request before it
 */
public record RequestClauses(
        boolean copy,
        Optional<Integer> addressSize,
        Optional<Id> id,
        Optional<Twist> twist,
        Optional<List<Constraint>> constraints,
        Optional<Long> exactId,
        Optional<Bytes> address,
        DeliveryForm transit) {

    /** An id other than a small, fresh one. */
    public enum Id {
        @Words("whose id has 32 bits")
        WIDE,
        @Words("whose id differs in bit 31 only")
        DIFFERS_AT_TOP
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

    /** The parts of a phrase, while it is being read. */
    private static final class Draft {
        boolean copy;
        Optional<Long> exactId = Optional.empty();
        Optional<Bytes> address = Optional.empty();
        DeliveryForm transit = DeliveryForm.USUAL;
        Optional<Integer> addressSize = Optional.empty();
        Optional<Id> id = Optional.empty();
        Optional<Twist> twist = Optional.empty();
        Optional<List<Constraint>> constraints = Optional.empty();
    }

    private static final Pattern CONSTRAINT = Pattern.compile(
            "(?:(min|max) )?(?:(hops|cost|bandwidth)|type (\\d+))(?: (\\d+))?(?: at (most|least) (\\d+))?");

    private static final ClauseParser<Draft> CLAUSES = new ClauseParser<Draft>()
            .add(
                    "a (request|copy)",
                    (draft, match) -> draft.copy = match.group(1).equals("copy"))
            .add(
                    "for an address of (\\d+) bytes?",
                    (draft, match) -> draft.addressSize = Optional.of(Integer.valueOf(match.group(1))))
            .addWords(Id.class, (draft, id) -> draft.id = Optional.of(id))
            .add("whose id is (\\d+)", (draft, match) -> draft.exactId = Optional.of(Long.valueOf(match.group(1))))
            .add(
                    "for the address (\\p{XDigit}+)",
                    (draft, match) -> draft.address = Optional.of(Bytes.fromHex(match.group(1))))
            .addWords(DeliveryForm.class, (draft, transit) -> draft.transit = transit)
            .addWords(Twist.class, (draft, twist) -> draft.twist = Optional.of(twist))
            .add("with (.+)", (draft, match) -> draft.constraints = Optional.of(constraints(match.group(1))));

    static RequestClauses parse(String text) {
        Draft read = CLAUSES.read(text, new Draft());
        return new RequestClauses(
                read.copy,
                read.addressSize,
                read.id,
                read.twist,
                read.constraints,
                read.exactId,
                read.address,
                read.transit);
    }

    /** Reads what {@link Constraint#toString()} writes, with commas between. A value that is left out is 0. */
    static List<Constraint> constraints(String text) {
        return text.strip().equals("no constraints")
                ? List.of()
                : Arrays.stream(text.split(",", -1))
                        .map(RequestClauses::constraint)
                        .toList();
    }

    private static Constraint constraint(String text) {
        Matcher parts = CONSTRAINT.matcher(text.strip());
        if (!parts.matches() || (parts.group(1) == null) == (parts.group(5) == null)) {
            throw new IllegalArgumentException("'" + text.strip() + "' is no constraint");
        }
        Constraint.Function function = switch (Objects.requireNonNullElse(parts.group(1), parts.group(5))) {
            case "min" -> Constraint.Function.MIN;
            case "max" -> Constraint.Function.MAX;
            case "most" -> Constraint.Function.AT_MOST;
            default -> Constraint.Function.AT_LEAST;
        };
        int type = switch (Objects.requireNonNullElse(parts.group(2), "")) {
            case "hops" -> Metric.HOPS;
            case "cost" -> Metric.COST;
            case "bandwidth" -> Metric.BANDWIDTH;
            default -> Integer.parseInt(parts.group(3));
        };
        return new Constraint(type, function, number(parts.group(4)), number(parts.group(6)));
    }

    private static long number(@Nullable String digits) {
        return digits == null ? 0 : Long.parseLong(digits);
    }
}
