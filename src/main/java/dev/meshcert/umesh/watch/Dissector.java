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
import java.util.Optional;
import java.util.function.Function;

/** Decodes one device's traffic with a copy of its keys. Frames must come in order, since they move the counters. */
public final class Dissector {
    private static final int COUNTER_WINDOW = 16;

    private final PacketCodec packets;
    private final RoutingCodec messages;
    private final long uorpL3;
    private final Optional<Key> networkKey;
    private Keyring keys;

    /** With {@code routes} unset, the number of uORP is like any other. */
    public Dissector(Profile profile, boolean routes) {
        Dialect dialect = Terms.dialect(profile.settings().fields());
        this.packets = new PacketCodec(dialect);
        this.messages = new RoutingCodec(dialect);
        this.uorpL3 = routes ? profile.number(Terms.L3_UORP) : -1;
        this.networkKey = profile.keys()
                .find(Terms.KEY)
                .map(Bytes::fromHex)
                .filter(secret -> secret.length() == Key.SECRET_SIZE)
                .map(secret -> new Key(secret, Key.NONE.nonce()));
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
        if (networkKey.isPresent()
                && keys.find(slot).isEmpty()
                && packets.carriedCounter(sealed).isPresent()) {
            return packets.open(sealed, networkKey.get(), 0);
        }
        return keys.open(sealed, slot);
    }
}
