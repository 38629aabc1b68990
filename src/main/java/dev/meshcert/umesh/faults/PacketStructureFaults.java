package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;
import static dev.meshcert.umesh.faults.DeviceRecipe.receivingFrames;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;
import static dev.meshcert.umesh.faults.DeviceRecipe.sendingFrames;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import java.util.List;
import java.util.Optional;

/** Defects in "L2 packet structure". */
final class PacketStructureFaults {
    private PacketStructureFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "padding-flag",
                        "UMESH-L2-1",
                        "sets a reserved bit when its data has an odd length",
                        sending((tamper, packet) ->
                                Optional.of(packet.payload().length() % 2 == 0 ? packet : spare(packet, Bytes.of(2))))),
                new Fault(
                        "second-control-byte-dirty",
                        "UMESH-L2-2",
                        "sets a reserved bit in the second control byte of mode 4",
                        sending((tamper, packet) -> Optional.of(
                                packet.header().mode() == Mode.CRC32 ? spare(packet, Bytes.of(0, 0x20)) : packet))),
                new Fault(
                        "length-counts-itself",
                        "UMESH-L2-d1",
                        "counts the Length byte in its own value",
                        sendingFrames((tamper, frame) -> Optional.of(frame.with(0, frame.length())))),
                new Fault(
                        "ignores-length",
                        "UMESH-L2-d1",
                        "goes by the bytes that arrived, not by the Length byte",
                        receivingFrames((tamper, frame) -> Optional.of(frame)
                                .filter(any -> !frame.isEmpty())
                                .map(any -> frame.with(0, frame.length() - 1)))),
                new Fault(
                        "length-wraps",
                        "UMESH-L2-d1",
                        "sends a packet that is too long for its Length byte",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            @Override
                            protected void acted(String action, Fields fields) {
                                try {
                                    super.acted(action, fields);
                                } catch (RefusedException e) {
                                    sent(Bytes.zeros(1 + Packet.MAX_LENGTH + 1));
                                }
                            }
                        })),
                new Fault(
                        "enc2-sticks",
                        "UMESH-L2-d2",
                        "keeps Enc2 from the last packet that had a second control byte",
                        DeviceRecipe.tampered(KeepsEnc2::new)),
                new Fault(
                        "swaps-l3-halves",
                        "UMESH-L2-d2",
                        "exchanges the layer-3 bits of the first and second control bytes",
                        receiving((tamper, packet) ->
                                Optional.of(SharedFlaws.withHeader(packet, PacketStructureFaults::swapL3Halves)))),
                new Fault(
                        "empty-mode-6-dropped",
                        "UMESH-L2-d3",
                        "drops a packet in mode 6 that has no data",
                        DeviceRecipe.receivingFrames((tamper, frame) -> Optional.of(frame)
                                .filter(any -> tamper.sealed(frame)
                                        .filter(packet -> packet.header().mode() == Mode.AES_TAG4
                                                && packet.body().length() == 6)
                                        .isEmpty()))),
                new Fault(
                        "drops-empty-packets",
                        "UMESH-L2-d3",
                        "drops packets with no data",
                        receiving((tamper, packet) -> Optional.of(packet)
                                .filter(any -> !packet.payload().isEmpty()))),
                new Fault(
                        "signed-length",
                        "UMESH-L2-d3",
                        "drops packets whose Length byte is over 127",
                        receivingFrames((tamper, frame) -> Optional.of(frame).filter(any -> frame.length() <= 128))));
    }

    private static Packet spare(Packet packet, Bytes bits) {
        return SharedFlaws.withHeader(packet, header -> header.withSpare(bits));
    }

    private static Header swapL3Halves(Header header) {
        int l3 = header.control().encode().length() == 1 ? header.l3() : (header.l3() & 3) << 2 | header.l3() >> 2;
        return Header.of(header.mode(), l3, header.dtid(), header.stid());
    }

    private static final class KeepsEnc2 extends PacketTamper {
        private boolean enc2;

        @Override
        protected void received(Bytes frame) {
            Optional<Header> extended =
                    header(frame).filter(header -> header.control().encode().length() > 1);
            extended.ifPresent(header -> enc2 = header.mode().number() > 3);
            if (extended.isPresent() || !enc2) {
                super.received(frame);
            }
        }
    }
}
