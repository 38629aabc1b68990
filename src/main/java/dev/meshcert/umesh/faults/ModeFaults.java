package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.configured;
import static dev.meshcert.umesh.faults.Tampers.receiving;
import static dev.meshcert.umesh.faults.Tampers.receivingBytes;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** Defects in "Encryption and authentication modes": the options, the CRCs and the tags. */
final class ModeFaults {
    private ModeFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-ENC-1");
        faults.add("plain-option-ignored", "cannot be set to refuse plain packets")
                .as(configured(fields -> fields.has(Field.PLAIN) ? fields.with(Field.PLAIN, true) : fields));
        faults.add("plain-key-exchange-gets-in", "makes an exception for key exchange when it refuses plain packets")
                .as(takingAs(Mode.CRC16, packet -> packet.mode() == Mode.PLAIN && packet.isKeyExchange()));
        faults.add("new-tid-resets-plain-option", "takes plain packets again once its TID has changed")
                .as(takingAs(
                        Mode.CRC16,
                        packet -> packet.mode() == Mode.PLAIN
                                && packet.device().tids.size() > 1));
        faults.add("plain-option-unsupported", "answers that it cannot be set to refuse plain packets")
                .as(configured(fields -> {
                    if (fields.number(Field.PLAIN, 1) == 0) {
                        throw new UnsupportedException("it has no such option");
                    }
                    return fields;
                }));

        faults.breaking("UMESH-ENC-2");
        faults.add("new-tid-resets-crc-option", "takes CRC-only packets again once its TID has changed")
                .as(takingAs(
                        Mode.PLAIN,
                        packet -> packet.mode() == Mode.CRC16
                                && packet.device().tids.size() > 1));
        faults.add("key-exchange-by-two-bits", "knows key exchange by the low bits of its number")
                .as(tampered(() -> new UmeshTamper() {
                    private int l3;

                    @Override
                    protected void received(TamperedPacket packet) {
                        l3 = packet.header().l3();
                        int keyExchange = parts().keyExchangeL3();
                        super.received(
                                (l3 & 3) == keyExchange ? packet.relabelled(packet.mode(), keyExchange) : packet);
                    }

                    @Override
                    protected void reported(String event, Fields fields) {
                        super.reported(event, event.equals(Events.DELIVER) ? fields.with(Field.L3, l3) : fields);
                    }
                }));
        faults.add("crc-option-ignored", "cannot be set to refuse CRC-only packets")
                .as(configured(fields -> fields.with(Field.CRC, true)));
        faults.add("crc-option-blocks-key-exchange", "refuses key exchange with the other CRC-only packets")
                .as(DeviceRecipe.SOUND
                        .claiming(claims -> claims.withValue(Terms.L3_KEY_EXCHANGE, 1))
                        .builtOf(new Parts() {
                            @Override
                            public int keyExchangeL3() {
                                return 14;
                            }
                        }));

        faults.breaking("UMESH-ENC-d1");
        faults.add("long-tag-in-mode-2", "sends four bytes of tag in mode 2")
                .as(sending(
                        packet -> packet.mode() == Mode.CHACHA_TAG2
                                && packet.bytes().length() < Packet.MAX_LENGTH,
                        packet -> packet.withBytes(
                                PacketCodec.withLength(packet.bytes().from(1).concat(Bytes.zeros(2))))));

        faults.breaking("UMESH-ENC-d2");
        faults.add("crc16-low-byte-first", "sends its CRC-16 with the low byte first")
                .as(sending(packet -> packet.mode() == Mode.CRC16, ModeFaults::withReversedCheck));

        faults.breaking("UMESH-ENC-d3");
        faults.add("crc32-low-byte-first", "sends its CRC-32 with the low byte first")
                .as(sending(packet -> packet.mode() == Mode.CRC32, ModeFaults::withReversedCheck));

        faults.breaking("UMESH-ENC-d4");
        faults.add("other-hmac", "computes the tag of mode 6 over other bytes")
                .as(sending(packet -> packet.mode() == Mode.AES_TAG4, packet -> packet.flipping(1, 0x5a)));

