package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.MalformedException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The keys of one node, or an onlooker's copy of them. */
public final class Keyring {
    private final PacketCodec codec;
    private final int window;
    private final Map<KeySlot, Channel> channels = new HashMap<>();

    /** The window is how far a receiver looks ahead for a counter; see {@link Channel#open}. */
    public Keyring(PacketCodec codec, int window) {
        this.window = window;
        this.codec = codec;
    }

    public void install(KeySlot slot, Key key) {
        channels.put(slot, new Channel(codec, key, 0));
    }

    public Optional<Channel> find(KeySlot slot) {
        return Optional.ofNullable(channels.get(slot));
    }

    public int size() {
        return channels.size();
    }

    public void rename(Tid from, Tid to) {
        for (KeySlot.Use use : KeySlot.Use.values()) {
            Channel moved = channels.remove(new KeySlot(use, from));
            if (moved != null) {
                channels.put(new KeySlot(use, to), moved);
            }
        }
    }

    /** Checks a packet of any mode, with the slot's key if the mode has one. */
    public Packet open(SealedPacket sealed, KeySlot slot) throws MalformedException {
        if (!sealed.header().mode().keyed()) {
            return codec.open(sealed, Key.NONE, 0);
        }
        return find(slot)
                .orElseThrow(() -> new MalformedException("there is no key for it"))
                .open(sealed, window);
    }
}
