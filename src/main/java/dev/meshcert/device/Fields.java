package dev.meshcert.device;

import dev.meshcert.bytes.Bytes;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Named values in order, held as the agent protocol spells them: decimal numbers, 0 and 1 for flags, hex for bytes.
 * Getters throw {@link BadFieldException} for a value that is missing or has another form.
 */
public final class Fields {
    public static final Fields NONE = new Fields(Map.of());

    private final Map<String, String> values;

    private Fields(Map<String, String> values) {
        this.values = values;
    }

    public static Fields of(Map<String, String> values) {
        return new Fields(new LinkedHashMap<>(values));
    }

    public static Fields of(String name, Object value) {
        return NONE.with(name, value);
    }

    /** A copy with one value set: a boolean as a flag, anything else as its string. */
    public Fields with(String name, Object value) {
        Map<String, String> copy = new LinkedHashMap<>(values);
        copy.put(name, value instanceof Boolean flag ? (flag ? "1" : "0") : value.toString());
        return new Fields(copy);
    }

    /** A copy in which the other's values win. */
    public Fields with(Fields other) {
        Map<String, String> copy = new LinkedHashMap<>(values);
        copy.putAll(other.values);
        return new Fields(copy);
    }

    public Fields without(String... names) {
        Map<String, String> copy = new LinkedHashMap<>(values);
        List.of(names).forEach(copy::remove);
        return new Fields(copy);
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public Optional<String> find(String name) {
        return Optional.ofNullable(values.get(name));
    }

    public String text(String name) {
        String value = values.get(name);
        if (value == null) {
            throw new BadFieldException("'" + name + "' is missing");
        }
        return value;
    }

    public long number(String name) {
        return parsed(name, "a decimal number", Long::parseLong);
    }

    public long number(String name, long fallback) {
        return has(name) ? number(name) : fallback;
    }

    public int integer(String name, int min, int max) {
        long value = number(name);
        if (value < min || value > max) {
            throw new BadFieldException("'" + name + "' is " + value + ", outside " + min + " to " + max);
        }
        return (int) value;
    }

    /** False when absent. */
    public boolean flag(String name) {
        return has(name) && integer(name, 0, 1) == 1;
    }

    public Bytes bytes(String name) {
        return parsed(name, "hex", Bytes::fromHex);
    }

    /** The comma-separated items of a value; none when it is absent or empty. */
    public List<String> list(String name) {
        String value = values.getOrDefault(name, "");
        return value.isEmpty() ? List.of() : List.of(value.split(",", -1));
    }

    /** Applies a parser that throws {@link IllegalArgumentException} for text that is not of the named form. */
    public <T> T parsed(String name, String form, Function<String, T> parser) {
        String value = text(name);
        try {
            return parser.apply(value);
        } catch (IllegalArgumentException e) {
            throw new BadFieldException("'" + name + "' is not " + form);
        }
    }

    /** A copy that is safe to show: a value whose name ends in "key" is hidden. */
    public Fields withoutKeys() {
        Map<String, String> copy = new LinkedHashMap<>(values);
        copy.replaceAll((name, value) -> name.endsWith("key") ? "(hidden)" : value);
        return new Fields(copy);
    }

    public Map<String, String> asMap() {
        return Collections.unmodifiableMap(values);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fields that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(" ");
        withoutKeys().values.forEach((name, value) -> text.add(name + "=" + value));
        return text.toString();
    }
}
