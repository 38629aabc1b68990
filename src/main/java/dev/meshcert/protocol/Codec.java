package dev.meshcert.protocol;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import java.util.Map;
import java.util.function.Supplier;

/** A wire format, as vector files and {@code meshcert decode} see it. */
public interface Codec {
    /**
     * A decoded message.
     *
     * @param fields as vector files name them; each is a Boolean, a Number, a String, or a List or Map of those
     * @param encoder encodes the message afresh, without looking at the bytes that it came from
     */
    record Decoded(Map<String, Object> fields, Supplier<Bytes> encoder) {}

    /** As a vector file's {@code codec} spells it. */
    String name();

    /**
     * Decodes one message.
     *
     * @param context what is not in the bytes, such as a key
     * @throws dev.meshcert.device.BadFieldException when the context lacks what these bytes need
     */
    Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException;
}
