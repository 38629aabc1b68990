package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.configured;
import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;
import static dev.meshcert.umesh.faults.DeviceRecipe.receivingFrames;
import static dev.meshcert.umesh.faults.DeviceRecipe.sendingFrames;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** Defects in "Encryption and authentication modes": the options, the CRCs and the tags. */
final class ModeFaults {
    private ModeFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "plain-option-ignored",
                        "UMESH-ENC-1",
                        "cannot be set to refuse plain packets",
                        configured(fields -> fields.has(Field.PLAIN) ? fields.with(Field.PLAIN, true) : fields)),
                new Fault(
                        "plain-key-exchange-gets-in",
                        "UMESH-ENC-1",
                        "makes an exception for key exchange when it refuses plain packets",
                        receiving((tamper, packet) -> Optional.of(SharedFlaws.withHeader(
                                packet,
                                header -> header.mode() == Mode.PLAIN
                                                && header.l3() == tamper.parts().keyExchangeL3()
                                        ? Header.of(Mode.CRC16, header.l3(), header.dtid(), header.stid())
                                        : header)))),
                new Fault(
                        "new-tid-resets-plain-option",
                        "UMESH-ENC-1",
                        "takes plain packets again once its TID has changed",
                        takingAfterNewTid(Mode.PLAIN, Mode.CRC16)),
                new Fault(
                        "plain-option-unsupported",
                        "UMESH-ENC-1",
                        "answers that it cannot be set to refuse plain packets",
                        DeviceRecipe.configured(fields -> {
                            if (fields.number(Field.PLAIN, 1) == 0) {
                                throw new UnsupportedException("it has no such option");
                            }
                            return fields;
                        })),
                new Fault(
                        "new-tid-resets-crc-option",
                        "UMESH-ENC-2",
                        "takes CRC-only packets again once its TID has changed",
                        takingAfterNewTid(Mode.CRC16, Mode.PLAIN)),
                new Fault(
                        "key-exchange-by-two-bits",
                        "UMESH-ENC-2",
                        "knows key exchange by the low bits of its number",
                        DeviceRecipe.tampered(KnowsKeyExchangeByTwoBits::new)),
                new Fault(
                        "crc-option-ignored",
                        "UMESH-ENC-2",
                        "cannot be set to refuse CRC-only packets",
                        configured(fields -> fields.with(Field.CRC, true))),
                new Fault(
                        "crc-option-blocks-key-exchange",
                        "UMESH-ENC-2",
                        "refuses key exchange with the other CRC-only packets",
                        DeviceRecipe.designed(new Parts() {
                                    @Override
                                    public int keyExchangeL3() {
                                        return 14;
                                    }
                                })
                                .claiming(claims -> claims.withValue(Terms.L3_KEY_EXCHANGE, 1))),
                new Fault(
                        "long-tag-in-mode-2",
                        "UMESH-ENC-d1",
                        "sends four bytes of tag in mode 2",
                        SharedFlaws.changingMode(
                                Mode.CHACHA_TAG2,
                                frame -> frame.length() + 1 > Packet.MAX_LENGTH
                                        ? frame
                                        : PacketCodec.withLength(frame.from(1).concat(Bytes.zeros(2))))),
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
                        "other-hmac",
                        "UMESH-ENC-d4",
                        "computes the tag of mode 6 over other bytes",
                        SharedFlaws.changingMode(Mode.AES_TAG4, SharedFlaws::otherTag)),
                new Fault(
                        "mode-7-as-plain",
                        "UMESH-ENC-d5",
                        "takes a packet in mode 7 for a plain one",
                        receivingFrames((tamper, frame) -> Optional.of(
                                frame.length() > 2 && (frame.at(1) & 0xb0) == 0xb0 && (frame.at(2) & 0x40) != 0
                                        ? frame.flip(1, 0x30).flip(2, 0x40)
                                        : frame))),
                new Fault(
                        "short-crc-comparison",
                        "UMESH-ENC-d6",
                        "does not compare the last byte of a CRC-32",
                        ignoringByte(Mode.CRC32, 1)),
                new Fault(
                        "short-tag-comparison",
                        "UMESH-ENC-d6",
                        "does not compare the last byte of a mode 6 tag",
                        ignoringByte(Mode.AES_TAG4, 1)),
                new Fault(
                        "tag-byte-skipped",
                        "UMESH-ENC-d6",
                        "does not compare the third byte of a mode 5 tag",
                        ignoringByte(Mode.CHACHA_TAG4, 2)),
                new Fault(
                        "differences-cancel",
                        "UMESH-ENC-d6",
                        "folds the differences of a mode 6 tag with XOR",
                        lax(
                                Mode.AES_TAG4,
                                (frame, change) ->
                                        frame.flip(frame.length() - 1, change).flip(frame.length() - 4, change))),
                new Fault(
                        "lax-in-undeclared-mode",
                        "UMESH-ENC-d6",
                        "checks part of a CRC-32, and does not declare mode 4",
                        ignoringByte(Mode.CRC32, 1)
                                .claiming(claims -> claims.withCapability(Terms.capability(Mode.CRC32), false))),
                new Fault(
                        "empty-packets-unchecked",
                        "UMESH-ENC-d6",
                        "does not check the CRC of a packet without data",
                        unchecked(packet -> packet.body().length() == Mode.CRC16.checkSize())),
                new Fault(
                        "key-exchange-unchecked",
                        "UMESH-ENC-d6",
                        "does not check the CRC of key exchange",
                        unchecked(packet -> packet.header().l3() == new Parts().keyExchangeL3())),
                new Fault(
                        "crc-0-unchecked",
                        "UMESH-ENC-d6",
                        "takes a CRC of 0 to mean that none was computed",
                        unchecked(packet ->
                                packet.body().from(packet.body().length() - 2).equals(Bytes.zeros(2)))),
                new Fault(
                        "check-compared-as-text",
                        "UMESH-ENC-d6",
                        "stops comparing a CRC at a zero byte, as strncmp does",
                        DeviceRecipe.receivingFrames((tamper, frame) -> Optional.of(withRightCheck(tamper, frame)
                                .filter(sound -> sound.at(sound.length() - 2) == 0 && frame.at(frame.length() - 2) == 0)
                                .orElse(frame)))),
                new Fault(
                        "long-packets-unchecked",
                        "UMESH-ENC-d6",
                        "does not check the CRC of a packet over 127 bytes",
                        unchecked(packet -> packet.body().length() > 127)),
                new Fault(
                        "previous-tid-unchecked",
                        "UMESH-ENC-d6",
                        "does not check the CRC of a packet to its previous TID",
                        DeviceRecipe.receivingFrames((tamper, frame) -> Optional.of(tamper.header(frame)
                                .filter(header -> tamper.isPreviousTid(header.dtid()))
                                .flatMap(any -> withRightCheck(tamper, frame))
                                .orElse(frame)))));
    }

    private static DeviceRecipe ignoringByte(Mode mode, int fromEnd) {
        return lax(mode, (frame, change) -> frame.flip(frame.length() - fromEnd, change));
    }

    /** Offers the stack a frame under each of 256 changes, of which it takes the one that is right. */
    private static DeviceRecipe lax(Mode mode, BiFunction<Bytes, Integer, Bytes> changed) {
        return DeviceRecipe.tampered(() -> new PacketTamper() {
            @Override
            protected void received(Bytes frame) {
                boolean lax =
                        header(frame).filter(header -> header.mode() == mode).isPresent();
                for (int change = 0; change < (lax ? 256 : 1); change++) {
                    super.received(change == 0 ? frame : changed.apply(frame, change));
                }
            }
        });
    }

    /** Mends the CRC-16 of some packets before the stack sees it. */
    private static DeviceRecipe unchecked(Predicate<SealedPacket> which) {
        return DeviceRecipe.receivingFrames((tamper, frame) -> Optional.of(tamper.sealed(frame)
                .filter(which)
                .flatMap(any -> withRightCheck(tamper, frame))
                .orElse(frame)));
    }

    /** A packet in mode 1 with the CRC that it should have. */
    private static Optional<Bytes> withRightCheck(PacketTamper tamper, Bytes frame) {
        int crc = Mode.CRC16.checkSize();
        return tamper.sealed(frame)
                .filter(packet ->
                        packet.header().mode() == Mode.CRC16 && packet.body().length() >= crc)
                .flatMap(packet -> tamper.encode(new Packet(
                        packet.header(), packet.body().slice(0, packet.body().length() - crc))));
    }

    private static DeviceRecipe reversingCheck(Mode mode) {
        return sendingFrames((tamper, frame) -> {
            Bytes reversed = frame;
            if (tamper.header(frame).filter(header -> header.mode() == mode).isPresent()) {
                for (int i = 0; i < mode.checkSize(); i++) {
                    reversed = reversed.with(frame.length() - 1 - i, frame.at(frame.length() - mode.checkSize() + i));
                }
            }
            return Optional.of(reversed);
        });
    }

    /** Once the TID has changed, a packet in one mode gets in as if it had another. */
    private static DeviceRecipe takingAfterNewTid(Mode refused, Mode taken) {
        return receiving((tamper, packet) -> Optional.of(SharedFlaws.withHeader(
                packet,
                header -> tamper.tids.size() > 1 && header.mode() == refused
                        ? Header.of(taken, header.l3(), header.dtid(), header.stid())
                        : header)));
    }

    /** Shows the stack such packets as key exchange, and reports them under their own number. */
    private static final class KnowsKeyExchangeByTwoBits extends PacketTamper {
        private int l3;

        @Override
        protected void received(Bytes frame) {
            int keyExchange = parts().keyExchangeL3();
            l3 = header(frame).map(Header::l3).orElse(0);
            super.received(packet(frame)
                    .filter(packet -> (l3 & 3) == keyExchange)
                    .map(packet -> SharedFlaws.withHeader(
                            packet, header -> Header.of(header.mode(), keyExchange, header.dtid(), header.stid())))
                    .flatMap(this::encode)
                    .orElse(frame));
        }

        @Override
        protected void reported(String event, Fields fields) {
            super.reported(event, event.equals(Events.DELIVER) ? fields.with(Field.L3, l3) : fields);
        }
    }
}
