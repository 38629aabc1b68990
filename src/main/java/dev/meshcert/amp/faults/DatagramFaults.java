package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.Map;

/** Faults in datagrams and their acknowledgements (section 2.5). */
final class DatagramFaults {
    private DatagramFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "never-acknowledges",
                "AMP-2.5-1",
                "It sends no DATAGRAM_ACK of its own.",
                withholding(
                        message -> message instanceof Forwardable ack && ack.is(DATAGRAM_ACK) && ack.hopCount() == 0));
        faults.add(
                "acknowledgement-falls-short",
                "AMP-2.5-1",
                "Its acknowledgements have a hop limit of 2, however far they must go.",
                rewritingRouted(false, own -> own.is(DATAGRAM_ACK) ? own.withHops(0, 2) : own));
        faults.add(
                "code-zero-unacknowledged",
                "AMP-2.5-1",
                "It takes code 0 to mean that no acknowledgement is wanted.",
                withholding(message -> message instanceof Forwardable ack && ack.is(DATAGRAM_ACK) && ack.code() == 0));
        faults.add(
                "repeat-unacknowledged",
                "AMP-2.5-1",
                "It drops a second copy of a datagram, and does not acknowledge it again.",
                incoming(ACKNOWLEDGED_DATAGRAM, (device, link, datagram) -> {
                    if (device.heard(link, ACKNOWLEDGED_DATAGRAM)
                            .filter(datagram::equals)
                            .isEmpty()) {
                        device.feed(link, datagram);
                    }
                }));
        faults.add(
                "code-low-byte-signed",
                "AMP-2.5-1",
                "It reads the low byte of a code as signed.",
                misreading(ACKNOWLEDGED_DATAGRAM, message -> {
                    Forwardable datagram = (Forwardable) message;
                    return datagram.withContent(
                            (datagram.code() | (byte) datagram.code()) & 0xffff, datagram.payload());
                }));
        faults.add(
                "codes-in-one-byte",
                "AMP-2.5-2",
                "Its codes wrap after 256.",
                rewritingRouted(
                        false,
                        own -> own.is(ACKNOWLEDGED_DATAGRAM)
                                ? own.withContent(own.code() & 0xff, own.payload())
                                : own));
        faults.add(
                "codes-only-counted",
                "AMP-2.5-2",
                "It counts its codes up, and does not note which are in flight.",
                outgoing(
                        (device, message) -> message.is(ACKNOWLEDGED_DATAGRAM)
                                && message.source().equals(device.own()),
                        (device, link, datagram) -> {
                            device.emit(link, datagram);
                            device.timers()
                                    .after(0, () -> device.feed(link, ((Forwardable) datagram).acknowledgement(0)));
                        }));
        faults.add(
                "link-loss-forgets-codes",
                "AMP-2.5-2",
                "It starts its codes anew when any link goes down.",
                tampered(() -> new AmpTamper() {
                    private boolean forgotten;

                    @Override
                    public void link(Input.Link change) {
                        forgotten |= !change.up();
                        super.link(change);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        super.out(
                                link,
                                forgotten && message instanceof Forwardable own && own.is(ACKNOWLEDGED_DATAGRAM)
                                        ? own.withContent(Math.max(0, own.code() - 1), own.payload())
                                        : message);
                    }
                }));
        faults.add(
                "delivers-near-misses",
                "AMP-2.5-d1",
                "It compares addresses without their highest bit.",
                incoming(
                        (device, message) ->
                                message.destination().bits() == (device.own().bits() ^ Long.MIN_VALUE),
                        (device, link, message) ->
                                device.feed(link, message.readdressed(message.source(), device.own()))));
        faults.add(
                "acknowledges-plain-datagrams",
                "AMP-2.5-d2",
                "It also acknowledges a DATAGRAM.",
                after(DATAGRAM, (device, link, datagram) -> {
                    if (device.own().isValid()
                            && datagram.destination().equals(device.own())
                            && datagram.source().isValid()) {
                        device.emit(link, ((Forwardable) datagram).acknowledgement(64));
                    }
                }));
        faults.add(
                "anyone-can-acknowledge",
                "AMP-2.5-d3",
                "It matches an acknowledgement by its code alone.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Address> destinations = new HashMap<>();

                    @Override
                    protected void out(int link, Message message) {
                        if (message instanceof Forwardable datagram && datagram.is(ACKNOWLEDGED_DATAGRAM)) {
                            destinations.put(datagram.code(), datagram.destination());
                        }
                        super.out(link, message);
                    }

                    @Override
                    protected void in(int link, Message message) {
                        super.in(
                                link,
                                message instanceof Forwardable ack && ack.is(DATAGRAM_ACK)
                                        ? ack.readdressed(
                                                destinations.getOrDefault(ack.code(), ack.source()), ack.destination())
                                        : message);
                    }
                }));
        faults.add(
                "takes-passing-acknowledgement",
                "AMP-2.5-d3",
                "An acknowledgement for another node frees its own code.",
                after(
                        DATAGRAM_ACK,
                        (device, link, ack) -> device.feed(link, ack.readdressed(ack.source(), device.own()))));
    }
}
