package dev.meshcert.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.protocol.Codec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a codec to a vector. */
public final class VectorCheck {
    private VectorCheck() {}

    /** How the codec disagrees with the vector, if it does. */
    public static Optional<String> disagreement(Vector vector) {
        Codec.Decoded decoded;
        try {
            decoded = vector.codec().decode(vector.bytes(), vector.context(), vector.settings());
        } catch (MalformedException e) {
            return vector.result() == Vector.Result.INVALID ? Optional.empty() : Optional.of("refused: " + e.reason());
        } catch (BadFieldException e) {
            // A missing key is not a refusal of the bytes, so it cannot satisfy an invalid vector.
            return Optional.of("its context is not enough: " + e.getMessage());
        }
        if (vector.result() == Vector.Result.INVALID) {
            return Optional.of("should be refused, but decodes to " + decoded.fields());
        }
        return difference("", vector.fields(), decoded.fields()).or(() -> reencoding(vector, decoded));
    }

    private static Optional<String> reencoding(Vector vector, Codec.Decoded decoded) {
        if (vector.result() != Vector.Result.VALID) {
            return Optional.empty();
        }
        Bytes encoded = decoded.encoder().get();
        return encoded.equals(vector.bytes())
                ? Optional.empty()
                : Optional.of("encodes back to other bytes: " + encoded);
    }

    private static Optional<String> difference(String path, JsonNode expected, @Nullable Object actual) {
        if (expected.isObject() && actual instanceof Map<?, ?> map) {
            for (Map.Entry<String, JsonNode> field : expected.properties()) {
                String name = path.isEmpty() ? field.getKey() : path + "." + field.getKey();
                Optional<String> found = difference(name, field.getValue(), map.get(field.getKey()));
                if (found.isPresent()) {
                    return found;
                }
            }
            return Optional.empty();
        }
        if (expected.isArray() && actual instanceof List<?> list) {
            if (list.size() != expected.size()) {
                return Optional.of(path + " should have " + expected.size() + " items, but has " + list.size());
            }
            for (int i = 0; i < list.size(); i++) {
                Optional<String> found = difference(path + "[" + i + "]", expected.get(i), list.get(i));
                if (found.isPresent()) {
                    return found;
                }
            }
            return Optional.empty();
        }
        return isSame(expected, actual)
                ? Optional.empty()
                : Optional.of(path + " should be " + expected + ", but is " + (actual == null ? "absent" : actual));
    }

    private static boolean isSame(JsonNode expected, @Nullable Object actual) {
        if (actual instanceof Boolean flag) {
            return expected.isBoolean() && expected.booleanValue() == flag;
        }
        if (actual instanceof Number number) {
            return expected.canConvertToExactIntegral()
                    && expected.canConvertToLong()
                    && expected.longValue() == number.longValue();
        }
        if (actual instanceof String text) {
            return expected.isTextual()
                    && (expected.asText().equalsIgnoreCase(text) || isSameHex(expected.asText(), text));
        }
        return actual == null && expected.isNull();
    }

    private static boolean isSameHex(String expected, String actual) {
        try {
            return Bytes.fromHex(expected).hex().equals(actual);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}
