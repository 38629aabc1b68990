package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;

/** A layer-2 packet with its data in the clear. */
public record Packet(Header header, Bytes payload) {
    /** The most that the Length byte can count. */
    public static final int MAX_LENGTH = 255;
}
