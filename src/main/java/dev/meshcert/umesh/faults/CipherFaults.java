package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.tapped;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Defects in checks, keys and counters. */
public final class CipherFaults {
    private CipherFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "long-tag-in-mode-2",
                        "UMESH-ENC-d1",
                        "sends four bytes of tag in mode 2",
                        changingMode(
                                Mode.CHACHA_TAG2,
                                frame -> frame.length() + 1 > Packet.MAX_LENGTH
                                        ? frame
                                        : PacketCodec.withLength(frame.from(1).concat(Bytes.zeros(2))))),
                new Fault(
                        "other-hmac",
                        "UMESH-ENC-d4",
                        "computes the tag of mode 6 over other bytes",
                        changingMode(Mode.AES_TAG4, CipherFaults::otherTag)),
                new Fault(
                        "short-crc-comparison",
                        "UMESH-ENC-d6",
                        "does not compare the last byte of a CRC-32",
                        ignoringLastByte(Mode.CRC32)),
                new Fault(
                        "short-tag-comparison",
                        "UMESH-ENC-d6",
                        "does not compare the last byte of a mode 6 tag",
                        ignoringLastByte(Mode.AES_TAG4)),
                new Fault(
                        "bad-tag-moves-counter",
                        "UMESH-ENC-d7",
                        "moves its counter before it checks the tag",
                        tapped(CountsForgeries::new)),
                new Fault(
                        "one-key-for-all",
                        "UMESH-ENC-d8",
                        "uses the newest key for every neighbour",
                        tapped(wiring -> new Keyed(wiring) {
                            @Override
                            void acted(String action, Fields fields) {
                                super.acted(action, fields);
                                if (action.equals(Actions.INSTALL_KEY)) {
                                    keys.keySet().stream()
                                            .filter(slot -> slot.use()
                                                    == Formats.keySlot(fields).use())
                                            .forEach(slot -> install(slot, Formats.key(fields)));
                                }
                            }
                        })),
                new Fault(
                        "zero-key-for-strangers",
                        "UMESH-ENC-d8",
                        "tries a key of zeros for a neighbour that has none",
                        tapped(wiring -> new Keyed(wiring) {
                            @Override
                            void received(Bytes frame) {
                                header(frame)
                                        .map(KeySlot::incoming)
                                        .filter(slot -> !keys.containsKey(slot))
                                        .ifPresent(slot -> install(slot, Key.NONE));
                                super.received(frame);
                            }
                        })),
                new Fault(
                        "takes-replays",
                        "UMESH-ENC-d9",
                        "searches for the counter from 0 for each packet",
                        tapped(wiring -> new Keyed(wiring) {
                            @Override
                            void received(Bytes frame) {
                                header(frame).map(KeySlot::incoming).ifPresent(this::rewind);
                                super.received(frame);
                            }
                        })),
                new Fault(
                        "rename-forgets-keys",
                        "UMESH-ENC-d10",
                        "does not move a neighbour's keys to its new TID",
                        Specimen.acting(
                                Actions.NEIGHBOUR_RENAMED, fields -> fields.with(Field.TO, fields.text(Field.TID)))),
                new Fault(
                        "nonce-ignored",
                        "UMESH-CHACHA-d1",
                        "uses a nonce of zeros",
                        Specimen.acting(Actions.INSTALL_KEY, fields -> fields.with(Field.NONCE, Key.NONE.nonce()))),
                new Fault(
                        "counter-0-delivers-zeros",
                        "UMESH-CHACHA-d2",
                        "authenticates a packet with counter 0 and delivers zeros",
                        tapped(DeliversZerosFirst::new)),
                new Fault(
                        "counter-stands-still",
                        "UMESH-CHACHA-d3",
                        "starts each packet at counter 0",
                        tapped(wiring -> new Keyed(wiring) {
                            @Override
                            void sent(Bytes frame) {
                                super.sent(frame);
                                header(frame)
                                        .map(header -> KeySlot.outgoing(header.dtid()))
                                        .ifPresent(this::rewind);
                            }
                        })),
                new Fault(
                        "rotation-rewinds-counters",
                        "UMESH-CHACHA-d3",
                        "starts its counters anew with each TID",
                        tapped(wiring -> new Keyed(wiring) {
                            @Override
                            void reported(String event, Fields fields) {
                                if (event.equals(Events.TID)) {
                                    keys.keySet().forEach(this::rewind);
                                }
                                super.reported(event, fields);
                            }
                        })),
                new Fault(
                        "other-poly1305-input",
                        "UMESH-CHACHA-d4",
                        "computes the tag of mode 5 over other bytes",
                        changingMode(Mode.CHACHA_TAG4, CipherFaults::otherTag)));
    }

    private static Bytes otherTag(Bytes frame) {
        return frame.flip(frame.length() - 1, 0x5a);
    }

    private static Specimen changingMode(Mode mode, UnaryOperator<Bytes> change) {
        return Specimen.sendingFrames((tap, frame) -> Optional.of(
                tap.header(frame).filter(header -> header.mode() == mode).isPresent() ? change.apply(frame) : frame));
    }

    /** Offers the stack every value of the last byte, of which it takes the one that is right. */
    private static Specimen ignoringLastByte(Mode mode) {
        return tapped(wiring -> new Tap(wiring) {
            @Override
            void received(Bytes frame) {
                boolean lax =
                        header(frame).filter(header -> header.mode() == mode).isPresent();
                for (int change = 0; change < (lax ? 256 : 1); change++) {
                    super.received(change == 0 ? frame : frame.flip(frame.length() - 1, change));
                }
            }
        });
    }

    /** A tap that notes the keys that the host installs. */
    private static class Keyed extends Tap {
        final Map<KeySlot, Key> keys = new LinkedHashMap<>();

        Keyed(Wiring wiring) {
            super(wiring);
        }

        @Override
        void acted(String action, Fields fields) {
            super.acted(action, fields);
            if (action.equals(Actions.INSTALL_KEY)) {
                keys.put(Formats.keySlot(fields), Formats.key(fields));
            }
        }

        final void install(KeySlot slot, Key key) {
            super.acted(Actions.INSTALL_KEY, Formats.installation(slot, key));
        }

        /** Installing a key again sets its counter back to 0. */
        final void rewind(KeySlot slot) {
            Optional.ofNullable(keys.get(slot)).ifPresent(key -> install(slot, key));
        }
    }

    /** After each packet that the stack refused, gives it a sound one, unseen, to use up that counter. */
    private static final class CountsForgeries extends Keyed {
        private long accepted;
        private boolean hidden;

        CountsForgeries(Wiring wiring) {
            super(wiring);
        }

        @Override
        void received(Bytes frame) {
            long before = accepted;
            super.received(frame);
            header(frame)
                    .filter(header -> accepted == before && header.mode().keyed())
                    .ifPresent(header -> {
                        Key key = keys.getOrDefault(KeySlot.incoming(header), Key.NONE);
                        hidden = true;
                        super.received(wiring.codec().encode(new Packet(header, Bytes.EMPTY), key, accepted));
                        hidden = false;
                    });
        }

        @Override
        void reported(String event, Fields fields) {
            accepted += event.equals(Events.DELIVER) ? 1 : 0;
            if (!hidden) {
                super.reported(event, fields);
            }
        }
    }

    /** The first ChaCha20 packet under each key is the one with counter 0. */
    private static final class DeliversZerosFirst extends Tap {
        private final Set<KeySlot> used = new HashSet<>();
        private boolean first;

        DeliversZerosFirst(Wiring wiring) {
            super(wiring);
        }

        @Override
        void received(Bytes frame) {
            first = header(frame)
                    .filter(header ->
                            header.mode().family() == Mode.Family.CHACHA && used.add(KeySlot.incoming(header)))
                    .isPresent();
            super.received(frame);
        }

        @Override
        void reported(String event, Fields fields) {
            boolean wiped = first && event.equals(Events.DELIVER);
            super.reported(
                    event,
                    wiped
                            ? fields.with(
                                    Field.DATA,
                                    Bytes.zeros(fields.bytes(Field.DATA).length()))
                            : fields);
        }
    }
}
