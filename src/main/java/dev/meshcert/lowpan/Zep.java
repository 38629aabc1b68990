package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * A data packet of the ZigBee Encapsulation Protocol, which carries one 802.15.4 frame in a UDP datagram.
 *
 * @param crcMode whether the frame's last two bytes are its FCS; otherwise they are a CC24xx radio's metadata
 * @param sequence 0 in version 1, which has none
 * @param frame with those two bytes
 */
public record Zep(int version, int channel, int deviceId, boolean crcMode, long sequence, Bytes frame) {
    public static final int PORT = 17_754;

    private static final int PREAMBLE = 'E' << 8 | 'X';
    private static final int DATA = 1;
    private static final int BEST_QUALITY = 0xff;
    private static final int TRAILER = 2;
    private static final int METADATA_CRC_OK = 0x80;

    /** The frame has no FCS yet. */
    public static Zep carrying(Bytes frame, int version, int channel, int deviceId, long sequence) {
        Bytes whole = new ByteWriter()
                .bytes(frame)
                .littleEndian(TRAILER, Fcs.of(frame, TRAILER))
                .toBytes();
        return new Zep(version, channel, deviceId, true, version == 1 ? 0 : sequence, whole);
    }

    /** Null for a payload that is not ZEP, or is another type of packet, such as ZEP's own acknowledgement. */
    public static @Nullable Zep decode(Bytes payload) throws MalformedException {
        ByteReader in = new ByteReader(payload);
        if (payload.length() < 4 || in.bigEndian(2, "the preamble") != PREAMBLE) {
            return null;
        }
        int version = in.u8("the ZEP version");
        if (version < 1 || version > 3 || (version > 1 && in.u8("the ZEP type") != DATA)) {
            return null;
        }
        int channel = in.u8("the channel");
        int deviceId = (int) in.bigEndian(2, "the device id");
        boolean crcMode = in.u8("the mode") != 0;
        in.skip(version == 1 ? 1 : 9, "the link quality and time");
        long sequence = in.bigEndian(version == 1 ? 0 : 4, "the sequence number");
        in.skip(version == 1 ? 7 : 10, "the reserved bytes");
        int length = in.u8("the frame's length") & 0x7f;
        return new Zep(version, channel, deviceId, crcMode, sequence, in.take(length, "the frame"));
    }

    public Bytes encode() {
        ByteWriter out = new ByteWriter().bigEndian(2, PREAMBLE).u8(version);
        if (version > 1) {
            out.u8(DATA);
        }
        out.u8(channel).bigEndian(2, deviceId).u8(crcMode ? 1 : 0).u8(BEST_QUALITY);
        if (version > 1) {
            out.bigEndian(8, 0).bigEndian(4, sequence);
        }
        return out.bytes(Bytes.zeros(version == 1 ? 7 : 10))
                .u8(frame.length())
                .bytes(frame)
                .toBytes();
    }

    /** The frame without its last two bytes, or null if they show that it was damaged. */
    public @Nullable Bytes intactFrame() {
        int length = frame.length() - TRAILER;
        boolean intact = length >= 0 && (crcMode ? Fcs.ends(frame) : (frame.at(length + 1) & METADATA_CRC_OK) != 0);
        return intact ? frame.slice(0, length) : null;
    }
}
