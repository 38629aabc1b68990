package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.tapped;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;

/** Defects in ciphers, keys and counters. */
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
                        "bad-tag-moves-counter",
                        "UMESH-ENC-d7",
                        "moves its counter before it checks the tag",
                        tapped(CountsForgeries::new)),
                new Fault(
                        "one-key-for-all",
                        "UMESH-ENC-d8",
                        "uses the newest key for every neighbour",
                        KeyFaults.aliasing((installed, other) -> installed.use() == other.use())),
                new Fault(
                        "zero-key-for-strangers",
                        "UMESH-ENC-d8",
                        "tries a key of zeros for a neighbour that has none",
                        tapped(wiring -> new KeyedTap(wiring) {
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
                        tapped(wiring -> new KeyedTap(wiring) {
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
                        "aes-in-the-clear",
                        "UMESH-ENC-d11",
                        "authenticates the data of modes 3 and 6, but does not encrypt it",
                        tapped(SkipsAes::new)),
                new Fault(
                        "aes-counter-stands-still",
                        "UMESH-ENC-d11",
                        "has one keystream for all packets in modes 3 and 6",
                        rewinding((header, frame) -> header.mode().family() == Mode.Family.AES)),
                new Fault(
                        "one-byte-aes-counter",
                        "UMESH-ENC-d11",
                        "counts its AES packets in one byte",
                        rewindingAfter256(Mode.Family.AES)),
                new Fault(
                        "one-byte-chacha-counter",
                        "UMESH-ENC-d11",
                        "counts its ChaCha20 packets in one byte",
                        rewindingAfter256(Mode.Family.CHACHA)),
                new Fault(
                        "keeps-first-key",
                        "UMESH-ENC-d12",
                        "ignores a key where it already has one",
                        tapped(wiring -> new KeyedTap(wiring) {
                            @Override
                            void acted(String action, Fields fields) {
                                if (!action.equals(Actions.INSTALL_KEY) || !keys.containsKey(Formats.keySlot(fields))) {
                                    super.acted(action, fields);
                                }
                            }
                        })),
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
                        rewinding((header, frame) -> true)),
                new Fault(
                        "broadcast-counter-stands-still",
                        "UMESH-CHACHA-d3",
                        "starts each broadcast at counter 0",
                        rewinding((header, frame) -> header.dtid() == null)),
                new Fault(
                        "rotation-rewinds-counters",
                        "UMESH-CHACHA-d3",
                        "starts its counters anew with each TID",
                        tapped(wiring -> new KeyedTap(wiring) {
                            @Override
                            void reported(String event, Fields fields) {
                                if (event.equals(Events.TID)) {
                                    keys.keySet().forEach(this::rewind);
                                }
                                super.reported(event, fields);
                            }
                        })),
                new Fault(
                        "empty-packet-not-counted",
                        "UMESH-CHACHA-d4",
                        "does not move its counter for a first packet that has no data",
                        rewinding((header, frame) -> frame.length()
                                == 1
                                        + header.encode(Dialect.DRAFT).length()
                                        + header.mode().checkSize())),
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

    /** Starts a key's counter anew after each packet of some kind that it sends. */
    static Specimen rewinding(BiPredicate<Header, Bytes> after) {
        return tapped(wiring -> new KeyedTap(wiring) {
            @Override
            void sent(Bytes frame) {
                super.sent(frame);
                header(frame)
                        .filter(header -> after.test(header, frame))
                        .map(header -> KeySlot.outgoing(header.dtid()))
                        .ifPresent(this::rewind);
            }
        });
    }

    private static Specimen rewindingAfter256(Mode.Family cipher) {
        return tapped(wiring -> new KeyedTap(wiring) {
            private int packets;

            @Override
            void sent(Bytes frame) {
                super.sent(frame);
                if (header(frame)
                                .filter(header -> header.mode().family() == cipher)
                                .isPresent()
                        && ++packets % 256 == 0) {
                    keys.keySet().forEach(this::rewind);
                }
            }
        });
    }

    /** After each packet that the stack refused, gives it a sound one, unseen, to use up that counter. */
    private static final class CountsForgeries extends KeyedTap {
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

    /** Gives the stack data that is already under the coming keystream, which its own encryption then takes off. */
    private static final class SkipsAes extends KeyedTap {
        private final Map<KeySlot, Long> packets = new HashMap<>();

        SkipsAes(Wiring wiring) {
            super(wiring);
        }

        @Override
        void acted(String action, Fields fields) {
            if (!action.equals(Actions.SEND)
                    || !fields.has(Field.MODE)
                    || Formats.mode(fields).family() != Mode.Family.AES) {
                super.acted(action, fields);
                return;
            }
            Mode mode = Formats.mode(fields);
            KeySlot slot = KeySlot.outgoing(fields.has(Field.DTID) ? Formats.tid(fields, Field.DTID) : null);
            long counter = packets.merge(slot, 1L, Long::sum) - 1;
            Bytes crypted =
                    wiring.codec().encrypt(mode, fields.bytes(Field.DATA), keys.getOrDefault(slot, Key.NONE), counter);
            super.acted(
                    action,
                    fields.with(
                            Field.DATA, crypted.from(wiring.codec().dialect().counterSize(mode))));
        }
    }
}
