package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Decodes frames as far as it can without following the device's keys and counters. */
final class Dissector {
    private final PacketCodec packets;
    private final RoutingCodec messages;
    private final long uorpL3;
    private final List<Key> networkKeys = new ArrayList<>();

    /** With {@code routes} unset, the number of uORP is like any other. */
    Dissector(Profile profile, boolean routes) {
        this.packets = Terms.packetCodec(profile.settings().fields());
        this.messages = new RoutingCodec(packets.dialect());
        this.uorpL3 = routes ? profile.number(Terms.L3_UORP) : -1;
        Bytes secrets = profile.keys().find(Terms.KEY).map(Bytes::fromHex).orElse(Bytes.EMPTY);
        for (int end = Key.SECRET_SIZE; end <= secrets.length(); end += Key.SECRET_SIZE) {
            networkKeys.add(new Key(secrets.slice(end - Key.SECRET_SIZE, end), Key.NONE.nonce()));
        }
    }

    boolean isRouting(Header header) {
        return header.l3() == uorpL3;
    }

    Dissection dissect(Bytes frame) {
        SealedPacket sealed = null;
        try {
            sealed = packets.parse(frame);
            Key key = sealed.header().mode().keyed() ? networkKeyOf(sealed).orElse(null) : Key.NONE;
            return key == null
                    ? new Dissection(frame, sealed, null, null, "no known key opens it")
                    : opened(frame, sealed, packets.open(sealed, key, 0));
        } catch (MalformedException e) {
            return new Dissection(frame, sealed, null, null, e.reason());
        }
    }

    /** Goes on from a packet that the caller has opened. */
    Dissection opened(Bytes frame, SealedPacket sealed, Packet packet) {
        try {
            boolean routing = isRouting(packet.header()) && !packet.payload().isEmpty();
            return new Dissection(frame, sealed, packet, routing ? messages.decode(packet.payload()) : null, "");
        } catch (MalformedException e) {
            return new Dissection(frame, sealed, packet, null, e.reason());
        }
    }

    /** Which of the profile's keys opens a packet. A tag of 2 bytes would let a wrong one through too often. */
    Optional<Key> networkKeyOf(SealedPacket sealed) {
        if (packets.carriedCounter(sealed).isEmpty()
                || packets.dialect().checkSize(sealed.header().mode()) <= 2) {
            return Optional.empty();
        }
        return networkKeys.stream().filter(key -> packets.fits(sealed, key, 0)).findFirst();
    }
}
