package dev.meshcert.umesh.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Keyring;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** "Layer 2 communication": which packets get in, and how they go out. */
final class LinkLayer {
    private static final int MAX_KEYS = 1024;

    private final Platform platform;
    private final Parts parts;
    private final Configuration configuration;
    private final Identity identity;
    private final PacketCodec codec;
    private final Keyring keys;

    LinkLayer(Platform platform, Parts parts, Configuration configuration, Identity identity, PacketCodec codec) {
        this.platform = platform;
        this.parts = parts;
        this.configuration = configuration;
        this.identity = identity;
        this.codec = codec;
        this.keys = new Keyring(codec, parts.counterWindow());
    }

    void install(KeySlot slot, Key key) {
        if (keys.size() == MAX_KEYS && keys.find(slot).isEmpty()) {
            throw new RefusedException("the key table is full");
        }
        keys.install(slot, key);
    }

    void skipTo(@Nullable Tid dtid, long counter) {
        outgoing(dtid).skipTo(counter);
    }

    void rename(Tid from, Tid to) {
        keys.rename(from, to);
    }

    /** The packet, if it is for this node and in a mode that the node takes. Nothing else moves a counter. */
    Optional<Packet> accept(Bytes frame) throws MalformedException {
        SealedPacket sealed = codec.parse(frame);
        Header header = sealed.header();
        if (!identity.accepts(header.dtid()) || !admits(header)) {
            return Optional.empty();
        }
        return Optional.of(keys.open(sealed, KeySlot.incoming(header)));
    }

    /** "Encryption and authentication modes": the two options to refuse packets that are not authenticated. */
    private boolean admits(Header header) {
        return parts.modes().contains(header.mode())
                && switch (header.mode().family()) {
                    case NONE -> configuration.takesPlain();
                    case CRC -> configuration.takesCrc() || header.l3() == parts.keyExchangeL3();
                    case CHACHA, AES -> true;
                };
    }

    /**
     * Sends one packet, to all neighbours if there is no destination.
     *
     * @throws RefusedException if it is too long, or the node lacks its mode or a key with keystream left
     */
    void send(Mode mode, int l3, @Nullable Tid dtid, Bytes data) {
        Packet packet = new Packet(Header.of(mode, l3, dtid, identity.current()), data);
        if (!parts.modes().contains(mode)) {
            throw new RefusedException("this node lacks mode " + mode);
        }
        if (codec.length(packet) > Packet.MAX_LENGTH) {
            throw new RefusedException("the packet would be over 255 bytes");
        }
        platform.transmit(new Frame(0, mode.keyed() ? seal(packet) : codec.encode(packet, Key.NONE, 0)));
    }

    private Bytes seal(Packet packet) {
        Channel channel = outgoing(packet.header().dtid());
        if (!channel.canSeal(packet)) {
            throw new RefusedException("the key for this destination is used up");
        }
        return channel.seal(packet);
    }

    private Channel outgoing(@Nullable Tid dtid) {
        return keys.find(KeySlot.outgoing(dtid))
                .orElseThrow(() -> new RefusedException("there is no key for this destination"));
    }
}
