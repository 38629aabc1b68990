package dev.meshcert.bytes;

import java.util.Arrays;
import java.util.Objects;

/** Builds a byte string field by field. */
public final class ByteWriter {
    private byte[] buffer = new byte[64];
    private int length;

    public ByteWriter u8(int value) {
        if (length == buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * length);
        }
        buffer[length++] = (byte) value;
        return this;
    }

    public ByteWriter bigEndian(int size, long value) {
        for (int i = size - 1; i >= 0; i--) {
            u8((int) (value >>> (8 * i)));
        }
        return this;
    }

    public ByteWriter littleEndian(int size, long value) {
        for (int i = 0; i < size; i++) {
            u8((int) (value >>> (8 * i)));
        }
        return this;
    }

    public ByteWriter bytes(Bytes value) {
        for (int i = 0; i < value.length(); i++) {
            u8(value.at(i));
        }
        return this;
    }

    /** Replaces a byte that has been written. */
    public ByteWriter set(int index, int value) {
        buffer[Objects.checkIndex(index, length)] = (byte) value;
        return this;
    }

    public int length() {
        return length;
    }

    public Bytes toBytes() {
        return Bytes.copyOf(buffer, 0, length);
    }
}
