package dev.meshcert.capture.decode;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Iphc;
import dev.meshcert.lowpan.Udp;

/**
 * A whole UDP datagram. IPv4 addresses are in their mapped form.
 *
 * @param checksum 0 if it has none
 */
public record Datagram(Envelope envelope, Bytes payload, int checksum, Hop hop) implements PacketContent {
    private static final long MAPPED_IPV4 = 0xffffL << 32;

    static Ipv6Address mapped(long ipv4) {
        return new Ipv6Address(0, MAPPED_IPV4 | ipv4);
    }

    private static String socket(Ipv6Address address, int port) {
        long bits = address.interfaceId();
        String host = isMapped(address)
                ? (bits >> 24 & 0xff) + "." + (bits >> 16 & 0xff) + "." + (bits >> 8 & 0xff) + "." + (bits & 0xff)
                : "[" + address + "]";
        return host + ":" + port;
    }

    private static boolean isMapped(Ipv6Address address) {
        return address.prefix() == 0 && (address.interfaceId() & ~0xffff_ffffL) == MAPPED_IPV4;
    }

    public boolean isIpv4() {
        return isMapped(envelope.source());
    }

    public String sourceSocket() {
        return socket(envelope.source(), envelope.sourcePort());
    }

    public String destinationSocket() {
        return socket(envelope.destination(), envelope.destinationPort());
    }

    /** Whether an address was compressed with a prefix that is not known. */
    public boolean lacksContext() {
        return Iphc.isGuessed(envelope.source()) || Iphc.isGuessed(envelope.destination());
    }

    /** A host leaves the checksum to its network card, so only one from the air can be relied on. */
    public boolean isDamaged() {
        return hop.radio() && checksum != 0 && !checksumHolds();
    }

    public boolean checksumHolds() {
        return checksum == Udp.checksum(envelope, payload);
    }

    /** Whether the link shows that the frame is not from the node that its IP source names. */
    public boolean isFromRelay() {
        long id = envelope.source().interfaceId();
        long station = hop.station();
        boolean otherRadio = station >>> 16 == 0
                ? id >>> 16 == 0xff_fe00L && (id & 0xffff) != station
                : envelope.source().eui64() != station;
        return hop.relayed() || (hop.radio() && otherRadio);
    }
}
