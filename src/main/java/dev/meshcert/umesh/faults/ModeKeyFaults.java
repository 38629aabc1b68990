package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.acting;
import static dev.meshcert.umesh.faults.Tampers.afterActing;
import static dev.meshcert.umesh.faults.Tampers.beforeReceiving;
import static dev.meshcert.umesh.faults.Tampers.onNewTid;
import static dev.meshcert.umesh.faults.Tampers.rewindingAfter;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;

/** Defects in "Encryption and authentication modes": keys and their counters. */
final class ModeKeyFaults {
    private ModeKeyFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-ENC-d7");
        faults.add("bad-tag-moves-counter", "moves its counter before it checks the tag")
                .as(tampered(CountsForgeries::new));
        faults.add("bad-tag-rewinds-counter", "searches from counter 0 again after a wrong tag")
                .as(tampered(() -> new UmeshTamper() {
                    private boolean delivered;

                    @Override
                    protected void received(TamperedPacket packet) {
                        delivered = false;
                        super.received(packet);
                        if (!delivered) {
                            rewind(packet.incomingSlot());
                        }
                    }

                    @Override
                    protected void reported(String event, Fields fields) {
                        delivered = true;
                        super.reported(event, fields);
                    }
                }));

        faults.breaking("UMESH-ENC-d8");
        faults.add("one-key-for-all", "uses the newest key for every neighbour").as(aliasing(KeySlot::use));
        faults.add("zero-key-for-strangers", "tries a key of zeros for a neighbour that has none")
                .as(beforeReceiving((device, packet) -> {
                    if (!device.keys.containsKey(packet.incomingSlot())) {
                        device.install(packet.incomingSlot(), Key.NONE);
                    }
                }));
        faults.add("keys-by-16-bits-of-tid", "finds a key by the low 16 bits of a TID")
                .as(aliasing(slot -> List.of(
                        slot.use(),
                        slot.neighbour() == null ? -1 : slot.neighbour().value() & 0xffff)));
        faults.add("last-key-for-strangers", "tries the key that it used last for a neighbour that has none")
                .as(tampered(() -> new UmeshTamper() {
                    private Key last = Key.NONE;

                    @Override
                    protected void received(TamperedPacket packet) {
                        if (keys.containsKey(packet.incomingSlot())) {
                            last = key(packet.incomingSlot());
                        } else {
                            install(packet.incomingSlot(), last);
                        }
                        super.received(packet);
                    }
                }));

        faults.breaking("UMESH-ENC-d9");
        faults.add("takes-replays", "searches for the counter from 0 for each packet")
                .as(beforeReceiving((device, packet) -> device.rewind(packet.incomingSlot())));

        faults.breaking("UMESH-ENC-d10");
        faults.add("rename-forgets-keys", "does not move a neighbour's keys to its new TID")
                .as(acting(Actions.NEIGHBOUR_RENAMED, fields -> fields.with(Field.TO, fields.text(Field.TID))));

        faults.breaking("UMESH-ENC-d11");
        faults.add("aes-in-the-clear", "authenticates the data of modes 3 and 6, but does not encrypt it")
                .as(tampered(SkipsAes::new));
        faults.add("aes-counter-stands-still", "has one keystream for all packets in modes 3 and 6")
                .as(rewindingAfter(packet -> packet.mode().family() == Mode.Family.AES));
        faults.add("one-byte-aes-counter", "counts its AES packets in one byte").as(countingInOneByte(Mode.Family.AES));
        faults.add("one-byte-chacha-counter", "counts its ChaCha20 packets in one byte")
                .as(countingInOneByte(Mode.Family.CHACHA));
        faults.add("two-byte-aes-counter", "goes on from 0 when its AES counter has run out")
                .as(countingInTwoBytes(Mode.Family.AES));
        faults.add("two-byte-chacha-counter", "counts its ChaCha20 blocks in 16 bits")
                .as(countingInTwoBytes(Mode.Family.CHACHA));
        faults.add(
                        "two-byte-counter-never-set",
                        "counts its ChaCha20 blocks in 16 bits, and its agent cannot set the counter")
                .as(countingInTwoBytes(Mode.Family.CHACHA).lacking(Actions.SET_COUNTER));
        faults.add("new-key-rewinds-all", "starts all its counters anew when it gets a key")
                .as(afterActing(Actions.INSTALL_KEY, (device, fields) -> device.rewindAll()));
        faults.add("broken-link-rewinds-counters", "keeps its keys when a link breaks, but starts their counters anew")
                .as(afterActing(Actions.NEIGHBOUR_LOST, (device, fields) -> device.rewindAll()));
        faults.add("rename-rewinds-counter", "moves a neighbour's key to its new TID without its counter")
                .as(tampered(() -> new UmeshTamper() {
                    @Override
                    protected void acted(String action, Fields fields) {
                        if (action.equals(Actions.NEIGHBOUR_RENAMED)) {
                            rewind(KeySlot.outgoing(Formats.tid(fields, Field.TID)));
                        }
                        super.acted(action, fields);
                    }
                }));
        faults.add("keys-stored-without-counters", "keeps its keys across a power cycle, but not their counters")
                .as(tampered(StoresBroadcastKey::new));
        faults.add("rotation-rewinds-broadcasts", "starts the counter of its broadcasts anew with each TID")
                .as(onNewTid(device -> device.rewind(KeySlot.outgoing(null))));
        faults.add("counter-for-each-aes-mode", "counts modes 3 and 6 apart under one key")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<Mode> used = new HashSet<>();

