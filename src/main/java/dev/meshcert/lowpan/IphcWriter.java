package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import java.util.List;

/** Compresses a datagram's IPv6 and UDP headers as RFC 6282 does without contexts. The checksum always stays. */
final class IphcWriter {
    /** What the two headers take when they are not compressed. */
    static final int EXPANDED_LENGTH = 48;

    private static final int NO_FLOW_AND_UDP_COMPRESSED = 0x7c;
    private static final int MULTICAST = 8;
    private static final int UDP = 0xf0;
    private static final long LINK_LOCAL = 0xfe80L << 48;
    private static final List<Integer> HOP_LIMITS = List.of(1, 64, 255);

    private final ByteWriter out = new ByteWriter();

    private IphcWriter() {}

    static Bytes headers(Envelope envelope, Bytes payload, MacAddress from, MacAddress to) {
        return new IphcWriter().write(envelope, payload, from, to);
    }

    private Bytes write(Envelope envelope, Bytes payload, MacAddress from, MacAddress to) {
        int hopMode = HOP_LIMITS.indexOf(envelope.hopLimit()) + 1;
        out.u8(NO_FLOW_AND_UDP_COMPRESSED | hopMode).u8(0);
        if (hopMode == 0) {
            out.u8(envelope.hopLimit());
        }
        Ipv6Address destination = envelope.destination();
        int sourceMode = unicast(envelope.source(), from);
        int destinationMode = destination.isMulticast() ? MULTICAST | multicast(destination) : unicast(destination, to);
        out.set(1, sourceMode << 4 | destinationMode);
        ports(envelope.sourcePort(), envelope.destinationPort());
        return out.bigEndian(2, Udp.checksum(envelope, payload)).toBytes();
    }

    /** Writes what cannot be left out, and gives the mode. */
    private int unicast(Ipv6Address address, MacAddress link) {
        long id = address.interfaceId();
        if (address.prefix() != LINK_LOCAL) {
            out.bytes(address.bytes());
            return 0;
        }
        if (id == link.interfaceId()) {
            return 3;
        }
        boolean isShort = id == new MacAddress(MacAddress.SHORT, id & 0xffff).interfaceId();
        out.bigEndian(isShort ? 2 : 8, id);
        return isShort ? 2 : 1;
    }

    private int multicast(Ipv6Address address) {
        long id = address.interfaceId();
        int flagsAndScope = (int) (address.prefix() >>> 48) & 0xff;
        if (address.prefix() << 16 != 0 || id >>> 40 != 0) {
            out.bytes(address.bytes());
            return 0;
        }
        if (flagsAndScope == 2 && id >>> 8 == 0) {
            out.bigEndian(1, id);
            return 3;
        }
        boolean narrow = id >>> 24 == 0;
        out.u8(flagsAndScope).bigEndian(narrow ? 3 : 5, id);
        return narrow ? 2 : 1;
    }

    private void ports(int from, int to) {
        if (from >> 4 == 0xf0b && to >> 4 == 0xf0b) {
            out.u8(UDP | 3).u8(from << 4 | (to & 0xf));
        } else if (to >> 8 == 0xf0) {
            out.u8(UDP | 1).bigEndian(2, from).u8(to);
        } else if (from >> 8 == 0xf0) {
            out.u8(UDP | 2).u8(from).bigEndian(2, to);
        } else {
            out.u8(UDP).bigEndian(2, from).bigEndian(2, to);
        }
    }
}
