package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.CapturedPacket;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Ipv6Headers;
import dev.meshcert.lowpan.Reassembly;
import dev.meshcert.lowpan.Udp;
import org.jspecify.annotations.Nullable;

/** Finds the UDP datagram in an IPv6 or IPv4 packet. */
final class IpLayer {
    private static final int IPV4 = 4;
    private static final int AUTHENTICATION = 51;
    private static final int IPV4_HEADER = 20;

    private record Route(Ipv6Address source, Ipv6Address destination, int hopLimit, Hop hop) {}

    private final Reassembly fragments;
    private final @Nullable TunnelLayer tunnels;

    IpLayer(Reassembly fragments, @Nullable TunnelLayer tunnels) {
        this.fragments = fragments;
        this.tunnels = tunnels;
    }

    void read(ByteReader in, Hop hop, PacketInProgress decoding) throws MalformedException {
        int first = in.u8("the IP version");
        switch (first >> 4) {
            case 4 -> ipv4(in, 4 * (first & 0xf), hop, decoding);
            case 6 -> ipv6(in, hop, decoding);
            default -> throw new MalformedException("unknown IP version");
        }
    }

    private void ipv6(ByteReader in, Hop hop, PacketInProgress decoding) throws MalformedException {
        in.skip(3, "the flow label");
        int length = (int) in.bigEndian(2, "the payload length");
        int next = in.u8("the next header");
        int hopLimit = in.u8("the hop limit");
        Route route = new Route(address(in), address(in), hopLimit, hop);
        headers(next, payload(in, next, length), route, decoding);
    }

    private static Ipv6Address address(ByteReader in) throws MalformedException {
        return new Ipv6Address(in.bigEndian(8, "an address"), in.bigEndian(8, "an address"));
    }

    /** Other traffic may be cut short, and a network card may fill in the length of TCP only later. */
    private static ByteReader payload(ByteReader in, int protocol, int length) throws MalformedException {
        return protocol != Udp.PROTOCOL && (length <= 0 || length > in.remaining()) && !leadsOn(protocol)
                ? in
                : in.part(length, "the IP payload");
    }

    private static boolean leadsOn(int header) {
        return Ipv6Headers.isSkipped(header)
                || header == AUTHENTICATION
                || header == Ipv6Headers.FRAGMENT
                || header == Ipv6Headers.IPV6
                || header == IPV4
                || header == TunnelLayer.GRE;
    }

    private void headers(int first, ByteReader in, Route route, PacketInProgress decoding) throws MalformedException {
        decoding.descend();
        int next = first;
        while (Ipv6Headers.isSkipped(next) || next == AUTHENTICATION) {
            int unit = next == AUTHENTICATION ? 4 : 8;
            next = in.u8("the next header");
            in.skip(6 + unit * in.u8("a header's length"), "an extension header");
        }
        // Sniffers report over wires, so a radio frame holds no tunnel of theirs.
        TunnelLayer readers = route.hop().radio() ? null : tunnels;
        if (next == Udp.PROTOCOL) {
            Datagram datagram = udp(in, route);
            if (readers == null || !readers.read(datagram, decoding)) {
                decoding.deliver(datagram);
            }
        } else if (next == Ipv6Headers.FRAGMENT) {
            int inner = in.u8("the next header");
            int position = (int) in.bigEndian(3, "the fragment offset") & 0xffff;
            long id = in.bigEndian(4, "the fragment id");
            fragment(inner, route, id, position & ~7, (position & 1) != 0, in, decoding);
        } else if (next == Ipv6Headers.IPV6 || next == IPV4) {
            read(in, route.hop().asRelayed(), decoding);
        } else if (readers != null && TunnelLayer.mayBeIn(next)) {
            readers.read(next, in, route.hop(), decoding);
        } else {
            decoding.otherTraffic();
        }
    }

    private void ipv4(ByteReader in, int headerLength, Hop hop, PacketInProgress decoding) throws MalformedException {
        in.skip(1, "the type of service");
        int length = (int) in.bigEndian(2, "the total length");
        long id = in.bigEndian(2, "the identification");
        int position = (int) in.bigEndian(2, "the fragment offset");
        int timeToLive = in.u8("the time to live");
        int protocol = in.u8("the protocol");
        in.skip(2, "the header checksum");
        Ipv6Address source = Datagram.mapped(in.bigEndian(4, "the source"));
        Route route = new Route(source, Datagram.mapped(in.bigEndian(4, "the destination")), timeToLive, hop);
        in.skip(headerLength - IPV4_HEADER, "the options");
        ByteReader payload = payload(in, protocol, length - headerLength);
        int offset = 8 * (position & 0x1fff);
        boolean more = (position & 0x2000) != 0;
        if (offset == 0 && !more) {
            headers(protocol, payload, route, decoding);
        } else if (protocol == Udp.PROTOCOL || leadsOn(protocol)) {
            fragment(protocol, route, id, offset, more, payload, decoding);
        } else {
            decoding.otherTraffic();
        }
    }

    private void fragment(
            int protocol, Route route, long id, int offset, boolean more, ByteReader in, PacketInProgress decoding)
            throws MalformedException {
        Reassembly.Key key = new Reassembly.Key(route.source(), route.destination(), id);
        int total = more ? Reassembly.UNKNOWN : offset + in.remaining();
        CapturedPacket packet = decoding.packet();
        Bytes whole = fragments.add(key, packet.number(), packet.micros(), offset, in.rest(), total);
        if (whole != null) {
            headers(protocol, new ByteReader(whole), route, decoding);
        }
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
