package dev.meshcert.umesh.watch;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Keyring;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Decodes one device's traffic with a copy of its keys. Frames must come in order, since they move the counters. */
public final class Dissector {
    private static final int COUNTER_WINDOW = 16;

    private final PacketCodec packets;
    private final RoutingCodec messages;
    private final long uorpL3;
    private final List<Key> networkKeys = new ArrayList<>();
    private Keyring keys;

    /** With {@code routes} unset, the number of uORP is like any other. */
    public Dissector(Profile profile, boolean routes) {
        Dialect dialect = Terms.dialect(profile.settings().fields());
        this.packets = Terms.packetCodec(profile.settings().fields());
        this.messages = new RoutingCodec(dialect);
        this.uorpL3 = routes ? profile.number(Terms.L3_UORP) : -1;
        Bytes secrets = profile.keys().find(Terms.KEY).map(Bytes::fromHex).orElse(Bytes.EMPTY);
        for (int end = Key.SECRET_SIZE; end <= secrets.length(); end += Key.SECRET_SIZE) {
            networkKeys.add(new Key(secrets.slice(end - Key.SECRET_SIZE, end), Key.NONE.nonce()));
        }
        this.keys = new Keyring(packets, COUNTER_WINDOW);
    }

    public Keyring keys() {
        return keys;
    }

    public void forgetKeys() {
        keys = new Keyring(packets, COUNTER_WINDOW);
    }

    public boolean isRouting(Header header) {
        return header.l3() == uorpL3;
    }

    public Dissection sent(Bytes frame) {
        return dissect(frame, header -> KeySlot.outgoing(header.dtid()));
    }

    public Dissection received(Bytes frame) {
        return dissect(frame, KeySlot::incoming);
    }

    private Dissection dissect(Bytes frame, Function<Header, KeySlot> slot) {
        SealedPacket sealed = null;
        Packet packet = null;
        try {
            sealed = packets.parse(frame);
            packet = open(sealed, slot.apply(sealed.header()));
            boolean routing = isRouting(packet.header()) && !packet.payload().isEmpty();
            RoutingMessage message = routing ? messages.decode(packet.payload()) : null;
            return new Dissection(frame, sealed, packet, message, "");
        } catch (MalformedException e) {
            return new Dissection(frame, sealed, packet, null, e.reason());
        }
    }

    private Packet open(SealedPacket sealed, KeySlot slot) throws MalformedException {
        Optional<Key> networkKey = keys.find(slot).isEmpty() ? networkKeyOf(sealed) : Optional.empty();
        return networkKey.isPresent() ? packets.open(sealed, networkKey.get(), 0) : keys.open(sealed, slot);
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
