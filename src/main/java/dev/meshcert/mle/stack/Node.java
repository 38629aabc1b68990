package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Timers;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import java.util.List;

/** What all mechanisms of one node share. It takes its timers and limits from what it declares. */
public record Node(
        Platform platform, Timers timers, Claims claims, Network network, Ipv6Address address, KeySlot keys) {
    /** The 802.15.4 capability byte of a mains-powered router whose receiver stays on. */
    static final Tlv MODE = new Tlv(Tlv.MODE, Bytes.of(0x0e));

    public static Node of(Platform platform, Claims claims, Fields configuration) {
        return new Node(
                platform,
                new Timers(platform),
                claims,
                Network.of(claims),
                configuration.parsed(Names.ADDRESS, "an IPv6 address", Ipv6Address::parse),
                new KeySlot(configuration));
    }

    public AesCcmKey key() {
        return keys.key();
    }

    public long now() {
        return platform.now();
    }

    /** The same node on another board, with timers of its own. */
    public Node on(Platform board) {
        return new Node(board, new Timers(board), claims, network, address, keys);
    }

    boolean has(String capability) {
        return claims.capabilities().flag(capability);
    }

    long timer(String name) {
        return claims.timers().number(name);
    }

    long value(String name) {
        return claims.values().number(name);
    }

    /** No coordinator assigns a short address here, so the end of the long one serves. */
    Tlv shortAddress() {
        return Tlv.ofNumber(Tlv.SOURCE_ADDRESS, 2, address.interfaceId());
    }

    List<Bytes> linkLayerAddresses() {
        return List.of(LinkQuality.addressOf(address.eui64()), shortAddress().value());
    }
}
