package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;

/** What differs between the specification and its author's firmware: integers, counters and tag sizes. */
public enum Dialect {
    DRAFT,
    PLUMCORE;

    public static final long MAX_INTEGER = 0xffff_ffffL;
    public static final int MAX_INTEGER_SIZE = 5;

    static void requireInteger(long value) {
        if (value < 0 || value > MAX_INTEGER) {
            throw new IllegalArgumentException(value + " does not fit 32 bits");
        }
    }

    public long readInteger(ByteReader in, String field) throws MalformedException {
        long value = 0;
        for (int index = 0; index < MAX_INTEGER_SIZE; index++) {
            int next = in.u8(field);
            long group = next & 0x7f;
            value = this == DRAFT ? value | group << (7 * index) : value << 7 | group;
            if (next == group) {
                if (value > MAX_INTEGER) {
                    throw new MalformedException(field + " has more than 32 bits");
                }
                return value;
            }
        }
        throw new MalformedException(field + " has more than five bytes");
    }

    /** The fewest bytes that hold it. */
    static int sizeOf(long value) {
        return Math.max(1, (Long.SIZE - Long.numberOfLeadingZeros(value) + 6) / 7);
    }

    public Bytes integer(long value) {
        return integer(value, sizeOf(value));
    }

    /** In exactly so many bytes, even if that is padded or unlawful. */
    public Bytes integer(long value, int size) {
        ByteWriter out = new ByteWriter();
        write(out, value, size);
        return out.toBytes();
    }

    void write(ByteWriter out, long value) {
        write(out, value, sizeOf(value));
    }

    private void write(ByteWriter out, long value, int size) {
        for (int index = 0; index < size; index++) {
            int group = this == DRAFT ? index : size - 1 - index;
            out.u8((int) (value >>> (7 * group) & 0x7f) | (index < size - 1 ? 0x80 : 0));
        }
    }

    /** The bytes of counter before the ciphertext: 0 where both ends keep count instead. */
    public int counterSize(Mode mode) {
        return mode.family() == Mode.Family.AES || (this == PLUMCORE && mode.keyed()) ? 2 : 0;
    }

    public int checkSize(Mode mode) {
        return this == PLUMCORE && mode == Mode.CHACHA_TAG2 ? 4 : mode.checkSize();
    }
}
