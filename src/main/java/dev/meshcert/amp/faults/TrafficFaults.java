package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.protocol.Fault;
import java.util.List;

/** Faults with data and routing messages that show on one path or at one boundary only (sections 2.4 and 2.5). */
final class TrafficFaults {
    private TrafficFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "replies-for-others",
                        "AMP-2.3.3-9",
                        "It answers a discovery in the name of the node that is sought.",
                        after(
                                ROUTE_DISCOVERY,
                                (device, link, discovery) -> device.linksBut(link)
                                        .forEach(other -> device.heard(other, DATAGRAM)
                                                .filter(datagram ->
                                                        datagram.source().equals(discovery.destination()))
                                                .ifPresent(datagram -> device.emit(
                                                        link,
                                                        Forwardable.of(
                                                                ROUTE_REPLY,
                                                                datagram.source(),
                                                                discovery.source(),
                                                                0)))))),
                new Fault(
                        "reply-does-not-refresh",
                        "AMP-2.4-1",
                        "Forwarding a ROUTE_REPLY does not restart its route's timeout.",
                        incoming(
                                (device, message) -> message.is(ROUTE_REPLY)
                                        && !message.destination().equals(device.own()),
                                (device, link, reply) -> device.emit(1, oneHopOn(reply)))),
                new Fault(
                        "no-routes-to-temporary-nodes",
                        "AMP-2.4.1-9",
                        "It learns no route to a temporary address.",
                        routing(context -> new RoutingTable(context) {
                            @Override
                            public void learn(Address source, Route heard) {
                                if (!source.isTemporary()) {
                                    super.learn(source, heard);
                                }
                            }
                        })),
                new Fault(
                        "same-link-lengthens-route",
                        "AMP-2.4.2-d1",
                        "A higher count on a route's own link replaces the lower one.",
                        routing(context -> new RoutingTable(context) {
                            @Override
                            public void learn(Address source, Route heard) {
                                find(source)
                                        .filter(known -> known.link() == heard.link())
                                        .ifPresent(known -> store(source, heard));
                                super.learn(source, heard);
                            }
                        })),
                new Fault(
                        "unroutes-in-32-bits",
                        "AMP-2.4.3-2",
                        "It cuts the size of a revoked pool to 32 bits when it removes routes.",
                        routing(context -> new RoutingTable(context) {
                            @Override
                            public void removeTo(AddressSet revoked) {
                                super.removeTo(AddressSet.of(revoked.pools().stream()
                                        .map(pool -> new Pool(pool.start(), pool.size() & 0xffff_ffffL))
                                        .toList()));
                            }
                        })),
                new Fault(
                        "waiting-datagram-is-cut",
                        "AMP-2.4.1-1",
                        "It has room for 256 bytes of a datagram that waits for a route.",
                        outgoing(
                                (device, message) -> message.is(DATAGRAM)
                                        && device.said(0, ROUTE_DISCOVERY).isPresent(),
                                (device, link, message) -> {
                                    Forwardable datagram = (Forwardable) message;
                                    device.emit(
                                            link,
                                            datagram.withContent(
                                                    0,
                                                    datagram.payload()
                                                            .slice(
                                                                    0,
                                                                    Math.min(
                                                                            256,
                                                                            datagram.payload()
                                                                                    .length()))));
                                })),
                new Fault(
                        "drops-full-acknowledged-datagram",
                        "AMP-2.4.4-2",
                        "It does not forward an ACKNOWLEDGED_DATAGRAM of 1024 bytes.",
                        withholding(message -> message instanceof Forwardable copy
                                && copy.is(ACKNOWLEDGED_DATAGRAM)
                                && copy.hopCount() > 0
                                && copy.payload().length() == copy.type().maxPayload())),
                new Fault(
                        "acknowledgements-stop-at-gateway",
                        "AMP-2.4.4-5",
                        "It floods no DATAGRAM_ACK over a gateway.",
                        outgoing(DATAGRAM_ACK, (device, link, ack) -> {
                            if (!device.isGateway(link)) {
                                device.emit(link, ack);
                            }
                        })),
                new Fault(
                        "data-floods-stop-at-gateway",
                        "AMP-2.4.4-5",
                        "It sends a DATAGRAM over a gateway only if it has heard from the destination there.",
                        outgoing(DATAGRAM, (device, link, datagram) -> {
                            if (!device.isGateway(link) || device.hasHeardFrom(link, datagram.destination())) {
                                device.emit(link, datagram);
                            }
                        })),
                new Fault(
                        "detour-count-signed",
                        "AMP-2.4.4-7",
                        "It takes a discovery's count of 128 or more for a short way.",
                        incoming(
                                (device, message) -> message instanceof Forwardable routed
                                        && routed.is(ROUTE_DISCOVERY)
                                        && routed.hopCount() > Byte.MAX_VALUE
                                        && routed.hopCount() < routed.hopLimit(),
                                (device, link, discovery) -> device.emitElsewhere(link, oneHopOn(discovery)))),
                new Fault(
                        "bounces-to-neighbour",
                        "AMP-2.4.4-8",
                        "It sends a datagram back if it is for the neighbour that it came from.",
                        after(
                                DATAGRAM,
                                (device, link, datagram) -> device.heard(link, POOL_ADVERTISEMENT)
                                        .filter(offer -> offer.source().equals(datagram.destination()))
                                        .ifPresent(offer -> device.emit(link, oneHopOn(datagram))))),
                new Fault(
                        "discovers-for-other-domain",
                        "AMP-2.4.4-9",
                        "It starts a discovery for a datagram from beyond a gateway.",
                        after(DATAGRAM, (device, link, datagram) -> {
                            if (device.isGateway(link)) {
                                device.emitElsewhere(
                                        link,
                                        Forwardable.of(ROUTE_DISCOVERY, device.own(), datagram.destination(), 64));
                            }
                        })),
                new Fault(
                        "repeat-unacknowledged",
                        "AMP-2.5-1",
                        "It drops a second copy of a datagram, and does not acknowledge it again.",
                        incoming(ACKNOWLEDGED_DATAGRAM, (device, link, datagram) -> {
                            if (device.heard(link, ACKNOWLEDGED_DATAGRAM)
                                    .filter(datagram::equals)
                                    .isEmpty()) {
                                device.feed(link, datagram);
                            }
                        })),
                new Fault(
                        "code-low-byte-signed",
                        "AMP-2.5-1",
                        "It reads the low byte of a code as signed.",
                        misreading(ACKNOWLEDGED_DATAGRAM, message -> {
                            Forwardable datagram = (Forwardable) message;
                            return datagram.withContent(
                                    (datagram.code() | (byte) datagram.code()) & 0xffff, datagram.payload());
                        })),
                new Fault(
                        "takes-passing-acknowledgement",
                        "AMP-2.5-d3",
                        "An acknowledgement for another node frees its own code.",
                        after(
                                DATAGRAM_ACK,
                                (device, link, ack) -> device.feed(link, ack.readdressed(ack.source(), device.own())))),
                new Fault(
                        "retry-starts-at-one",
                        "AMP-3.1-6",
                        "It repeats a discovery with a hop count of 1.",
                        outgoing(
                                (device, message) -> message.is(ROUTE_DISCOVERY)
                                        && message.source().equals(device.own()),
                                (device, link, discovery) -> device.emit(
                                        link,
                                        device.said(link, ROUTE_DISCOVERY).isPresent()
                                                ? oneHopOn(discovery)
                                                : discovery))),
                new Fault(
                        "reply-limit-from-table",
                        "AMP-3.5.2-1",
                        "Its reply's hop limit is the count that it had stored for the seeker.",
                        outgoing(
                                ROUTE_REPLY,
                                (device, link, reply) -> device.emit(
                                        link,
                                        device.heard(link, DATAGRAM)
                                                .filter(datagram ->
                                                        datagram.source().equals(reply.destination()))
                                                .<Message>map(datagram -> ((Forwardable) reply)
                                                        .withHops(0, ((Forwardable) datagram).hopCount()))
                                                .orElse(reply)))));
    }
}
