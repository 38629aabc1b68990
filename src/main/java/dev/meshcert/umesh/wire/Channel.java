package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.OptionalLong;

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
        OptionalLong carried = codec.carriedCounter(sealed);
        if (carried.isPresent()) {
            if (carried.getAsLong() < counter) {
                throw new MalformedException("the counter has been used before");
            }
            return openAt(sealed, carried.getAsLong());
        }
        for (int skipped = 0; ; skipped++) {
            try {
                return openAt(sealed, counter + skipped);
            } catch (MalformedException e) {
                if (skipped == window - 1) {
                    throw e;
                }
            }
        }
    }

    private Packet openAt(SealedPacket sealed, long candidate) throws MalformedException {
        Packet packet = codec.open(sealed, key, candidate);
        counter = candidate + codec.counterStep(packet);
        return packet;
    }
}
