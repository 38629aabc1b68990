package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.MalformedException;

/** The two ends of a frame's way: those of its mesh header (RFC 4944, section 5.2), or else those of its link. */
public record MeshHeader(MacAddress originator, MacAddress target) {
    private static final int DEEP_HOPS = 0xf;

    /** Moves the reader past the mesh and broadcast headers, if they are there. */
    public static MeshHeader read(ByteReader in, MacAddress source, MacAddress destination) throws MalformedException {
        MacAddress originator = source;
        MacAddress target = destination;
        if (in.peek("the dispatch") >> 6 == 2) {
            int header = in.u8("the mesh header");
            in.skip((header & DEEP_HOPS) == DEEP_HOPS ? 1 : 0, "the hops left");
            originator = address(in, (header & 0x20) != 0);
            target = address(in, (header & 0x10) != 0);
        }
        in.skip(in.peek("the dispatch") == Dispatch.BROADCAST_HEADER ? 2 : 0, "the broadcast header");
        return new MeshHeader(originator, target);
    }

    private static MacAddress address(ByteReader in, boolean isShort) throws MalformedException {
        int size = isShort ? MacAddress.SHORT : MacAddress.EXTENDED;
        return new MacAddress(size, in.bigEndian(size, "a mesh address"));
    }
}
