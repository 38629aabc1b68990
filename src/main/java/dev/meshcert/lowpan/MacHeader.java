package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Writes a data frame of IEEE 802.15.4-2006 within one PAN. Frames have no FCS here.
 *
 * @param source an EUI-64, which the nonce needs
 */
public record MacHeader(int sequence, int pan, MacAddress destination, long source, boolean asksForAck) {
    public static final MacAddress BROADCAST = new MacAddress(MacAddress.SHORT, 0xffff);

    /** The 127 bytes of the PHY, less the FCS. */
    public static final int LONGEST_FRAME = 125;

    private static final int DATA = 1;
    private static final int ACK = 2;
    private static final int SECURED = 1 << 3;
    private static final int ACK_REQUEST = 1 << 5;
    private static final int PAN_COMPRESSED = 1 << 6;
    private static final int VERSION_2006 = 1 << 12;
    private static final int FROM_EXTENDED = 3 << 14;

    public static Bytes acknowledgement(int sequence) {
        return Bytes.of(ACK, 0, sequence);
    }

    /** Whether a frame is the acknowledgement of another, which its sequence number alone tells. */
    public static boolean acknowledges(Bytes frame, Bytes sent) {
        return isAcknowledgement(frame) && frame.at(2) == sent.at(2);
    }

    public static boolean isAcknowledgement(Bytes frame) {
        return frame.length() >= 3 && (frame.at(0) & 7) == ACK;
    }

    public static boolean asksForAck(Bytes frame) {
        return !frame.isEmpty() && (frame.at(0) & ACK_REQUEST) != 0;
    }

    /** How many bytes of payload fit. */
    public int room(@Nullable LinkKey key) {
        return LONGEST_FRAME - header(key, 0).length() - (key == null ? 0 : key.micLength());
    }

    public Bytes plain(Bytes payload) {
        return header(null, 0).concat(payload);
    }

    public Bytes secured(Bytes payload, LinkKey key, long counter) {
        return key.seal(header(key, counter), payload, source, counter);
    }

    private Bytes header(@Nullable LinkKey key, long counter) {
        int control = DATA | PAN_COMPRESSED | VERSION_2006 | FROM_EXTENDED;
        control |= (destination.size() == MacAddress.SHORT ? 2 : 3) << 10;
        control |= (asksForAck ? ACK_REQUEST : 0) | (key == null ? 0 : SECURED);
        ByteWriter out = new ByteWriter()
                .littleEndian(2, control)
                .u8(sequence)
                .littleEndian(2, pan)
                .littleEndian(destination.size(), destination.bits())
                .littleEndian(MacAddress.EXTENDED, source);
        if (key != null) {
            int keyIdMode = LinkKey.IDENTIFIER_LENGTHS.indexOf(key.identifier().length());
            out.u8(key.level() | keyIdMode << 3).littleEndian(4, counter).bytes(key.identifier());
        }
        return out.toBytes();
    }
}
