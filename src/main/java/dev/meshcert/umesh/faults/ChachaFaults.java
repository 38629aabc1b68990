package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.ChaChaPoly;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Defects in "ChaCha20 + Poly1305". */
final class ChachaFaults {
    private ChachaFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "nonce-ignored",
                        "UMESH-CHACHA-d1",
                        "uses a nonce of zeros",
                        DeviceRecipe.acting(Actions.INSTALL_KEY, fields -> fields.with(Field.NONCE, Key.NONE.nonce()))),
                new Fault(
                        "counter-0-delivers-zeros",
                        "UMESH-CHACHA-d2",
                        "authenticates a packet with counter 0 and delivers zeros",
                        tampered(DeliversZerosFirst::new)),
                new Fault(
                        "counter-stands-still",
                        "UMESH-CHACHA-d3",
                        "starts each packet at counter 0",
                        SharedFlaws.rewinding((header, frame) -> true)),
                new Fault(
                        "broadcast-counter-stands-still",
                        "UMESH-CHACHA-d3",
                        "starts each broadcast at counter 0",
                        SharedFlaws.rewinding((header, frame) -> header.dtid() == null)),
                new Fault(
                        "rotation-rewinds-counters",
                        "UMESH-CHACHA-d3",
                        "starts its counters anew with each TID",
                        tampered(() -> new KeyedTamper() {
                            @Override
                            protected void reported(String event, Fields fields) {
                                if (event.equals(Events.TID)) {
                                    keys.keySet().forEach(this::rewind);
                                }
                                super.reported(event, fields);
                            }
                        })),
                new Fault(
                        "long-packet-rewinds-counter",
                        "UMESH-CHACHA-d3",
                        "loses its counter after a packet of more than two blocks",
                        SharedFlaws.rewinding((header, frame) -> frame.length() > 160)),
                new Fault(
                        "uorp-does-not-count",
                        "UMESH-CHACHA-d3",
                        "starts each uORP message at counter 0",
                        SharedFlaws.rewinding((header, frame) -> header.l3() == new Parts().uorpL3())),
                new Fault(
                        "empty-packet-not-counted",
                        "UMESH-CHACHA-d6",
                        "does not move its counter for a first packet that has no data",
                        SharedFlaws.rewinding((header, frame) -> frame.length()
                                == 1
                                        + header.encode(Dialect.DRAFT).length()
                                        + header.mode().checkSize())),
                new Fault(
                        "one-poly1305-key",
                        "UMESH-CHACHA-d5",
                        "takes the Poly1305 key of every packet from block 0",
                        DeviceRecipe.tampered(TagsUnderBlock0::new)),
                new Fault(
                        "other-poly1305-input",
                        "UMESH-CHACHA-d4",
                        "computes the tag of mode 5 over other bytes",
                        SharedFlaws.changingMode(Mode.CHACHA_TAG4, SharedFlaws::otherTag)));
    }

    /** The first ChaCha20 packet under each key is the one with counter 0. */
    private static final class DeliversZerosFirst extends PacketTamper {
        private final Set<KeySlot> used = new HashSet<>();
        private boolean first;

        @Override
        protected void received(Bytes frame) {
            first = header(frame)
                    .filter(header ->
                            header.mode().family() == Mode.Family.CHACHA && used.add(KeySlot.incoming(header)))
                    .isPresent();
            super.received(frame);
        }

        @Override
        protected void reported(String event, Fields fields) {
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

    private static final class TagsUnderBlock0 extends KeyedTamper {
        @Override
        protected void sent(Bytes frame) {
            super.sent(header(frame)
                    .filter(header -> header.mode().family() == Mode.Family.CHACHA)
                    .map(header -> retagged(frame, header))
                    .orElse(frame));
        }

        private Bytes retagged(Bytes frame, Header header) {
            int size = header.mode().checkSize();
            Bytes covered = frame.slice(1, frame.length() - size);
            Key key = keys.getOrDefault(KeySlot.outgoing(header.dtid()), Key.NONE);
            return PacketCodec.withLength(
                    covered.concat(ChaChaPoly.tagUnder(key, 0, 0, 0, covered).slice(0, size)));
        }
    }
}
