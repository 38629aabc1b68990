package dev.meshcert.mle.wire;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;

/** One type-length-value of section 6. The two types whose numbers are disputed are in {@link TlvNumbering}. */
public record Tlv(int type, Bytes value) {
    public static final int SOURCE_ADDRESS = 0;
    public static final int MODE = 1;
    public static final int TIMEOUT = 2;
    public static final int CHALLENGE = 3;
    public static final int RESPONSE = 4;
    public static final int LINK_FRAME_COUNTER = 5;
    public static final int LINK_QUALITY = 6;
    public static final int NETWORK_PARAMETER = 7;

    public static final int MAX_LENGTH = 255;
    public static final int TIMEOUT_SIZE = 4;

    public Tlv {
        if (type >>> 8 != 0 || value.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("a TLV's type and length are one byte each");
        }
    }

    public static Tlv ofNumber(int type, int size, long number) {
        return new Tlv(type, new ByteWriter().bigEndian(size, number).toBytes());
    }

    public boolean isShortAddress() {
        return type == SOURCE_ADDRESS && value.length() == 2;
    }

    /** The value as an unsigned integer, most significant byte first. */
    public long number() {
        long number = 0;
        for (int i = 0; i < value.length(); i++) {
            number = number << 8 | value.at(i);
        }
        return number;
    }
}