        faults.breaking("UMESH-ENC-d5");
        faults.add("mode-7-as-plain", "takes a packet in mode 7 for a plain one")
                .as(receivingBytes(
                        frame -> frame.length() > 2 && (frame.at(1) & 0xb0) == 0xb0 && (frame.at(2) & 0x40) != 0
                                ? frame.flip(1, 0x30).flip(2, 0x40)
                                : frame));

        faults.breaking("UMESH-ENC-d6");
        faults.add("short-crc-comparison", "does not compare the last byte of a CRC-32")
                .as(lax(Mode.CRC32, (packet, bits) -> packet.flipping(1, bits)));
        faults.add("short-tag-comparison", "does not compare the last byte of a mode 6 tag")
                .as(lax(Mode.AES_TAG4, (packet, bits) -> packet.flipping(1, bits)));
        faults.add("tag-byte-skipped", "does not compare the third byte of a mode 5 tag")
                .as(lax(Mode.CHACHA_TAG4, (packet, bits) -> packet.flipping(2, bits)));
        faults.add("differences-cancel", "folds the differences of a mode 6 tag with XOR")
                .as(lax(
                        Mode.AES_TAG4,
                        (packet, bits) -> packet.flipping(1, bits).flipping(4, bits)));
        faults.add("lax-in-undeclared-mode", "checks part of a CRC-32, and does not declare mode 4")
                .as(lax(Mode.CRC32, (packet, bits) -> packet.flipping(1, bits))
                        .claiming(claims -> claims.withCapability(Terms.capability(Mode.CRC32), false)));
        faults.add("empty-packets-unchecked", "does not check the CRC of a packet without data")
                .as(unchecked(packet -> packet.body().length() == 2));
        faults.add("key-exchange-unchecked", "does not check the CRC of key exchange")
                .as(unchecked(TamperedPacket::isKeyExchange));
        faults.add("crc-0-unchecked", "takes a CRC of 0 to mean that none was computed")
                .as(unchecked(packet -> crc(packet).equals(Bytes.zeros(2))));
        faults.add("check-compared-as-text", "stops comparing a CRC at a zero byte, as strncmp does")
                .as(unchecked(packet ->
                        crc(packet).at(0) == 0 && crc(withRightCrc(packet)).at(0) == 0));
        faults.add("long-packets-unchecked", "does not check the CRC of a packet over 127 bytes")
                .as(unchecked(packet -> packet.body().length() > 127));
        faults.add("previous-tid-unchecked", "does not check the CRC of a packet to its previous TID")
                .as(unchecked(TamperedPacket::isForPreviousTid));
    }

    private static DeviceRecipe takingAs(Mode mode, Predicate<TamperedPacket> which) {
        return receiving(
                which, packet -> packet.relabelled(mode, packet.header().l3()));
    }

    /** Offers the stack a packet under each of 256 changes, of which it takes the one that is right. */
    private static DeviceRecipe lax(Mode mode, BiFunction<TamperedPacket, Integer, TamperedPacket> change) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void received(TamperedPacket packet) {
                super.received(packet);
                for (int bits = 1;
                        bits < 256 && packet.mode() == mode && packet.body().length() >= 4;
                        bits++) {
                    super.received(change.apply(packet, bits));
                }
            }
        });
    }

    private static DeviceRecipe unchecked(Predicate<TamperedPacket> which) {
        return receiving(
                packet -> packet.mode() == Mode.CRC16 && packet.body().length() >= 2 && which.test(packet),
                ModeFaults::withRightCrc);
    }

    private static Bytes crc(TamperedPacket packet) {
        return packet.body().from(packet.body().length() - 2);
    }

    private static TamperedPacket withRightCrc(TamperedPacket packet) {
        Bytes data = packet.body().slice(0, packet.body().length() - 2);
        return packet.withBytes(packet.device().codec().encode(new Packet(packet.header(), data), Key.NONE, 0));
    }

    private static TamperedPacket withReversedCheck(TamperedPacket packet) {
        Bytes frame = packet.bytes();
        int size = packet.mode().checkSize();
        for (int i = 1; i <= size; i++) {
            frame = frame.with(frame.length() - i, packet.bytes().at(frame.length() - 1 - size + i));
        }
        return packet.withBytes(frame);
    }
}
