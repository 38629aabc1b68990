package dev.meshcert.capture.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Frame;

/** A frame of a protocol that has no link type of its own, as an exported PDU for the dissector "meshcert". */
public record PortRecord(String protocol, String sender, String receiver, Frame frame) implements PacketContent {
    static final String DISSECTOR = "meshcert";

    private static final int VERSION = 1;
    private static final int LONGEST_NAME = 255;

    /** The tag that names the dissector, and the tag that ends the list. */
    private static final Bytes TAGS = Bytes.of(0, 12, 0, 8)
            .concat(Bytes.copyOf(DISSECTOR.getBytes(UTF_8)))
            .concat(Bytes.zeros(4));

    /** From the end of the tags on. */
    static PortRecord decode(ByteReader in) throws MalformedException {
        int version = in.u8("the version");
        if (version != VERSION) {
            throw new MalformedException("version " + version + " of meshcert's header is unknown");
        }
        int link = (int) in.bigEndian(2, "the link");
        return new PortRecord(name(in), name(in), name(in), new Frame(link, in.rest()));
    }

    private static String name(ByteReader in) throws MalformedException {
        return new String(in.take(in.u8("a name's length"), "a name").toArray(), UTF_8);
    }

    public Bytes encode() {
        ByteWriter out = new ByteWriter().bytes(TAGS).u8(VERSION).bigEndian(2, frame.link());
        for (String name : new String[] {protocol, sender, receiver}) {
            byte[] text = name.getBytes(UTF_8);
            int length = Math.min(text.length, LONGEST_NAME);
            out.u8(length).bytes(Bytes.copyOf(text, 0, length));
        }
        return out.bytes(frame.data()).toBytes();
    }
}
