package dev.meshcert.protocol;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thing that can be declared about a device.
 *
 * @param fallback what holds when nothing is declared; with none, scenarios that need the term are not run
 * @param parser throws {@link IllegalArgumentException}, saying what is allowed, for a wrong value
 */
public record Term(
        Kind kind,
        String name,
        String description,
        @Nullable String fallback,
        Function<String, ?> parser) {
    private static final long LONGEST_TIMER = 7L * 24 * 60 * 60 * 1000;

    /** Where a term is declared. */
    public enum Kind {
        CAPABILITY,
        TIMER,
        VALUE,
        SETTING,
        /** Known only from a rig file, and never shown. */
        KEY
    }

    /** Something that the draft makes optional. */
    public static Term capability(String name, String description) {
        return new Term(Kind.CAPABILITY, name, description, "0", range(0, 1));
    }

    /** Milliseconds that the draft leaves to the device. */
    public static Term timer(String name, String description) {
        return new Term(Kind.TIMER, name, description, null, range(0, LONGEST_TIMER));
    }

    public static Term value(String name, String description, Function<String, ?> parser) {
        return new Term(Kind.VALUE, name, description, null, parser);
    }

    /** A choice between readings of the draft, named in full, such as {@code amp.route-moves}. The first is the default. */
    public static Term setting(String name, String description, String... choices) {
        return new Term(Kind.SETTING, name, description, choices[0], oneOf(choices));
    }

    public static Term key(String name, String description, Function<String, ?> parser) {
        return new Term(Kind.KEY, name, description, null, parser);
    }

    public Term orElse(Object value) {
        return new Term(kind, name, description, value.toString(), parser);
    }

    public Term checkedBy(Function<String, ?> replacement) {
        return new Term(kind, name, description, fallback, replacement);
    }

    public static Function<String, Long> range(long min, long max) {
        return text -> {
            if (text.matches("\\d{1,18}") && Long.parseLong(text) >= min && Long.parseLong(text) <= max) {
                return Long.parseLong(text);
            }
            throw new IllegalArgumentException("must be a whole number from " + min + " to " + max);
        };
    }

    public static Function<String, String> oneOf(String... choices) {
        return new OneOf(List.of(choices));
    }

    /** The values that it can take, if they are few enough to be named. */
    public List<String> choices() {
        return parser instanceof OneOf few ? few.choices() : List.of();
    }

    private record OneOf(List<String> choices) implements Function<String, String> {
        @Override
        public String apply(String text) {
            return choices.stream()
                    .filter(text::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("must be one of " + String.join(", ", choices)));
        }
    }
}
