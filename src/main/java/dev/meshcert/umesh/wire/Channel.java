package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;

/** One end of one direction: a key, and the counter that only a sound packet moves. */
public final class Channel {
    private final PacketCodec codec;
    private final Key key;
    private long counter;

    public Channel(PacketCodec codec, Key key, long counter) {
        this.codec = codec;
        this.key = key;
        this.counter = counter;
    }

    public Key key() {
        return key;
    }

    /** The lowest value that no packet has used. */
    public long counter() {
        return counter;
    }

    /** A counter never goes back. */
    public void skipTo(long value) {
        counter = Math.max(counter, value);
    }

    /** False once the packet would repeat keystream. */
    public boolean canSeal(Packet packet) {
        return counter + codec.counterStep(packet)
                <= codec.counterLimit(packet.header().mode());
    }

    public Bytes seal(Packet packet) {
        if (!canSeal(packet)) {
            throw new IllegalStateException("the key's counter has run out");
        }
        Bytes frame = codec.encode(packet, key, counter);
        counter += codec.counterStep(packet);
        return frame;
    }

    /** Tries up to {@code window} values of a counter that is not on the wire, to get over lost packets. */
    public Packet open(SealedPacket sealed, int window) throws MalformedException {
        long found = codec.findCounter(sealed, key, counter, window)
                .orElseThrow(() -> new MalformedException("the tag is wrong"));
        if (found < counter) {
            throw new MalformedException("the counter has been used before");
        }
        Packet packet = codec.openUnchecked(sealed, key, found).orElseThrow();
        counter = found + codec.counterStep(packet);
        return packet;
    }
}
