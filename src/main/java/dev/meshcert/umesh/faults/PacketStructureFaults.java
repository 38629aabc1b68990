package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.receiving;
import static dev.meshcert.umesh.faults.Tampers.receivingBytes;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import java.util.function.Predicate;

/** Defects in "L2 packet structure". */
final class PacketStructureFaults {
    private PacketStructureFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-L2-1");
        faults.add("padding-flag", "sets a reserved bit when its data has an odd length")
                .as(settingSpareBits(packet -> packet.data().length() % 2 == 1, Bytes.of(2)));

        faults.breaking("UMESH-L2-2");
        faults.add("second-control-byte-dirty", "sets a reserved bit in the second control byte of mode 4")
                .as(settingSpareBits(packet -> packet.mode() == Mode.CRC32, Bytes.of(0, 0x20)));

        faults.breaking("UMESH-L2-d1");
        faults.add("length-counts-itself", "counts the Length byte in its own value")
                .as(sending(
                        any -> true,
                        packet -> packet.withBytes(
                                packet.bytes().with(0, packet.bytes().length()))));
        faults.add("ignores-length", "goes by the bytes that arrived, not by the Length byte")
                .as(receivingBytes(frame -> frame.isEmpty() ? frame : frame.with(0, frame.length() - 1)));
        faults.add("length-wraps", "sends a packet that is too long for its Length byte")
                .as(tampered(() -> new UmeshTamper() {
                    @Override
                    protected void acted(String action, Fields fields) {
                        try {
                            super.acted(action, fields);
                        } catch (RefusedException e) {
                            board().transmit(new Frame(0, Bytes.zeros(1 + Packet.MAX_LENGTH + 1)));
                        }
                    }
                }));

        faults.breaking("UMESH-L2-d2");
        faults.add("enc2-sticks", "keeps Enc2 from the last packet that had a second control byte")
                .as(tampered(() -> new UmeshTamper() {
                    private boolean enc2;

                    @Override
                    protected void received(TamperedPacket packet) {
                        enc2 = hasSecondByte(packet) ? packet.mode().number() > 3 : enc2;
                        if (hasSecondByte(packet) || !enc2) {
                            super.received(packet);
                        }
                    }
                }));
        faults.add("swaps-l3-halves", "exchanges the layer-3 bits of the first and second control bytes")
                .as(receiving(PacketStructureFaults::hasSecondByte, packet -> {
                    int l3 = packet.header().l3();
                    return packet.relabelled(packet.mode(), (l3 & 3) << 2 | l3 >> 2);
                }));

        faults.breaking("UMESH-L2-d3");
        faults.add("empty-mode-6-dropped", "drops a packet in mode 6 that has no data")
                .as(ignoring(packet ->
                        packet.mode() == Mode.AES_TAG4 && packet.body().length() == 6));
        faults.add("drops-empty-packets", "drops packets with no data")
                .as(ignoring(packet -> packet.isClear() && packet.data().isEmpty()));
        faults.add("signed-length", "drops packets whose Length byte is over 127")
                .as(ignoring(packet -> packet.bytes().at(0) > 127));
    }

    private static DeviceRecipe settingSpareBits(Predicate<TamperedPacket> which, Bytes bits) {
        return sending(which, packet -> packet.with(packet.header().withSpare(bits)));
    }

    private static boolean hasSecondByte(TamperedPacket packet) {
        return packet.bytes().at(1) >= 0x80;
    }
}
