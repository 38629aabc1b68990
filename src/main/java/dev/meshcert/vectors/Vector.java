package dev.meshcert.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;

/**
 * Bytes, and what a codec must make of them.
 *
 * @param context what is not in the bytes, such as a key
 */
public record Vector(
        String id, Codec codec, Settings settings, Result result, Bytes bytes, Fields context, JsonNode fields) {
    /** What the codec must do. */
    public enum Result {
        /** Decode to the fields, and encode back to the bytes. */
        VALID,
        /** Decode to the fields. */
        ACCEPTABLE,
        /** Refuse, naming the cause. */
        INVALID
    }
}
