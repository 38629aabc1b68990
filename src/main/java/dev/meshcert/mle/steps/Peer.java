package dev.meshcert.mle.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.wire.LinkQuality;
import java.util.List;

/** A neighbour that the suite plays. */
public final class Peer {
    private final String name;
    private final Ipv6Address address;
    private final Bytes shortAddress;

    Peer(String name, Ipv6Address address, Bytes shortAddress) {
        this.name = name;
        this.address = address;
        this.shortAddress = shortAddress;
    }

    String name() {
        return name;
    }

    Ipv6Address address() {
        return address;
    }

    Bytes shortAddress() {
        return shortAddress;
    }

    List<Bytes> linkLayerAddresses() {
        return List.of(LinkQuality.addressOf(address.eui64()), shortAddress);
    }

    /** Whether a datagram to this destination reaches it, whatever the prefix. */
    boolean isAddressedBy(Ipv6Address destination) {
        return !destination.isMulticast() && destination.interfaceId() == address.interfaceId();
    }
}
