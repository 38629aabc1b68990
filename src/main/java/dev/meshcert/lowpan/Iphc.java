package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Undoes the header compression of RFC 6282 for one packet. The traffic class and flow label become 0. */
public final class Iphc {
    /** The discard prefix of RFC 6666 stands in for a context that is not known. */
    private static final long GUESSED_PREFIX = 0x0100L << 48;

    private static final long LINK_LOCAL = 0xfe80L << 48;
    private static final int[] FLOW_SIZES = {4, 3, 1, 0};
    private static final int[] HOP_LIMITS = {0, 1, 64, 255};
    private static final int MOBILITY = 135;
    private static final int RESERVED = -1;
    private static final int[] EXTENSION_HEADERS = {
        Ipv6Headers.HOP_BY_HOP,
        Ipv6Headers.ROUTING,
        Ipv6Headers.FRAGMENT,
        Ipv6Headers.DESTINATION_OPTIONS,
        MOBILITY,
        RESERVED,
        RESERVED,
        Ipv6Headers.IPV6
    };
    private static final int IPV6_HEADER = 40;

    /** A length field, which counts the bytes from {@code from} to the end of the datagram. */
    private record Length(int at, int from) {}

    private final ByteReader in;
    private final Map<Integer, Long> contexts;
    private final ByteWriter out = new ByteWriter();
    private final List<Length> lengths = new ArrayList<>();
    private int nextHeaderAt;

    private Iphc(ByteReader in, Map<Integer, Long> contexts) {
        this.in = in;
        this.contexts = contexts;
    }

    public static boolean isDispatch(int dispatch) {
        return dispatch >> 5 == 3;
    }

    public static boolean isGuessed(Ipv6Address address) {
        return (address.isMulticast() ? address.prefix() << 32 | address.interfaceId() >>> 32 : address.prefix())
                == GUESSED_PREFIX;
    }

    /**
     * Expands the rest of the reader.
     *
     * @param sourceId the interface id that the link's source address gives
     * @param size of the whole datagram if this is its first fragment, or else {@link Reassembly#UNKNOWN}
     */
    public static Bytes expand(ByteReader in, long sourceId, long destinationId, Map<Integer, Long> contexts, int size)
            throws MalformedException {
        Iphc packet = new Iphc(in, contexts);
        packet.ipv6Header(sourceId, destinationId, 0);
        packet.out.bytes(in.rest());
        int total = size == Reassembly.UNKNOWN ? packet.out.length() : size;
        for (Length length : packet.lengths) {
            packet.out.set(length.at(), (total - length.from()) >> 8).set(length.at() + 1, total - length.from());
        }
        return packet.out.toBytes();
    }

    private void ipv6Header(long sourceId, long destinationId, int depth) throws MalformedException {
        int first = in.u8("IPHC");
        int second = in.u8("IPHC");
        if (!isDispatch(first) || depth > Ipv6Headers.MAX_DEPTH) {
            throw new MalformedException("a tunnel holds no IPHC header, or nests too deep");
        }
        int contextIds = (second & 0x80) == 0 ? 0 : in.u8("the context identifiers");
        in.skip(FLOW_SIZES[first >> 3 & 3], "the flow label");
        boolean nextIsCompressed = (first & 4) != 0;
        lengths.add(new Length(out.length() + 4, out.length() + IPV6_HEADER));
        out.bigEndian(4, 6L << 28).bigEndian(2, 0);
        nextHeader(nextIsCompressed);
        out.u8((first & 3) == 0 ? in.u8("the hop limit") : HOP_LIMITS[first & 3]);
        Ipv6Address source = unicast(second >> 4 & 7, contextIds >> 4, sourceId);
        Ipv6Address destination = (second & 8) == 0
                ? unicast(second & 7, contextIds & 0xf, destinationId)
                : multicast(second & 7, contextIds & 0xf);
        out.bigEndian(8, source.prefix()).bigEndian(8, source.interfaceId());
        out.bigEndian(8, destination.prefix()).bigEndian(8, destination.interfaceId());
        while (nextIsCompressed) {
            int id = in.u8("a compressed header");
            if (id >> 3 == 0x1e) {
                out.set(nextHeaderAt, Udp.PROTOCOL);
                udpHeader(id);
                return;
            }
            int type = id >> 4 == 0xe ? EXTENSION_HEADERS[id >> 1 & 7] : RESERVED;
            if (type == RESERVED) {
                throw new MalformedException("unknown next-header compression");
            }
            out.set(nextHeaderAt, type);
            if (type == Ipv6Headers.IPV6) {
                ipv6Header(source.interfaceId(), destination.interfaceId(), depth + 1);
                return;
            }
            nextIsCompressed = (id & 1) != 0;
            nextHeader(nextIsCompressed);
            extensionHeader(type);
        }
    }

    private void nextHeader(boolean compressed) throws MalformedException {
        nextHeaderAt = out.length();
        out.u8(compressed ? 0 : in.u8("the next header"));
    }

    /** The mode is the context flag and the two bits after it. */
    private Ipv6Address unicast(int mode, int context, long derivedId) throws MalformedException {
        long prefix = mode < 4 ? LINK_LOCAL : contexts.getOrDefault(context, GUESSED_PREFIX);
        return switch (mode) {
            case 0 -> new Ipv6Address(inline(8), inline(8));
            case 4 -> new Ipv6Address(0, 0);
            case 1, 5 -> new Ipv6Address(prefix, inline(8));
            case 2, 6 -> new Ipv6Address(prefix, new MacAddress(MacAddress.SHORT, inline(2)).interfaceId());
            default -> new Ipv6Address(prefix, derivedId);
        };
    }

    private Ipv6Address multicast(int mode, int context) throws MalformedException {
        long group = 0xffL << 56;
        long prefix = contexts.getOrDefault(context, GUESSED_PREFIX);
        return switch (mode) {
            case 0 -> new Ipv6Address(inline(8), inline(8));
            case 1 -> new Ipv6Address(group | inline(1) << 48, inline(5));
            case 2 -> new Ipv6Address(group | inline(1) << 48, inline(3));
            case 3 -> new Ipv6Address(group | 2L << 48, inline(1));
            case 4 -> new Ipv6Address(group | inline(2) << 40 | 64L << 32 | prefix >>> 32, prefix << 32 | inline(4));
            default -> throw new MalformedException("a reserved mode of multicast compression");
        };
    }

    private long inline(int size) throws MalformedException {
        return in.bigEndian(size, "a compressed field");
    }

    private void extensionHeader(int type) throws MalformedException {
        int declared = in.u8("a header's length");
        int length = type == Ipv6Headers.FRAGMENT ? 6 : declared;
        int padding = -(2 + length) & 7;
        out.u8((2 + length + padding) / 8 - 1).bytes(in.take(length, "an extension header"));
        out.bigEndian(padding, 0);
    }

    private void udpHeader(int id) throws MalformedException {
        lengths.add(new Length(out.length() + 4, out.length()));
        if ((id & 3) == 3) {
            long nibbles = inline(1);
            out.bigEndian(2, 0xf0b0 | nibbles >> 4).bigEndian(2, 0xf0b0 | (nibbles & 0xf));
        } else {
            out.bigEndian(2, (id & 2) == 0 ? inline(2) : 0xf000 | inline(1));
            out.bigEndian(2, (id & 1) == 0 ? inline(2) : 0xf000 | inline(1));
        }
        out.bigEndian(2, 0).bigEndian(2, (id & 4) == 0 ? inline(2) : 0);
    }
}
