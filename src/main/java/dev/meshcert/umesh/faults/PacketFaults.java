package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.configured;
import static dev.meshcert.umesh.faults.Specimen.receiving;
import static dev.meshcert.umesh.faults.Specimen.receivingFrames;
import static dev.meshcert.umesh.faults.Specimen.sending;
import static dev.meshcert.umesh.faults.Specimen.sendingFrames;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Defects in the layer-2 header, the CRCs and the options to refuse packets. */
public final class PacketFaults {
    private PacketFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "padding-flag",
                        "UMESH-L2-1",
                        "sets a reserved bit when its data has an odd length",
                        sending((tap, packet) ->
                                Optional.of(packet.payload().length() % 2 == 0 ? packet : spare(packet, Bytes.of(2))))),
                new Fault(
                        "second-control-byte-dirty",
                        "UMESH-L2-2",
                        "sets a reserved bit in the second control byte of mode 4",
                        sending((tap, packet) -> Optional.of(
                                packet.header().mode() == Mode.CRC32 ? spare(packet, Bytes.of(0, 0x20)) : packet))),
                new Fault(
                        "length-counts-itself",
                        "UMESH-L2-d1",
                        "counts the Length byte in its own value",
                        sendingFrames((tap, frame) -> Optional.of(frame.with(0, frame.length())))),
                new Fault(
                        "ignores-length",
                        "UMESH-L2-d1",
                        "goes by the bytes that arrived, not by the Length byte",
                        receivingFrames((tap, frame) -> Optional.of(frame)
                                .filter(any -> !frame.isEmpty())
                                .map(any -> frame.with(0, frame.length() - 1)))),
                new Fault(
                        "length-wraps",
                        "UMESH-L2-d1",
                        "sends a packet that is too long for its Length byte",
                        Specimen.tapped(wiring -> new Tap(wiring) {
                            @Override
                            void acted(String action, Fields fields) {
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
                        Specimen.tapped(KeepsEnc2::new)),
                new Fault(
                        "swaps-l3-halves",
                        "UMESH-L2-d2",
                        "exchanges the layer-3 bits of the first and second control bytes",
                        receiving((tap, packet) -> Optional.of(header(packet, PacketFaults::swapL3Halves)))),
                new Fault(
                        "drops-empty-packets",
                        "UMESH-L2-d3",
                        "drops packets with no data",
                        receiving((tap, packet) -> Optional.of(packet)
                                .filter(any -> !packet.payload().isEmpty()))),
                new Fault(
                        "signed-length",
                        "UMESH-L2-d3",
                        "drops packets whose Length byte is over 127",
                        receivingFrames((tap, frame) -> Optional.of(frame).filter(any -> frame.length() <= 128))),
                new Fault(
                        "broadcast-without-source",
                        "UMESH-ADDR-1",
                        "leaves its TID out of a broadcast",
                        sendingFrames((tap, frame) -> Optional.of(tap.packet(frame)
                                .filter(packet -> packet.header().dtid() == null)
                                .map(packet -> resealed(
                                        tap, packet, packet.header().control().encode()))
                                .orElse(frame)))),
                new Fault(
                        "empty-without-source",
                        "UMESH-ADDR-1",
                        "leaves its TID out of a packet that has no data",
                        sendingFrames((tap, frame) -> Optional.of(tap.packet(frame)
                                .filter(packet -> packet.payload().isEmpty())
                                .map(packet -> resealed(tap, packet, withoutSource(tap, packet.header())))
                                .orElse(frame)))),
                new Fault(
                        "high-group-first",
                        "UMESH-ADDR-d1",
                        "writes TIDs with their high bits first",
                        sendingFrames((tap, frame) -> Optional.of(tap.packet(frame)
                                .map(packet ->
                                        resealed(tap, packet, packet.header().encode(Dialect.PLUMCORE)))
                                .orElse(frame)))),
                new Fault(
                        "tid-wraps-at-32-bits",
                        "UMESH-ADDR-d2",
                        "reads a TID of 2^32 + 1 as 1",
                        receivingFrames(PacketFaults::dropBit32)),
                new Fault(
                        "unicast-as-broadcast",
                        "UMESH-ADDR-d3",
                        "broadcasts what it is to send to one neighbour",
                        Specimen.acting(Actions.SEND, fields -> fields.without(Field.DTID))),
                new Fault(
                        "plain-option-ignored",
                        "UMESH-ENC-1",
                        "cannot be set to refuse plain packets",
                        configured(fields -> fields.has(Field.PLAIN) ? fields.with(Field.PLAIN, true) : fields)),
                new Fault(
                        "plain-key-exchange-gets-in",
                        "UMESH-ENC-1",
                        "makes an exception for key exchange when it refuses plain packets",
                        receiving((tap, packet) -> Optional.of(header(
                                packet,
                                header -> header.mode() == Mode.PLAIN
                                                && header.l3()
                                                        == tap.wiring.design().keyExchangeL3()
                                        ? Header.of(Mode.CRC16, header.l3(), header.dtid(), header.stid())
                                        : header)))),
                new Fault(
                        "new-tid-resets-plain-option",
                        "UMESH-ENC-1",
                        "takes plain packets again once its TID has changed",
                        takingAfterNewTid(Mode.PLAIN, Mode.CRC16)),
                new Fault(
                        "new-tid-resets-crc-option",
                        "UMESH-ENC-2",
                        "takes CRC-only packets again once its TID has changed",
                        takingAfterNewTid(Mode.CRC16, Mode.PLAIN)),
                new Fault(
                        "key-exchange-by-two-bits",
                        "UMESH-ENC-2",
                        "knows key exchange by the low bits of its number",
                        Specimen.tapped(KnowsKeyExchangeByTwoBits::new)),
                new Fault(
                        "crc-option-ignored",
                        "UMESH-ENC-2",
                        "cannot be set to refuse CRC-only packets",
                        configured(fields -> fields.with(Field.CRC, true))),
                new Fault(
                        "crc-option-blocks-key-exchange",
                        "UMESH-ENC-2",
                        "refuses key exchange with the other CRC-only packets",
                        Specimen.designed(new Design() {
                                    @Override
                                    public int keyExchangeL3() {
                                        return 14;
                                    }
                                })
                                .claiming(claims -> claims.withValue(Terms.L3_KEY_EXCHANGE, 1))),
                new Fault(
                        "crc16-low-byte-first",
                        "UMESH-ENC-d2",
                        "sends its CRC-16 with the low byte first",
                        reversingCheck(Mode.CRC16)),
                new Fault(
                        "crc32-low-byte-first",
                        "UMESH-ENC-d3",
                        "sends its CRC-32 with the low byte first",
                        reversingCheck(Mode.CRC32)),
                new Fault(
                        "mode-7-as-plain",
                        "UMESH-ENC-d5",
                        "takes a packet in mode 7 for a plain one",
                        receivingFrames((tap, frame) -> Optional.of(
                                frame.length() > 2 && (frame.at(1) & 0xb0) == 0xb0 && (frame.at(2) & 0x40) != 0
                                        ? frame.flip(1, 0x30).flip(2, 0x40)
                                        : frame))),
                new Fault(
                        "plain-by-default",
                        "UMESH-PLAIN-1",
                        "takes plain packets until it is told not to",
                        configured(fields -> Fields.of(Field.PLAIN, true).with(fields))),
                new Fault(
                        "plain-but-undeclared",
                        "UMESH-PLAIN-1",
                        "takes plain packets by default, and does not declare mode 0",
                        configured(fields -> Fields.of(Field.PLAIN, true).with(fields))
                                .claiming(claims -> claims.withCapability(Terms.capability(Mode.PLAIN), false))),
                new Fault(
                        "crc-by-default",
                        "UMESH-PLAIN-1",
                        "encrypts nothing until it is told to",
                        configured(fields -> Fields.of(Field.MODE, Mode.CRC16).with(fields))));
    }

    static Packet header(Packet packet, UnaryOperator<Header> change) {
        return new Packet(change.apply(packet.header()), packet.payload());
    }

    private static Packet spare(Packet packet, Bytes bits) {
        return header(packet, header -> header.withSpare(bits));
    }

    private static Header swapL3Halves(Header header) {
        int l3 = header.control().encode().length() == 1 ? header.l3() : (header.l3() & 3) << 2 | header.l3() >> 2;
        return Header.of(header.mode(), l3, header.dtid(), header.stid());
    }

    static Bytes resealed(Tap tap, Packet packet, Bytes head) {
        return tap.wiring.codec().seal(head, packet.header().mode(), packet.payload(), Key.NONE, 0);
    }

    /** Finds the five bytes of 2^32 + 1 in a packet with a CRC-16, and mends the packet as if they said 1. */
    private static Optional<Bytes> dropBit32(Tap tap, Bytes frame) {
        PacketCodec codec = tap.wiring.codec();
        Bytes overlong = codec.dialect().integer((1L << 32) + 1);
        int size = overlong.length();
        int crc = frame.length() - Mode.CRC16.checkSize();
        for (int start = 2; start + size <= crc && frame.length() <= Packet.MAX_LENGTH; start++) {
            if (frame.slice(start, start + size).equals(overlong)) {
                Bytes head = frame.slice(1, start).concat(codec.dialect().integer(1));
                return Optional.of(codec.seal(head, Mode.CRC16, frame.slice(start + size, crc), Key.NONE, 0));
            }
        }
        return Optional.of(frame);
    }

    private static Specimen reversingCheck(Mode mode) {
        return sendingFrames((tap, frame) -> {
            Bytes reversed = frame;
            if (tap.header(frame).filter(header -> header.mode() == mode).isPresent()) {
                for (int i = 0; i < mode.checkSize(); i++) {
                    reversed = reversed.with(frame.length() - 1 - i, frame.at(frame.length() - mode.checkSize() + i));
                }
            }
            return Optional.of(reversed);
        });
    }

    private static Bytes withoutSource(Tap tap, Header header) {
        Dialect dialect = tap.wiring.codec().dialect();
        Bytes whole = header.encode(dialect);
        return whole.slice(
                0, whole.length() - dialect.integer(header.stid().value()).length());
    }

    /** A packet that it misreads as one of a higher mode fails that mode's check. */
    /** Once the TID has changed, a packet in one mode gets in as if it had another. */
    private static Specimen takingAfterNewTid(Mode refused, Mode taken) {
        return receiving((tap, packet) -> Optional.of(header(
                packet,
                header -> tap.tids.size() > 1 && header.mode() == refused
                        ? Header.of(taken, header.l3(), header.dtid(), header.stid())
                        : header)));
    }

    private static final class KeepsEnc2 extends Tap {
        private boolean enc2;

        KeepsEnc2(Wiring wiring) {
            super(wiring);
        }

        @Override
        void received(Bytes frame) {
            Optional<Header> extended =
                    header(frame).filter(header -> header.control().encode().length() > 1);
            extended.ifPresent(header -> enc2 = header.mode().number() > 3);
            if (extended.isPresent() || !enc2) {
                super.received(frame);
            }
        }
    }

    /** Shows the stack such packets as key exchange, and reports them under their own number. */
    private static final class KnowsKeyExchangeByTwoBits extends Tap {
        private int l3;

        KnowsKeyExchangeByTwoBits(Wiring wiring) {
            super(wiring);
        }

        @Override
        void received(Bytes frame) {
            int keyExchange = wiring.design().keyExchangeL3();
            l3 = header(frame).map(Header::l3).orElse(0);
            super.received(packet(frame)
                    .filter(packet -> (l3 & 3) == keyExchange)
                    .map(packet -> PacketFaults.header(
                            packet, header -> Header.of(header.mode(), keyExchange, header.dtid(), header.stid())))
                    .flatMap(this::encode)
                    .orElse(frame));
        }

        @Override
        void reported(String event, Fields fields) {
            super.reported(event, event.equals(Events.DELIVER) ? fields.with(Field.L3, l3) : fields);
        }
    }
}
