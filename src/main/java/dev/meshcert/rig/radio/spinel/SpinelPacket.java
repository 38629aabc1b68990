package dev.meshcert.rig.radio.spinel;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * A Spinel command about one property.
 *
 * @param transaction 1 to 15 in a request and its reply, and 0 in what the radio says unasked
 */
record SpinelPacket(int transaction, int command, int property, Bytes value) {
    static final int GET = 2;
    static final int SET = 3;
    static final int IS = 6;

    static final int LAST_STATUS = 0;
    static final int PROTOCOL_VERSION = 1;
    static final int FIRMWARE_VERSION = 2;
    static final int CAPABILITIES = 5;
    static final int ENABLED = 0x20;
    static final int CHANNEL = 0x21;
    static final int EXTENDED_ADDRESS = 0x34;
    static final int PAN = 0x36;
    static final int RECEIVING = 0x37;
    static final int PROMISCUOUS = 0x38;
    static final int RAW_FRAME = 0x71;

    static final int STATUS_OK = 0;
    static final int STATUS_NO_ACK = 17;
    static final int STATUS_CHANNEL_BUSY = 18;

    private static final int FIRST_RESET_STATUS = 112;
    private static final int LAST_RESET_STATUS = 127;
    private static final int HEADER_FLAG = 0x80;
    private static final int BACK_OFFS = 4;

    /** The radio listens before it sends, and leaves the header and the security as they are. */
    private static final Bytes AS_IT_IS = Bytes.of(1, 1, 0, 1);

    static SpinelPacket decode(Bytes bytes) throws MalformedException {
        ByteReader in = new ByteReader(bytes);
        int header = in.u8("the header");
        if ((header & 0xf0) != HEADER_FLAG) {
            throw new MalformedException("not Spinel for interface 0");
        }
        return new SpinelPacket(header & 0xf, packed(in), packed(in), in.rest());
    }

    /** A number in groups of seven bits, the lowest first. */
    static int packed(ByteReader in) throws MalformedException {
        int number = 0;
        for (int shift = 0; shift < 21; shift += 7) {
            int group = in.u8("a packed number");
            number |= (group & 0x7f) << shift;
            if (group < 0x80) {
                return number;
            }
        }
        throw new MalformedException("a packed number is too long");
    }

    /** The value of {@link #RAW_FRAME} that sends a frame. It leaves room for the FCS. */
    static Bytes transmission(Bytes frame, int channel, int retries) {
        return new ByteWriter()
                .littleEndian(2, frame.length() + 2)
                .bytes(frame)
                .bigEndian(2, 0)
                .bytes(Bytes.of(channel, BACK_OFFS, retries))
                .bytes(AS_IT_IS)
                .toBytes();
    }

    /** The commands and properties that are used here all fit one byte. */
    Bytes encode() {
        return Bytes.of(HEADER_FLAG | transaction, command, property).concat(value);
    }

    /** The status that it reports, or -1. */
    int status() {
        return property == LAST_STATUS && !value.isEmpty() ? value.at(0) : -1;
    }

    boolean tellsOfReset() {
        return status() >= FIRST_RESET_STATUS && status() <= LAST_RESET_STATUS;
    }

    /** The frame that a radio has heard, without its FCS, which the radio has checked. Null after an error. */
    @Nullable
    Bytes heardFrame() throws MalformedException {
        ByteReader in = new ByteReader(value);
        Bytes frame = in.take((int) in.littleEndian(2, "the frame's length"), "the frame");
        return frame.length() > 2 ? frame.slice(0, frame.length() - 2) : null;
    }
}
