package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;

/** Undoes the header compression of RFC 4944, section 10, for one packet. The class and flow label become 0. */
public final class Hc1 {
    private static final long LINK_LOCAL = 0xfe80L << 48;
    private static final int IPV6_HEADER = 40;
    private static final int[] NEXT_HEADERS = {0, Udp.PROTOCOL, 58, 6};

    private final ByteReader in;
    private int current;
    private int bitsLeft;

    private Hc1(ByteReader in) {
        this.in = in;
    }

    /** As {@link Iphc#expand}, from the dispatch on. */
    public static Bytes expand(ByteReader in, long sourceId, long destinationId, int size) throws MalformedException {
        in.skip(1, "the dispatch");
        return new Hc1(in).packet(sourceId, destinationId, size);
    }

    private Bytes packet(long sourceId, long destinationId, int size) throws MalformedException {
        int encoding = (int) bits(8);
        int next = NEXT_HEADERS[encoding >> 1 & 3];
        boolean compressedUdp = (encoding & 1) != 0;
        if (compressedUdp && next != Udp.PROTOCOL) {
            throw new MalformedException("HC2 is defined for UDP alone");
        }
        int udpEncoding = compressedUdp ? (int) bits(8) : 0;
        ByteWriter rest = new ByteWriter()
                .u8((int) bits(8))
                .bigEndian(8, (encoding & 0x80) == 0 ? bits(64) : LINK_LOCAL)
                .bigEndian(8, (encoding & 0x40) == 0 ? bits(64) : sourceId)
                .bigEndian(8, (encoding & 0x20) == 0 ? bits(64) : LINK_LOCAL)
                .bigEndian(8, (encoding & 0x10) == 0 ? bits(64) : destinationId);
        var unusedClassAndFlow = bits((encoding & 8) == 0 ? 28 : 0);
        next = next == 0 ? (int) bits(8) : next;
        long ports = compressedUdp ? port(udpEncoding & 0x80) << 16 | port(udpEncoding & 0x40) : 0;
        long udpLength = compressedUdp && (udpEncoding & 0x20) == 0 ? bits(16) : -1;
        long checksum = bits(compressedUdp ? 16 : 0);
        int length = size == Reassembly.UNKNOWN
                ? in.remaining() + (compressedUdp ? Udp.HEADER_LENGTH : 0)
                : size - IPV6_HEADER;
        if (compressedUdp) {
            rest.bigEndian(4, ports)
                    .bigEndian(2, udpLength < 0 ? length : udpLength)
                    .bigEndian(2, checksum);
        }
        return new ByteWriter()
                .bigEndian(4, 6L << 28)
                .bigEndian(2, length)
                .u8(next)
                .bytes(rest.toBytes())
                .bytes(in.rest())
                .toBytes();
    }

    private long port(int compressed) throws MalformedException {
        return compressed == 0 ? bits(16) : 0xf0b0 | bits(4);
    }

    /** The fields are packed without regard to bytes, and only their end is padded. */
    private long bits(int count) throws MalformedException {
        long value = 0;
        for (int i = 0; i < count; i++) {
            if (bitsLeft == 0) {
                current = in.u8("an HC1 field");
                bitsLeft = 8;
            }
            bitsLeft--;
            value = value << 1 | (current >> bitsLeft & 1);
        }
        return value;
    }
}
