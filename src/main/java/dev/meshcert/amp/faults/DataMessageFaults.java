package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.cutShort;
import static dev.meshcert.amp.faults.Builds.garbling;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.reversed;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;

/** Faults in data and routing messages (sections 3.4.1 to 3.5.2). */
final class DataMessageFaults {
    private DataMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "drops-empty-datagrams",
                "AMP-3.4.1-d1",
                "It drops a datagram without data.",
                ignoring(message -> message instanceof Forwardable datagram
                        && datagram.is(DATAGRAM)
                        && datagram.payload().isEmpty()));
        faults.add(
                "length-before-code",
                "AMP-3.4.2-d1",
                "It puts the length before the code.",
                garbling(
                        message -> message.is(ACKNOWLEDGED_DATAGRAM),
                        bytes -> bytes.slice(0, 19)
                                .concat(bytes.slice(21, 23))
                                .concat(bytes.slice(19, 21))
                                .concat(bytes.from(23))));
        faults.add(
                "little-endian-code",
                "AMP-3.4.3-d1",
                "It acknowledges with the bytes of the code swapped.",
                garbling(message -> message.is(DATAGRAM_ACK), bytes -> reversed(bytes, 19, 21)));
        faults.add(
                "short-route-discovery",
                "AMP-3.5.1-d1",
                "Its ROUTE_DISCOVERY lacks the last byte.",
                cutShort(ROUTE_DISCOVERY));
        faults.add(
                "reply-limit-is-distance",
                "AMP-3.5.2-1",
                "Its reply's hop limit is one above the discovery's hop count.",
                rewritingRouted(
                        false, own -> own.is(ROUTE_REPLY) ? own.withHops(0, Math.min(255, own.hopLimit() + 1)) : own));
        faults.add(
                "reply-limit-from-table",
                "AMP-3.5.2-1",
                "Its reply's hop limit is the count that it had stored for the seeker.",
                outgoing(
                        ROUTE_REPLY,
                        (device, link, reply) -> device.emit(
                                link,
                                device.heard(link, DATAGRAM)
                                        .filter(datagram -> datagram.source().equals(reply.destination()))
                                        .<Message>map(datagram ->
                                                ((Forwardable) reply).withHops(0, ((Forwardable) datagram).hopCount()))
                                        .orElse(reply))));
        faults.add("short-route-reply", "AMP-3.5.2-d1", "Its ROUTE_REPLY lacks the last byte.", cutShort(ROUTE_REPLY));
    }
}
