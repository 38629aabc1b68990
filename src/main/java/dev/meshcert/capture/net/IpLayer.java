package dev.meshcert.capture.net;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.Packet;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Ipv6Headers;
import dev.meshcert.lowpan.Reassembly;
import dev.meshcert.lowpan.Udp;
import org.jspecify.annotations.Nullable;

/** Finds the UDP datagram in an IPv6 or IPv4 packet. Null stands for other traffic, or for a fragment. */
final class IpLayer {
    private static final int IPV4_HEADER = 20;

    private record Route(Ipv6Address source, Ipv6Address destination, int hopLimit, Hop hop) {}

    private final Reassembly fragments;

    IpLayer(Reassembly fragments) {
        this.fragments = fragments;
    }

    @Nullable
    Datagram read(ByteReader in, Hop hop, Packet packet) throws MalformedException {
        return read(in, hop, packet, 0);
    }

    private @Nullable Datagram read(ByteReader in, Hop hop, Packet packet, int depth) throws MalformedException {
        int first = in.u8("the IP version");
        return switch (first >> 4) {
            case 4 -> ipv4(in, 4 * (first & 0xf), hop, packet, depth);
            case 6 -> ipv6(in, hop, packet, depth);
            default -> throw new MalformedException("unknown IP version");
        };
    }

    private @Nullable Datagram ipv6(ByteReader in, Hop hop, Packet packet, int depth) throws MalformedException {
        in.skip(3, "the flow label");
        int length = (int) in.bigEndian(2, "the payload length");
        int next = in.u8("the next header");
        int hopLimit = in.u8("the hop limit");
        Route route = new Route(address(in), address(in), hopLimit, hop);
        if (next != Udp.PROTOCOL && !leadsOn(next)) {
            return null;
        }
        return headers(next, in.part(length, "the IPv6 payload"), route, packet, depth);
    }

    private static Ipv6Address address(ByteReader in) throws MalformedException {
        return new Ipv6Address(in.bigEndian(8, "an address"), in.bigEndian(8, "an address"));
    }

    private static boolean leadsOn(int header) {
        return Ipv6Headers.isSkipped(header) || header == Ipv6Headers.FRAGMENT || header == Ipv6Headers.IPV6;
    }

    private @Nullable Datagram headers(int first, ByteReader in, Route route, Packet packet, int depth)
            throws MalformedException {
        if (depth > Ipv6Headers.MAX_DEPTH) {
            throw new MalformedException("headers nest too deep");
        }
        int next = first;
        while (Ipv6Headers.isSkipped(next)) {
            next = in.u8("the next header");
            in.skip(6 + 8 * in.u8("a header's length"), "an extension header");
        }
        if (next == Ipv6Headers.FRAGMENT) {
            int inner = in.u8("the next header");
            int position = (int) in.bigEndian(3, "the fragment offset") & 0xffff;
            Bytes whole =
                    join(route, in.bigEndian(4, "the fragment id"), position & ~7, (position & 1) != 0, in, packet);
            return whole == null ? null : headers(inner, new ByteReader(whole), route, packet, depth + 1);
        }
        if (next == Ipv6Headers.IPV6) {
            return read(in, route.hop().asRelayed(), packet, depth + 1);
        }
        return next == Udp.PROTOCOL ? udp(in, route) : null;
    }

    private @Nullable Datagram ipv4(ByteReader in, int headerLength, Hop hop, Packet packet, int depth)
            throws MalformedException {
        in.skip(1, "the type of service");
        int length = (int) in.bigEndian(2, "the total length");
        long id = in.bigEndian(2, "the identification");
        int position = (int) in.bigEndian(2, "the fragment offset");
        int timeToLive = in.u8("the time to live");
        int protocol = in.u8("the protocol");
        if (protocol != Udp.PROTOCOL && protocol != Ipv6Headers.IPV6) {
            return null;
        }
        in.skip(2, "the header checksum");
        Ipv6Address source = Datagram.mapped(in.bigEndian(4, "the source"));
        Route route = new Route(source, Datagram.mapped(in.bigEndian(4, "the destination")), timeToLive, hop);
        in.skip(headerLength - IPV4_HEADER, "the options");
        ByteReader payload = in.part(length - headerLength, "the IPv4 payload");
        int offset = 8 * (position & 0x1fff);
        boolean more = (position & 0x2000) != 0;
        if (offset == 0 && !more) {
            return headers(protocol, payload, route, packet, depth);
        }
        Bytes whole = join(route, id, offset, more, payload, packet);
        return whole == null ? null : headers(protocol, new ByteReader(whole), route, packet, depth + 1);
    }

    private @Nullable Bytes join(Route route, long id, int offset, boolean more, ByteReader in, Packet packet) {
        Reassembly.Key key = new Reassembly.Key(route.source(), route.destination(), id);
        int total = more ? Reassembly.UNKNOWN : offset + in.remaining();
        return fragments.add(key, packet.number(), packet.micros(), offset, in.rest(), total);
    }

    private static Datagram udp(ByteReader in, Route route) throws MalformedException {
        int from = (int) in.bigEndian(2, "the source port");
        int to = (int) in.bigEndian(2, "the destination port");
        int length = (int) in.bigEndian(2, "the UDP length");
        int checksum = (int) in.bigEndian(2, "the UDP checksum");
        Hop hop = route.hop();
        Envelope envelope =
                new Envelope(route.source(), route.destination(), route.hopLimit(), from, to, hop.secured());
        return new Datagram(envelope, in.take(length - Udp.HEADER_LENGTH, "the UDP payload"), checksum, hop);
    }
}
