package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.rig.bare.Wiring;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Defects in which key a node picks, and in when its counters start anew. */
public final class KeyFaults {
    private KeyFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "keys-by-16-bits-of-tid",
                        "UMESH-ENC-d8",
                        "finds a key by the low 16 bits of a TID",
                        aliasing((installed, other) -> installed.use() == other.use()
                                && low(installed.neighbour()) == low(other.neighbour()))),
                new Fault(
                        "unicast-key-opens-broadcasts",
                        "UMESH-ENC-d8",
                        "tries a neighbour's unicast key on its broadcasts",
                        opening(KeySlot.Use.BROADCAST_FROM, KeySlot.Use.FROM)),
                new Fault(
                        "own-key-opens-unicasts",
                        "UMESH-ENC-d8",
                        "takes a unicast under the key for the other direction",
                        opening(KeySlot.Use.FROM, KeySlot.Use.TO)),
                new Fault(
                        "last-key-for-strangers",
                        "UMESH-ENC-d8",
                        "tries the key that it used last for a neighbour that has none",
                        Specimen.tapped(wiring -> new KeyedTap(wiring) {
                            private Key last = Key.NONE;

                            @Override
                            void received(Bytes frame) {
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
                        "bad-tag-rewinds-counter",
                        "UMESH-ENC-d7",
                        "searches from counter 0 again after a wrong tag",
                        Specimen.tapped(wiring -> new KeyedTap(wiring) {
                            private boolean delivered;

                            @Override
                            void received(Bytes frame) {
                                delivered = false;
                                super.received(frame);
                                header(frame)
                                        .filter(any -> !delivered)
                                        .map(KeySlot::incoming)
                                        .ifPresent(this::rewind);
                            }

                            @Override
                            void reported(String event, Fields fields) {
                                delivered = true;
                                super.reported(event, fields);
                            }
                        })),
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
                        Specimen.tapped(wiring -> new KeyedTap(wiring) {
                            @Override
                            void acted(String action, Fields fields) {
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
                        Specimen.tapped(StoresKeys::new)),
                new Fault(
                        "rotation-rewinds-broadcasts",
                        "UMESH-ENC-d11",
                        "starts the counter of its broadcasts anew with each TID",
                        Specimen.tapped(wiring -> new KeyedTap(wiring) {
                            @Override
                            void reported(String event, Fields fields) {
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
                        Specimen.tapped(wiring -> new KeyedTap(wiring) {
                            private final Set<Mode> used = new HashSet<>();

                            @Override
                            void acted(String action, Fields fields) {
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
                        "long-packet-rewinds-counter",
                        "UMESH-CHACHA-d3",
                        "loses its counter after a packet of more than two blocks",
                        CipherFaults.rewinding((header, frame) -> frame.length() > 160)),
                new Fault(
                        "uorp-does-not-count",
                        "UMESH-CHACHA-d3",
                        "starts each uORP message at counter 0",
                        CipherFaults.rewinding((header, frame) -> header.l3() == new Design().uorpL3())),
                new Fault(
                        "last-mode-becomes-default",
                        "UMESH-PLAIN-1",
                        "sends in the mode of the last packet that it received",
                        Specimen.tapped(wiring -> new Tap(wiring) {
                            private Fields heard = Fields.NONE;

                            @Override
                            void received(Bytes frame) {
                                header(frame).ifPresent(header -> heard = Fields.of(Field.MODE, header.mode()));
                                super.received(frame);
                            }

                            @Override
                            void acted(String action, Fields fields) {
                                super.acted(action, action.equals(Actions.SEND) ? heard.with(fields) : fields);
                            }
                        })));
    }

    private static int low(@Nullable Tid tid) {
        return tid == null ? -1 : (char) tid.value();
    }

    /** A new key also lands in the slots that the node takes for the same. */
    static Specimen aliasing(BiPredicate<KeySlot, KeySlot> same) {
        return Specimen.tapped(wiring -> new KeyedTap(wiring) {
            @Override
            void installed(KeySlot slot, Key key) {
                keys.keySet().stream().filter(other -> same.test(slot, other)).forEach(other -> install(other, key));
            }
        });
    }

    /** Turns to a neighbour's key of another use when that one opens a packet. */
    private static Specimen opening(KeySlot.Use due, KeySlot.Use tried) {
        return Specimen.tapped(wiring -> new KeyedTap(wiring) {
            @Override
            void received(Bytes frame) {
                sealed(frame).ifPresent(packet -> {
                    KeySlot slot = KeySlot.incoming(packet.header());
                    Key other = keys.get(new KeySlot(tried, slot.neighbour()));
                    if (slot.use() == due
                            && other != null
                            && LongStream.range(0, 4)
                                    .anyMatch(counter -> wiring.codec().fits(packet, other, counter))) {
                        install(slot, other);
                    }
                });
                super.received(frame);
            }
        });
    }

    private static Specimen rewindingOn(String cause) {
        return Specimen.tapped(wiring -> new KeyedTap(wiring) {
            @Override
            void acted(String action, Fields fields) {
                super.acted(action, fields);
                if (action.equals(cause)) {
                    keys.keySet().forEach(this::rewind);
                }
            }
        });
    }

    /** Has room for the key of its broadcasts only. */
    private static final class StoresKeys extends KeyedTap {
        StoresKeys(Wiring wiring) {
            super(wiring);
        }

        @Override
        void started() {
            Optional.ofNullable(wiring.platform().storage().get("key"))
                    .map(Bytes::fromHex)
                    .ifPresent(both -> install(
                            KeySlot.outgoing(null),
                            new Key(both.slice(0, Key.SECRET_SIZE), both.from(Key.SECRET_SIZE))));
        }

        @Override
        void installed(KeySlot slot, Key key) {
            if (slot.neighbour() == null) {
                wiring.platform()
                        .storage()
                        .put("key", key.secret().concat(key.nonce()).hex());
            }
        }
    }
}
