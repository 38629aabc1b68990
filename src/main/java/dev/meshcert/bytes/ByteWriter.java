package dev.meshcert.bytes;

import java.util.Arrays;
import java.util.Objects;

/** Builds a byte string field by field. */
public final class ByteWriter {
    private byte[] buffer = new byte[64];
    private int length;

    public ByteWriter u8(int value) {
        makeRoom(1);
        buffer[length++] = (byte) value;
        return this;
    }

    public ByteWriter bigEndian(int size, long value) {
        makeRoom(size);
        for (int i = size - 1; i >= 0; i--) {
            buffer[length++] = (byte) (value >>> (8 * i));
        }
        return this;
    }

    public ByteWriter littleEndian(int size, long value) {
        makeRoom(size);
        for (int i = 0; i < size; i++) {
            buffer[length++] = (byte) (value >>> (8 * i));
        }
        return this;
    }

    public ByteWriter bytes(Bytes value) {
        makeRoom(value.length());
        value.copyTo(buffer, length);
        length += value.length();
        return this;
    }

    private void makeRoom(int more) {
        if (length + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * (length + more));
        }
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
