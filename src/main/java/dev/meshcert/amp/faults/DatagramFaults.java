package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreporting;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Faults in the service to the application (section 2.5). */
final class DatagramFaults {
    private DatagramFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "delivers-near-misses",
                        "AMP-2.5-d1",
                        "It compares addresses without their highest bit.",
                        incoming(
                                (device, message) -> message.destination().bits()
                                        == (device.own().bits() ^ Long.MIN_VALUE),
                                (device, link, message) ->
                                        device.feed(link, message.readdressed(message.source(), device.own())))),
                new Fault(
                        "distance-is-hop-count",
                        "AMP-1.3-d2",
                        "It tells the application one hop too few.",
                        misreporting(
                                Agent.LOCATED,
                                fields -> fields.with(Agent.HOPS, Math.max(0, fields.number(Agent.HOPS) - 1)))),
                new Fault(
                        "address-untold",
                        "AMP-1.3-d3",
                        "It never tells the application an address.",
                        misreporting(Agent.ADDRESS, fields -> fields.with(Agent.VALUE, UNSPECIFIED.hex()))),
                new Fault(
                        "acknowledges-plain-datagrams",
                        "AMP-2.5-d2",
                        "It also acknowledges a DATAGRAM.",
                        after(DATAGRAM, (device, link, datagram) -> {
                            if (device.own().isValid()
                                    && datagram.destination().equals(device.own())
                                    && datagram.source().isValid()) {
                                device.emit(link, ((Forwardable) datagram).acknowledgement(64));
                            }
                        })),
                new Fault(
                        "never-acknowledges",
                        "AMP-2.5-1",
                        "It sends no DATAGRAM_ACK of its own.",
                        withholding(message ->
                                message instanceof Forwardable ack && ack.is(DATAGRAM_ACK) && ack.hopCount() == 0)),
                new Fault(
                        "acknowledgement-falls-short",
                        "AMP-2.5-1",
                        "Its acknowledgements have a hop limit of 2, however far they must go.",
                        rewritingRouted(false, own -> own.is(DATAGRAM_ACK) ? own.withHops(0, 2) : own)),
                new Fault(
                        "code-zero-unacknowledged",
                        "AMP-2.5-1",
                        "It takes code 0 to mean that no acknowledgement is wanted.",
                        withholding(message ->
                                message instanceof Forwardable ack && ack.is(DATAGRAM_ACK) && ack.code() == 0)),
                new Fault(
                        "acknowledges-for-others",
                        "AMP-2.3.3-9",
                        "It acknowledges a datagram that it only forwards.",
                        incoming(
                                (device, message) -> message.is(ACKNOWLEDGED_DATAGRAM)
                                        && !message.destination().equals(device.own()),
                                (device, link, datagram) -> {
                                    device.feed(link, datagram);
                                    device.emit(link, ((Forwardable) datagram).acknowledgement(64));
                                })),
                new Fault(
                        "codes-in-one-byte",
                        "AMP-2.5-2",
                        "Its codes wrap after 256.",
                        rewritingRouted(
                                false,
                                own -> own.is(ACKNOWLEDGED_DATAGRAM)
                                        ? own.withContent(own.code() & 0xff, own.payload())
                                        : own)),
                new Fault(
                        "codes-only-counted",
                        "AMP-2.5-2",
                        "It counts its codes up, and does not note which are in flight.",
                        outgoing(
                                (device, message) -> message.is(ACKNOWLEDGED_DATAGRAM)
                                        && message.source().equals(device.own()),
                                (device, link, datagram) -> {
                                    device.emit(link, datagram);
                                    device.timers.after(
                                            0, () -> device.feed(link, ((Forwardable) datagram).acknowledgement(0)));
                                })),
                new Fault(
                        "anyone-can-acknowledge",
                        "AMP-2.5-d3",
                        "It matches an acknowledgement by its code alone.",
                        anyoneCanAcknowledge()));
    }

    private static Build anyoneCanAcknowledge() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Address> destinations = new HashMap<>();

            @Override
            void out(Tamper device, int link, Message message) {
                if (message instanceof Forwardable datagram && datagram.is(ACKNOWLEDGED_DATAGRAM)) {
                    destinations.put(datagram.code(), datagram.destination());
                }
                super.out(device, link, message);
            }

            @Override
            void in(Tamper device, int link, Message message) {
                super.in(
                        device,
                        link,
                        message instanceof Forwardable ack && ack.is(DATAGRAM_ACK)
                                ? ack.readdressed(
                                        destinations.getOrDefault(ack.code(), ack.source()), ack.destination())
                                : message);
            }
        });
    }
}
