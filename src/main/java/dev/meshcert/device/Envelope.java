package dev.meshcert.device;

import dev.meshcert.bytes.Ipv6Address;

/**
 * What IPv6, UDP and the link layer say about a frame, for protocols that run over them.
 *
 * @param linkSecured whether the link layer secured the frame
 */
public record Envelope(
        Ipv6Address source,
        Ipv6Address destination,
        int hopLimit,
        int sourcePort,
        int destinationPort,
        boolean linkSecured) {

    public Envelope withSource(Ipv6Address address) {
        return new Envelope(address, destination, hopLimit, sourcePort, destinationPort, linkSecured);
    }

    public Envelope withDestination(Ipv6Address address) {
        return new Envelope(source, address, hopLimit, sourcePort, destinationPort, linkSecured);
    }

    public Envelope withHopLimit(int limit) {
        return new Envelope(source, destination, limit, sourcePort, destinationPort, linkSecured);
    }

    public Envelope withPorts(int from, int to) {
        return new Envelope(source, destination, hopLimit, from, to, linkSecured);
    }

    public Envelope withLinkSecured(boolean secured) {
        return new Envelope(source, destination, hopLimit, sourcePort, destinationPort, secured);
    }
}
