package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.tampered;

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
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Defects in "Encryption and authentication modes": keys and their counters. */
final class ModeKeyFaults {
    private ModeKeyFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "bad-tag-moves-counter",
                        "UMESH-ENC-d7",
                        "moves its counter before it checks the tag",
                        tampered(CountsForgeries::new)),
                new Fault(
                        "bad-tag-rewinds-counter",
                        "UMESH-ENC-d7",
                        "searches from counter 0 again after a wrong tag",
                        DeviceRecipe.tampered(() -> new KeyedTamper() {
                            private boolean delivered;

                            @Override
                            protected void received(Bytes frame) {
                                delivered = false;
                                super.received(frame);
                                header(frame)
                                        .filter(any -> !delivered)
                                        .map(KeySlot::incoming)
                                        .ifPresent(this::rewind);
                            }

                            @Override
                            protected void reported(String event, Fields fields) {
                                delivered = true;
                                super.reported(event, fields);
                            }
                        })),
                new Fault(
                        "one-key-for-all",
                        "UMESH-ENC-d8",
                        "uses the newest key for every neighbour",
                        aliasing((installed, other) -> installed.use() == other.use())),
                new Fault(
                        "zero-key-for-strangers",
                        "UMESH-ENC-d8",
                        "tries a key of zeros for a neighbour that has none",
                        tampered(() -> new KeyedTamper() {
                            @Override
                            protected void received(Bytes frame) {
                                header(frame)
                                        .map(KeySlot::incoming)
                                        .filter(slot -> !keys.containsKey(slot))
                                        .ifPresent(slot -> install(slot, Key.NONE));
                                super.received(frame);
                            }
                        })),
                new Fault(
                        "keys-by-16-bits-of-tid",
                        "UMESH-ENC-d8",
                        "finds a key by the low 16 bits of a TID",
                        aliasing((installed, other) -> installed.use() == other.use()
                                && low(installed.neighbour()) == low(other.neighbour()))),
                new Fault(
                        "last-key-for-strangers",
                        "UMESH-ENC-d8",
                        "tries the key that it used last for a neighbour that has none",
                        DeviceRecipe.tampered(() -> new KeyedTamper() {
                            private Key last = Key.NONE;

                            @Override
                            protected void received(Bytes frame) {
                                header(frame).map(KeySlot::incoming).ifPresent(slot -> {
                                    if (keys.containsKey(slot)) {
                                        last = keys.get(slot);
                                    } else {
                                        install(slot, last);
                                    }
                                });
                                super.received(frame);
                            }
                        })),
                new Fault(
                        "takes-replays",
                        "UMESH-ENC-d9",
                        "searches for the counter from 0 for each packet",
                        tampered(() -> new KeyedTamper() {
                            @Override
                            protected void received(Bytes frame) {
                                header(frame).map(KeySlot::incoming).ifPresent(this::rewind);
                                super.received(frame);
                            }
                        })),
                new Fault(
                        "rename-forgets-keys",
                        "UMESH-ENC-d10",
                        "does not move a neighbour's keys to its new TID",
                        DeviceRecipe.acting(
                                Actions.NEIGHBOUR_RENAMED, fields -> fields.with(Field.TO, fields.text(Field.TID)))),
                new Fault(
                        "aes-in-the-clear",
                        "UMESH-ENC-d11",
                        "authenticates the data of modes 3 and 6, but does not encrypt it",
                        tampered(SkipsAes::new)),
                new Fault(
                        "aes-counter-stands-still",
                        "UMESH-ENC-d11",
                        "has one keystream for all packets in modes 3 and 6",
                        SharedFlaws.rewinding((header, frame) -> header.mode().family() == Mode.Family.AES)),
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
                        "new-key-rewinds-all",
                        "UMESH-ENC-d11",
                        "starts all its counters anew when it gets a key",
                        rewindingOn(Actions.INSTALL_KEY)),
                new Fault(
                        "broken-link-rewinds-counters",
                        "UMESH-ENC-d11",
                        "keeps its keys when a link breaks, but starts their counters anew",
                        rewindingOn(Actions.NEIGHBOUR_LOST)),
                new Fault(
                        "rename-rewinds-counter",
                        "UMESH-ENC-d11",
                        "moves a neighbour's key to its new TID without its counter",
                        DeviceRecipe.tampered(() -> new KeyedTamper() {
                            @Override
                            protected void acted(String action, Fields fields) {
                                if (action.equals(Actions.NEIGHBOUR_RENAMED)) {
                                    rewind(KeySlot.outgoing(Formats.tid(fields, Field.TID)));
                                }
                                super.acted(action, fields);
                            }
                        })),
                new Fault(
                        "keys-stored-without-counters",
                        "UMESH-ENC-d11",
                        "keeps its keys across a power cycle, but not their counters",
                        DeviceRecipe.tampered(StoresKeys::new)),
                new Fault(
                        "rotation-rewinds-broadcasts",
                        "UMESH-ENC-d11",
                        "starts the counter of its broadcasts anew with each TID",
                        DeviceRecipe.tampered(() -> new KeyedTamper() {
                            @Override
                            protected void reported(String event, Fields fields) {
                                if (event.equals(Events.TID)) {
                                    rewind(KeySlot.outgoing(null));
                                }
                                super.reported(event, fields);
                            }
                        })),
                new Fault(
                        "counter-for-each-aes-mode",
                        "UMESH-ENC-d11",
                        "counts modes 3 and 6 apart under one key",
                        DeviceRecipe.tampered(() -> new KeyedTamper() {
                            private final Set<Mode> used = new HashSet<>();

                            @Override
                            protected void acted(String action, Fields fields) {
                                if (action.equals(Actions.SEND)
                                        && fields.has(Field.MODE)
                                        && Formats.mode(fields).family() == Mode.Family.AES
                                        && used.add(Formats.mode(fields))) {
                                    keys.keySet().forEach(this::rewind);
                                }
                                super.acted(action, fields);
                            }
                        })),
                new Fault(
                        "keeps-first-key",
                        "UMESH-ENC-d12",
                        "ignores a key where it already has one",
                        tampered(() -> new KeyedTamper() {
                            @Override
                            protected void acted(String action, Fields fields) {
                                if (!action.equals(Actions.INSTALL_KEY) || !keys.containsKey(Formats.keySlot(fields))) {
                                    super.acted(action, fields);
                                }
                            }
                        })),
                new Fault(
                        "unicast-key-opens-broadcasts",
                        "UMESH-ENC-d13",
                        "tries a neighbour's unicast key on its broadcasts",
                        opening(KeySlot.Use.BROADCAST_FROM, KeySlot.Use.FROM)),
                new Fault(
                        "own-key-opens-unicasts",
                        "UMESH-ENC-d13",
                        "takes a unicast under the key for the other direction",
                        opening(KeySlot.Use.FROM, KeySlot.Use.TO)));
    }

    private static DeviceRecipe rewindingAfter256(Mode.Family cipher) {
        return tampered(() -> new KeyedTamper() {
            private int packets;

            @Override
            protected void sent(Bytes frame) {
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
    private static final class CountsForgeries extends KeyedTamper {
        private long accepted;
        private boolean hidden;

        @Override
        protected void received(Bytes frame) {
            long before = accepted;
            super.received(frame);
            header(frame)
                    .filter(header -> accepted == before && header.mode().keyed())
                    .ifPresent(header -> {
                        Key key = keys.getOrDefault(KeySlot.incoming(header), Key.NONE);
                        hidden = true;
                        super.received(codec().encode(new Packet(header, Bytes.EMPTY), key, accepted));
                        hidden = false;
                    });
        }

        @Override
        protected void reported(String event, Fields fields) {
            accepted += event.equals(Events.DELIVER) ? 1 : 0;
            if (!hidden) {
                super.reported(event, fields);
            }
        }
    }

    /** Gives the stack data that is already under the coming keystream, which its own encryption then takes off. */
    private static final class SkipsAes extends KeyedTamper {
        private final Map<KeySlot, Long> packets = new HashMap<>();

        @Override
        protected void acted(String action, Fields fields) {
            if (!action.equals(Actions.SEND)
                    || !fields.has(Field.MODE)
                    || Formats.mode(fields).family() != Mode.Family.AES) {
                super.acted(action, fields);
                return;
            }
            Mode mode = Formats.mode(fields);
            KeySlot slot = KeySlot.outgoing(fields.has(Field.DTID) ? Formats.tid(fields, Field.DTID) : null);
            long counter = packets.merge(slot, 1L, Long::sum) - 1;
            Bytes crypted = codec().encrypt(mode, fields.bytes(Field.DATA), keys.getOrDefault(slot, Key.NONE), counter);
            super.acted(
                    action,
                    fields.with(Field.DATA, crypted.from(codec().dialect().counterSize(mode))));
        }
    }

    private static int low(@Nullable Tid tid) {
        return tid == null ? -1 : (char) tid.value();
    }

    /** A new key also lands in the slots that the node takes for the same. */
    private static DeviceRecipe aliasing(BiPredicate<KeySlot, KeySlot> same) {
        return DeviceRecipe.tampered(() -> new KeyedTamper() {
            @Override
            void installed(KeySlot slot, Key key) {
                keys.keySet().stream().filter(other -> same.test(slot, other)).forEach(other -> install(other, key));
            }
        });
    }

    /** Turns to a neighbour's key of another use when that one opens a packet. */
    private static DeviceRecipe opening(KeySlot.Use due, KeySlot.Use tried) {
        return DeviceRecipe.tampered(() -> new KeyedTamper() {
            @Override
            protected void received(Bytes frame) {
                sealed(frame).ifPresent(packet -> {
                    KeySlot slot = KeySlot.incoming(packet.header());
                    Key other = keys.get(new KeySlot(tried, slot.neighbour()));
                    if (slot.use() == due
                            && other != null
                            && LongStream.range(0, 4).anyMatch(counter -> codec().fits(packet, other, counter))) {
                        install(slot, other);
                    }
                });
                super.received(frame);
            }
        });
    }

    private static DeviceRecipe rewindingOn(String cause) {
        return DeviceRecipe.tampered(() -> new KeyedTamper() {
            @Override
            protected void acted(String action, Fields fields) {
                super.acted(action, fields);
                if (action.equals(cause)) {
                    keys.keySet().forEach(this::rewind);
                }
            }
        });
    }

    /** Has room for the key of its broadcasts only. */
    private static final class StoresKeys extends KeyedTamper {

        @Override
        protected void started() {
            Optional.ofNullable(board().storage().get("key"))
                    .map(Bytes::fromHex)
                    .ifPresent(both -> install(
                            KeySlot.outgoing(null),
                            new Key(both.slice(0, Key.SECRET_SIZE), both.from(Key.SECRET_SIZE))));
        }

        @Override
        void installed(KeySlot slot, Key key) {
            if (slot.neighbour() == null) {
                board().storage().put("key", key.secret().concat(key.nonce()).hex());
            }
        }
    }
}
