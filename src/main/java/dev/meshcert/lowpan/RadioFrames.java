package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Envelope;

/** Wraps a datagram in the one form in which Wireshark decrypts MLE: 802.15.4 from a 64-bit address. */
public final class RadioFrames {
    private static final int DATA_TO_EXTENDED = 0xcc41;
    private static final int DATA_TO_SHORT = 0xc841;
    private static final int PAN = 0xface;
    private static final int BROADCAST = 0xffff;

    private RadioFrames() {}

    /** A data frame with no FCS. */
    public static Bytes wrap(Envelope envelope, Bytes payload, int sequence) {
        boolean multicast = envelope.destination().isMulticast();
        return new ByteWriter()
                .littleEndian(2, multicast ? DATA_TO_SHORT : DATA_TO_EXTENDED)
                .u8(sequence)
                .littleEndian(2, PAN)
                .littleEndian(
                        multicast ? 2 : 8,
                        multicast ? BROADCAST : envelope.destination().eui64())
                .littleEndian(8, envelope.source().eui64())
                .u8(Dispatch.UNCOMPRESSED_IPV6)
                .bytes(Udp.packet(envelope, payload))
                .toBytes();
    }
}
