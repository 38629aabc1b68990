package dev.meshcert.capture;

import static dev.meshcert.capture.Layers.join;

import dev.meshcert.bytes.Bytes;
import java.util.stream.IntStream;

/** Builds capture files in either byte order. */
record Containers(boolean bigEndian) {
    static final Containers LITTLE = new Containers(false);
    static final Containers BIG = new Containers(true);

    /** A classic file whose packets are a second apart. */
    static Bytes pcap(int linkType, Bytes... packets) {
        return join(
                LITTLE.header(0xa1b2c3d4L, linkType),
                join(IntStream.range(0, packets.length)
                        .mapToObj(i -> LITTLE.record(i, 0, packets[i], 0))
                        .toArray()));
    }

    Bytes number(int size, long value) {
        return bigEndian ? Layers.big(size, value) : Layers.little(size, value);
    }

    Bytes header(long magic, int linkType) {
        return join(number(4, magic), number(2, 2), number(2, 4), number(8, 0), number(4, 65_535), number(4, linkType));
    }

    Bytes record(long seconds, long fraction, Bytes data, int missing) {
        return join(number(4, seconds), number(4, fraction), lengths(data, missing), data);
    }

    Bytes section() {
        return block(0x0a0d0d0a, number(4, 0x1a2b3c4d), number(2, 1), number(2, 0), number(8, -1));
    }

    Bytes anInterface(int linkType, Bytes... options) {
        return block(1, number(2, linkType), number(2, 0), number(4, 0), join((Object[]) options));
    }

    Bytes packet(int interfaceNumber, long ticks, Bytes data, Bytes... options) {
        Bytes time = join(number(4, ticks >>> 32), number(4, ticks));
        return block(6, number(4, interfaceNumber), time, lengths(data, 0), padded(data), join((Object[]) options));
    }

    Bytes option(int code, Bytes value) {
        return join(number(2, code), number(2, value.length()), padded(value));
    }

    Bytes block(int type, Bytes... parts) {
        Bytes body = padded(join((Object[]) parts));
        return join(number(4, type), number(4, 12 + body.length()), body, number(4, 12 + body.length()));
    }

    private Bytes lengths(Bytes data, int missing) {
        return join(number(4, data.length()), number(4, data.length() + missing));
    }

    private static Bytes padded(Bytes data) {
        return data.concat(Bytes.zeros(-data.length() & 3));
    }
}