                    @Override
                    protected void acted(String action, Fields fields) {
                        if (sendsAes(action, fields) && used.add(Formats.mode(fields))) {
                            rewindAll();
                        }
                        super.acted(action, fields);
                    }
                }));

        faults.breaking("UMESH-ENC-d12");
        faults.add("keeps-first-key", "ignores a key where it already has one").as(tampered(() -> new UmeshTamper() {
            @Override
            protected void acted(String action, Fields fields) {
                if (!action.equals(Actions.INSTALL_KEY) || !keys.containsKey(Formats.keySlot(fields))) {
                    super.acted(action, fields);
                }
            }
        }));

        faults.breaking("UMESH-ENC-d13");
        faults.add("unicast-key-opens-broadcasts", "tries a neighbour's unicast key on its broadcasts")
                .as(opening(KeySlot.Use.BROADCAST_FROM, KeySlot.Use.FROM));
        faults.add("own-key-opens-unicasts", "takes a unicast under the key for the other direction")
                .as(opening(KeySlot.Use.FROM, KeySlot.Use.TO));
    }

    private static boolean sendsAes(String action, Fields fields) {
        return action.equals(Actions.SEND)
                && fields.has(Field.MODE)
                && Formats.mode(fields).family() == Mode.Family.AES;
    }

    private static DeviceRecipe countingInOneByte(Mode.Family cipher) {
        return tampered(() -> new UmeshTamper() {
            private int packets;

            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(packet);
                if (packet.mode().family() == cipher && ++packets % 256 == 0) {
                    rewindAll();
                }
            }
        });
    }

    private static DeviceRecipe countingInTwoBytes(Mode.Family cipher) {
        return tampered(() -> new UmeshTamper() {
            private final Map<Key, Long> counters = new HashMap<>();

            @Override
            protected void acted(String action, Fields fields) {
                super.acted(action, fields);
                if (action.equals(Actions.SET_COUNTER)) {
                    counters.put(key(KeySlot.outgoing(Formats.destination(fields))), fields.number(Field.COUNTER));
                }
            }

            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(packet);
                Key key = key(packet.outgoingSlot());
                long step = codec().openUnchecked(packet.sealed(), key, 0)
                        .map(codec()::counterStep)
                        .orElse(0);
                if (packet.mode().family() == cipher && counters.merge(key, step, Long::sum) > 0xffff) {
                    counters.remove(key);
                    rewind(packet.outgoingSlot());
                }
            }
        });
    }

    /** A new key also lands in the other slots that have the same index. */
    private static DeviceRecipe aliasing(Function<KeySlot, Object> index) {
        return afterActing(
                Actions.INSTALL_KEY,
                (device, fields) -> device.keys.keySet().stream()
                        .filter(slot -> index.apply(slot).equals(index.apply(Formats.keySlot(fields))))
                        .forEach(slot -> device.install(slot, Formats.key(fields))));
    }

    /** Turns to a neighbour's key of another use when that one opens a packet. */
    private static DeviceRecipe opening(KeySlot.Use due, KeySlot.Use tried) {
        return beforeReceiving((device, packet) -> {
            Key other = device.keys.get(new KeySlot(tried, packet.stid()));
            if (packet.incomingSlot().use() == due
                    && other != null
                    && LongStream.range(0, 4)
                            .anyMatch(counter -> device.codec().fits(packet.sealed(), other, counter))) {
                device.install(packet.incomingSlot(), other);
            }
        });
    }

    /** After each packet that the stack refused, gives it a sound one, unseen, to use up that counter. */
    private static final class CountsForgeries extends UmeshTamper {
        private long accepted;
        private boolean hidden;

        @Override
        protected void received(TamperedPacket packet) {
            long before = accepted;
            super.received(packet);
            if (accepted == before && packet.mode().keyed()) {
                Packet sound = new Packet(packet.header(), Bytes.EMPTY);
                hidden = true;
                super.received(packet.withBytes(codec().encode(sound, key(packet.incomingSlot()), accepted)));
                hidden = false;
            }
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
    private static final class SkipsAes extends UmeshTamper {
        private final Map<KeySlot, Long> packets = new HashMap<>();

        @Override
        protected void acted(String action, Fields fields) {
            if (!sendsAes(action, fields)) {
                super.acted(action, fields);
                return;
            }
            KeySlot slot = KeySlot.outgoing(Formats.destination(fields));
            long counter = packets.merge(slot, 1L, Long::sum) - 1;
            Bytes body = codec().encrypt(Formats.mode(fields), fields.bytes(Field.DATA), key(slot), counter);
            super.acted(action, fields.with(Field.DATA, body.from(2)));
        }
    }

    private static final class StoresBroadcastKey extends UmeshTamper {
        @Override
        public void start() {
            super.start();
            if (board().storage().containsKey(Field.KEY)) {
                install(KeySlot.outgoing(null), Formats.key(Fields.of(board().storage())));
            }
        }

        @Override
        protected void acted(String action, Fields fields) {
            super.acted(action, fields);
            if (action.equals(Actions.INSTALL_KEY) && Formats.keySlot(fields).neighbour() == null) {
                board().storage().putAll(fields.asMap());
            }
        }
    }
}
