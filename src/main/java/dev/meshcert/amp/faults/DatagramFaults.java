package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.device.Input;
import dev.meshcert.device.RefusedException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Faults in datagrams and their acknowledgements (section 2.5). */
final class DatagramFaults {
    private DatagramFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.5-1");
        faults.add("never-acknowledges", "It sends no DATAGRAM_ACK of its own.")
                .withholds(out -> out.isOwn(DATAGRAM_ACK));
        faults.add(
                        "acknowledgement-falls-short",
                        "Its acknowledgements have a hop limit of 2, however far they must go.")
                .rewrites(out -> out.isOwn(DATAGRAM_ACK), out -> out.withLimit(2));
        faults.add("code-zero-unacknowledged", "It takes code 0 to mean that no acknowledgement is wanted.")
                .withholds(out -> out.isOwn(DATAGRAM_ACK) && out.code() == 0);
        faults.add("repeat-unacknowledged", "It drops a second copy of a datagram, and does not acknowledge it again.")
                .ignores(in -> in.heard(ACKNOWLEDGED_DATAGRAM).equals(Optional.of(in.message())));
        faults.add("code-low-byte-signed", "It reads the low byte of a code as signed.")
                .misreads(
                        in -> in.is(ACKNOWLEDGED_DATAGRAM) && in.isForDevice(),
                        in -> in.withCode(in.code() | (byte) in.code()));

        faults.breaking("AMP-2.5-2");
        faults.add("codes-in-one-byte", "Its codes wrap after 256.")
                .rewrites(out -> out.isOwn(ACKNOWLEDGED_DATAGRAM), out -> out.withCode(out.code() & 0xff));
        faults.add("codes-only-counted", "It counts its codes up, and does not note which are in flight.")
                .afterSending(
                        out -> out.isOwn(ACKNOWLEDGED_DATAGRAM),
                        out -> out.later(0, () -> out.feed(out.routed().acknowledgement(0))));
        faults.add("link-loss-forgets-codes", "It starts its codes anew when any link goes down.")
                .rewrites(
                        out -> out.isOwn(ACKNOWLEDGED_DATAGRAM)
                                && !out.device().lostLinks().isEmpty(),
                        out -> out.withCode(Math.max(0, out.code() - 1)));

        faults.breaking("AMP-2.5-d1");
        faults.add("delivers-near-misses", "It compares addresses without their highest bit.")
                .misreads(in -> in.destination().bits() == (in.own().bits() ^ Long.MIN_VALUE), in -> in.to(in.own()));

        faults.breaking("AMP-2.5-d2");
        faults.add("acknowledges-plain-datagrams", "It also acknowledges a DATAGRAM.")
                .afterReceiving(
                        in -> in.is(DATAGRAM)
                                && in.isForDevice()
                                && in.hasJoined()
                                && in.source().isValid()
                                && !in.onGateway(),
                        in -> in.emit(in.routed().acknowledgement(64)));

        faults.breaking("AMP-2.5-d3");
        faults.add("anyone-can-acknowledge", "It matches an acknowledgement by its code alone.")
                .tampers(() -> new AmpTamper() {
                    private final Map<Integer, Address> destinations = new HashMap<>();

                    @Override
                    protected void out(int link, Message message) {
                        if (message instanceof Forwardable datagram && datagram.is(ACKNOWLEDGED_DATAGRAM)) {
                            destinations.put(datagram.code(), datagram.destination());
                        }
                        emit(link, message);
                    }

                    @Override
                    protected void in(int link, Message message) {
                        Address source = message instanceof Forwardable ack && ack.is(DATAGRAM_ACK)
                                ? destinations.get(ack.code())
                                : null;
                        feed(link, source == null ? message : message.readdressed(source, message.destination()));
                    }
                });
        faults.add("takes-passing-acknowledgement", "An acknowledgement for another node frees its own code.")
                .afterReceiving(DATAGRAM_ACK, in -> in.feed(in.to(in.own())));

        faults.breaking("AMP-2.5-d4");
        faults.add("codes-never-return", "It sends no more once it has used 65,536 codes.")
                .tampers(() -> new AmpTamper() {
                    private int used;

                    @Override
                    public void act(Input.Action action) {
                        if (action.fields().flag(Agent.ACK) && ++used > 65_536) {
                            throw new RefusedException("no code is left");
                        }
                        super.act(action);
                    }
                });
    }
}
