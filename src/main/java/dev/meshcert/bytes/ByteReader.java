package dev.meshcert.bytes;

/** Reads fields in order. Each read names its field, so that running out of bytes has a clear cause. */
public final class ByteReader {
    private final Bytes source;
    private int position;

    public ByteReader(Bytes source) {
        this.source = source;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return source.length() - position;
    }

    public boolean hasMore() {
        return remaining() > 0;
    }

    public int u8(String field) throws MalformedException {
        require(1, field);
        return source.at(position++);
    }

    public long bigEndian(int size, String field) throws MalformedException {
        require(size, field);
        long value = 0;
        for (int i = 0; i < size; i++) {
            value = value << 8 | source.at(position++);
        }
        return value;
    }

    public long littleEndian(int size, String field) throws MalformedException {
        return Long.reverseBytes(bigEndian(size, field)) >>> (64 - 8 * size);
    }

    public Bytes take(int size, String field) throws MalformedException {
        require(size, field);
        position += size;
        return source.slice(position - size, position);
    }

    public Bytes rest() {
        Bytes rest = source.from(position);
        position = source.length();
        return rest;
    }

    private void require(int size, String field) throws MalformedException {
        if (size < 0 || size > remaining()) {
            throw new MalformedException(
                    field + " is cut short: " + remaining() + " of " + size + " bytes at offset " + position);
        }
    }
}
