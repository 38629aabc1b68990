package dev.meshcert.bytes;

/** Reads fields in order. Each read names its field, so that running out of bytes has a clear cause. */
public final class ByteReader {
    private final Bytes source;
    private final int end;
    private int position;

    public ByteReader(Bytes source) {
        this(source, 0, source.length());
    }

    private ByteReader(Bytes source, int position, int end) {
        this.source = source;
        this.position = position;
        this.end = end;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return end - position;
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
        skip(size, field);
        return source.slice(position - size, position);
    }

    /** Like {@link #take}, but with no copy. */
    public ByteReader part(int size, String field) throws MalformedException {
        skip(size, field);
        return new ByteReader(source, position - size, position);
    }

    public void skip(int size, String field) throws MalformedException {
        require(size, field);
        position += size;
    }

    /** The next byte, which stays unread. */
    public int peek(String field) throws MalformedException {
        require(1, field);
        return source.at(position);
    }

    public Bytes rest() {
        Bytes rest = source.slice(position, end);
        position = end;
        return rest;
    }

    private void require(int size, String field) throws MalformedException {
        if (size < 0 || size > remaining()) {
            throw new MalformedException(
                    field + " is cut short: " + remaining() + " of " + size + " bytes at offset " + position);
        }
    }
}
