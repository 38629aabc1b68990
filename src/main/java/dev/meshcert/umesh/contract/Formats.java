package dev.meshcert.umesh.contract;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.Tid;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** uMesh's values as fields spell them. Readers throw {@link BadFieldException} for another form. */
public final class Formats {
    private static final Pattern CONSTRAINT = Pattern.compile("(\\d|1[0-5]):([01]|[23]:\\d{1,10})");

    private Formats() {}

    /** An unsigned number of up to 32 bits. */
    public static long integer(Fields fields, String name) {
        long value = fields.number(name);
        if (value < 0 || value > Dialect.MAX_INTEGER) {
            throw new BadFieldException("'" + name + "' is " + value + ", outside 0 to " + Dialect.MAX_INTEGER);
        }
        return value;
    }

    public static Tid tid(Fields fields, String name) {
        return new Tid(integer(fields, name));
    }

    /** Null for a broadcast. */
    public static @Nullable Tid destination(Fields fields) {
        return fields.has(Field.DTID) ? tid(fields, Field.DTID) : null;
    }

    public static Mode mode(Fields fields) {
        return Mode.of(fields.integer(Field.MODE, 0, Mode.AES_TAG4.number())).orElseThrow();
    }

    public static Bytes address(Fields fields) {
        return sized(fields, Field.ADDRESS, 1, RoutingMessage.Request.MAX_ADDRESS_SIZE);
    }

    public static Key key(Fields fields) {
        return new Key(
                sized(fields, Field.KEY, Key.SECRET_SIZE, Key.SECRET_SIZE),
                sized(fields, Field.NONCE, Key.NONCE_SIZE, Key.NONCE_SIZE));
    }

    private static Bytes sized(Fields fields, String name, int min, int max) {
        Bytes value = fields.bytes(name);
        if (value.length() < min || value.length() > max) {
            String allowed = min == max ? Integer.toString(min) : min + " to " + max;
            throw new BadFieldException("'" + name + "' has " + value.length() + " bytes, not " + allowed);
        }
        return value;
    }

    public static KeySlot keySlot(Fields fields) {
        KeySlot.Use use = Arrays.stream(KeySlot.Use.values())
                .filter(candidate -> candidate.toString().equalsIgnoreCase(fields.text(Field.USE)))
                .findFirst()
                .orElseThrow(() -> new BadFieldException("'use' is none of " + List.of(KeySlot.Use.values())));
        return new KeySlot(use, use == KeySlot.Use.BROADCAST_TO ? null : tid(fields, Field.TID));
    }

    /** The fields of {@link Actions#INSTALL_KEY}. */
    public static Fields installation(KeySlot slot, Key key) {
        Fields fields = Fields.of(Field.USE, slot.use());
        Tid neighbour = slot.neighbour();
        return (neighbour == null ? fields : fields.with(Field.TID, neighbour))
                .with(Field.KEY, key.secret())
                .with(Field.NONCE, key.nonce());
    }

    /** The constraints of {@link Actions#DISCOVER}, each with the value 0. */
    public static List<Constraint> constraints(Fields fields) {
        return fields.list(Field.CONSTRAINTS).stream().map(Formats::constraint).toList();
    }

    private static Constraint constraint(String text) {
        if (!CONSTRAINT.matcher(text).matches()) {
            throw new BadFieldException("a constraint is TYPE:0, TYPE:1, TYPE:2:THRESHOLD or TYPE:3:THRESHOLD");
        }
        String[] parts = text.split(":", -1);
        long threshold = parts.length == 2 ? 0 : integer(Fields.of("threshold", parts[2]), "threshold");
        return new Constraint(
                Integer.parseInt(parts[0]), Constraint.Function.of(Integer.parseInt(parts[1])), 0, threshold);
    }

    public static String spell(List<Constraint> constraints) {
        return constraints.stream()
                .map(constraint ->
                        constraint.type() + ":" + constraint.function().number()
                                + (constraint.function().hasThreshold() ? ":" + constraint.threshold() : ""))
                .collect(Collectors.joining(","));
    }
}
