package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** Defects in checking a CRC or tag, and in trusting one. */
public final class CheckFaults {
    private CheckFaults() {}

    public static List<Fault> all() {
        return List.of(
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
                        unchecked(packet -> packet.header().l3() == new Design().keyExchangeL3())),
                new Fault(
                        "crc-0-unchecked",
                        "UMESH-ENC-d6",
                        "takes a CRC of 0 to mean that none was computed",
                        unchecked(packet ->
                                packet.body().from(packet.body().length() - 2).equals(Bytes.zeros(2)))),
                new Fault(
                        "tag-in-place-of-tid",
                        "UMESH-ACCEPT-d4",
                        "takes a packet for another node if its tag is right",
                        Specimen.tapped(TrustsTag::new)),
                new Fault(
                        "check-compared-as-text",
                        "UMESH-ENC-d6",
                        "stops comparing a CRC at a zero byte, as strncmp does",
                        Specimen.receivingFrames((tap, frame) -> Optional.of(mended(tap, frame)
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
                        Specimen.receivingFrames((tap, frame) -> Optional.of(tap.header(frame)
                                .filter(header -> tap.isPreviousTid(header.dtid()))
                                .flatMap(any -> mended(tap, frame))
                                .orElse(frame)))),
                new Fault(
                        "empty-mode-6-dropped",
                        "UMESH-L2-d3",
                        "drops a packet in mode 6 that has no data",
                        Specimen.receivingFrames((tap, frame) -> Optional.of(frame)
                                .filter(any -> tap.sealed(frame)
                                        .filter(packet -> packet.header().mode() == Mode.AES_TAG4
                                                && packet.body().length() == 6)
                                        .isEmpty()))));
    }

    private static Specimen ignoringByte(Mode mode, int fromEnd) {
        return lax(mode, (frame, change) -> frame.flip(frame.length() - fromEnd, change));
    }

    /** Offers the stack a frame under each of 256 changes, of which it takes the one that is right. */
    private static Specimen lax(Mode mode, BiFunction<Bytes, Integer, Bytes> changed) {
        return Specimen.tapped(wiring -> new Tap(wiring) {
            @Override
            void received(Bytes frame) {
                boolean lax =
                        header(frame).filter(header -> header.mode() == mode).isPresent();
                for (int change = 0; change < (lax ? 256 : 1); change++) {
                    super.received(change == 0 ? frame : changed.apply(frame, change));
                }
            }
        });
    }

    /** Mends the CRC-16 of some packets before the stack sees it. */
    private static Specimen unchecked(Predicate<SealedPacket> which) {
        return Specimen.receivingFrames((tap, frame) -> Optional.of(tap.sealed(frame)
                .filter(which)
                .flatMap(any -> mended(tap, frame))
                .orElse(frame)));
    }

    /** A packet in mode 1 with the CRC that it should have. */
    private static Optional<Bytes> mended(Tap tap, Bytes frame) {
        int crc = Mode.CRC16.checkSize();
        return tap.sealed(frame)
                .filter(packet ->
                        packet.header().mode() == Mode.CRC16 && packet.body().length() >= crc)
                .flatMap(packet -> tap.encode(new Packet(
                        packet.header(), packet.body().slice(0, packet.body().length() - crc))));
    }

    /** Seals a key's first packet anew, with the device as its destination. */
    private static final class TrustsTag extends KeyedTap {
        TrustsTag(Wiring wiring) {
            super(wiring);
        }

        @Override
        void received(Bytes frame) {
            super.received(header(frame)
                    .filter(header -> header.mode().keyed() && header.dtid() != null)
                    .flatMap(header -> redirected(frame, header))
                    .orElse(frame));
        }

        private Optional<Bytes> redirected(Bytes frame, Header header) {
            Key key = keys.getOrDefault(KeySlot.incoming(header), Key.NONE);
            try {
                Bytes data =
                        wiring.codec().open(wiring.codec().parse(frame), key, 0).payload();
                return Optional.of(new Packet(new Header(header.control(), tid(), header.stid()), data))
                        .filter(packet -> !packet.header().equals(header)
                                && wiring.codec().length(packet) <= Packet.MAX_LENGTH)
                        .map(packet -> wiring.codec().encode(packet, key, 0));
            } catch (MalformedException e) {
                return Optional.empty();
            }
        }
    }
}
