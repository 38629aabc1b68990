package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.acting;
import static dev.meshcert.umesh.faults.Tampers.onNewTid;
import static dev.meshcert.umesh.faults.Tampers.rewindingAfter;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.ChaChaPoly;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.HashSet;
import java.util.Set;

/** Defects in "ChaCha20 + Poly1305". */
final class ChachaFaults {
    private ChachaFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-CHACHA-d1");
        faults.add("nonce-ignored", "uses a nonce of zeros")
                .as(acting(Actions.INSTALL_KEY, fields -> fields.with(Field.NONCE, Key.NONE.nonce())));

        faults.breaking("UMESH-CHACHA-d2");
        faults.add("counter-0-delivers-zeros", "authenticates a packet with counter 0 and delivers zeros")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<KeySlot> used = new HashSet<>();
                    private boolean first;

                    @Override
                    protected void received(TamperedPacket packet) {
                        first = packet.mode().family() == Mode.Family.CHACHA && used.add(packet.incomingSlot());
                        super.received(packet);
                    }

                    @Override
                    protected void reported(String event, Fields fields) {
                        boolean wiped = first && event.equals(Events.DELIVER);
                        super.reported(
                                event,
                                wiped
                                        ? fields.with(
                                                Field.DATA,
                                                "0"
                                                        .repeat(fields.text(Field.DATA)
                                                                .length()))
                                        : fields);
                    }
                }));

        faults.breaking("UMESH-CHACHA-d3");
        faults.add("counter-stands-still", "starts each packet at counter 0").as(rewindingAfter(any -> true));
        faults.add("broadcast-counter-stands-still", "starts each broadcast at counter 0")
                .as(rewindingAfter(packet -> packet.dtid() == null));
        faults.add("rotation-rewinds-counters", "starts its counters anew with each TID")
                .as(onNewTid(UmeshTamper::rewindAll));
        faults.add("long-packet-rewinds-counter", "loses its counter after a packet of more than two blocks")
                .as(rewindingAfter(packet -> packet.bytes().length() > 160));
        faults.add("uorp-does-not-count", "starts each uORP message at counter 0")
                .as(rewindingAfter(packet ->
                        packet.header().l3() == packet.device().parts().uorpL3()));

        faults.breaking("UMESH-CHACHA-d6");
        faults.add("empty-packet-not-counted", "does not move its counter for a first packet that has no data")
                .as(rewindingAfter(
                        packet -> packet.body().length() == packet.mode().checkSize()));

        faults.breaking("UMESH-CHACHA-d5");
        faults.add("one-poly1305-key", "takes the Poly1305 key of every packet from block 0")
                .as(sending(packet -> packet.mode().family() == Mode.Family.CHACHA, ChachaFaults::taggedUnderBlock0));

        faults.breaking("UMESH-CHACHA-d4");
        faults.add("other-poly1305-input", "computes the tag of mode 5 over other bytes")
                .as(sending(packet -> packet.mode() == Mode.CHACHA_TAG4, packet -> packet.flipping(1, 0x5a)));
    }

    private static TamperedPacket taggedUnderBlock0(TamperedPacket packet) {
        int size = packet.mode().checkSize();
        Bytes covered = packet.bytes().slice(1, packet.bytes().length() - size);
        Bytes tag = ChaChaPoly.tagUnder(packet.device().key(packet.outgoingSlot()), 0, 0, 0, covered);
        return packet.withBytes(PacketCodec.withLength(covered.concat(tag.slice(0, size))));
    }
}
