package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.Signal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/** Faults in keeping and updating routes (sections 2.4 and 2.4.2). */
final class RoutingFaults {
    private RoutingFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "use-does-not-refresh",
                "AMP-2.4-1",
                "Using a route does not restart its timeout.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public Optional<Route> use(Address destination) {
                        return find(destination);
                    }
                }));
        faults.add(
                "reply-does-not-refresh",
                "AMP-2.4-1",
                "Forwarding a ROUTE_REPLY does not restart its route's timeout.",
                incoming(
                        (device, message) -> message.is(ROUTE_REPLY)
                                && !message.destination().equals(device.own()),
                        (device, link, reply) -> device.emit(1, oneHopOn(reply))));
        faults.add(
                "routes-survive-revocation",
                "AMP-2.4-2",
                "Its routes come back when it joins again after a POOL_REVOKED.",
                after(POOL_ASSIGNED, (device, link, assignment) -> {
                    if (device.heard(0, POOL_REVOKED).isPresent()) {
                        device.links()
                                .forEach(any -> device.heard(any, ROUTE_REPLY)
                                        .ifPresent(reply ->
                                                device.feed(any, reply.readdressed(reply.source(), device.own()))));
                    }
                }));
        faults.add(
                "routes-survive-rejoin",
                "AMP-2.4-2",
                "It keeps its routes when it joins again.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public void clear() {}
                }));
        faults.add(
                "routes-survive-reboot",
                "AMP-2.4-2",
                "It restores a route from storage after a reboot.",
                tampered(() -> new AmpTamper() {
                    @Override
                    protected void in(int link, Message message) {
                        super.in(link, message);
                        Map<String, String> storage = board().storage();
                        if (message instanceof Forwardable routed && routed.hopCount() > 0) {
                            storage.put("route", link + " " + routed.source().hex());
                        } else if (message.is(POOL_ASSIGNED) && storage.containsKey("route")) {
                            String[] route = storage.get("route").split(" ", -1);
                            feed(
                                    Integer.parseInt(route[0]),
                                    Forwardable.of(ROUTE_REPLY, Address.parse(route[1]), own(), 0));
                        }
                    }
                }));
        faults.add(
                "neighbours-time-out",
                "AMP-2.4-3",
                "The routes to its neighbours time out like any other.",
                routing(context -> {
                    long born = context.clock().getAsLong();
                    return new RoutingTable(withNeighbours(
                            context,
                            address -> context.clock().getAsLong() - born < context.timeout()
                                    ? context.neighbours().apply(address)
                                    : OptionalInt.empty()));
                }));
        faults.add(
                "silent-neighbours-expire",
                "AMP-2.4-3",
                "It forgets a neighbour whose route has gone unused for a minute.",
                routing(context -> {
                    Map<Address, Long> used = new HashMap<>();
                    return new RoutingTable(withNeighbours(context, address -> {
                        long now = context.clock().getAsLong();
                        return now - used.merge(address, now, (last, same) -> now - last < 60_000 ? now : last) < 60_000
                                ? context.neighbours().apply(address)
                                : OptionalInt.empty();
                    }));
                }));
        faults.add(
                "neighbour-keeps-first-address",
                "AMP-2.4-d1",
                "A neighbour that becomes its child is still known by its former address.",
                after(
                        POOL_ACCEPTED,
                        (device, link, acceptance) -> device.heard(link, POOL_ADVERTISEMENT)
                                .filter(old -> old.source().isValid())
                                .ifPresent(old -> device.feed(link, new Signal(HELLO, old.source(), device.own())))));
        faults.add(
                "child-is-last-pool",
                "AMP-2.4-d1",
                "It takes a child's address to be the start of its highest pool.",
                after(
                        POOL_ACCEPTED,
                        (device, link, acceptance) -> device.said(link, POOL_ASSIGNED)
                                .ifPresent(given -> device.feed(
                                        link,
                                        new Signal(
                                                HELLO,
                                                given.pools()
                                                        .get(given.pools().size() - 1)
                                                        .start(),
                                                device.own())))));
        faults.add(
                "no-routes-to-neighbours",
                "AMP-2.4-d1",
                "Acquisition puts no neighbour in its routing table.",
                routing(context -> new RoutingTable(withNeighbours(context, address -> OptionalInt.empty()))));
        faults.add(
                "learns-only-from-its-own-mail",
                "AMP-2.4.2-1",
                "It learns nothing from an acknowledgement that passes through.",
                incoming(
                        (device, message) -> message.is(DATAGRAM_ACK)
                                && !message.destination().equals(device.own()),
                        (device, link, ack) -> device.emitElsewhere(link, oneHopOn(ack))));
        faults.add(
                "new-route-one-hop-long",
                "AMP-2.4.2-2",
                "It stores a new route with one hop too many.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public void learn(Address source, Route heard) {
                        super.learn(
                                source, find(source).isEmpty() ? new Route(heard.link(), heard.distance() + 1) : heard);
                    }
                }));
        faults.add(
                "distance-wraps",
                "AMP-2.4.2-3",
                "It keeps distances in a byte, so 256 hops count as none.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public void learn(Address source, Route heard) {
                        super.learn(source, new Route(heard.link(), heard.distance() & 0xff));
                    }
                }));
        faults.add(
                "route-keeps-its-link",
                "AMP-2.4.2-5",
                "A shorter path changes a route's hop count, but not its link.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    protected void store(Address destination, Route route) {
                        super.store(
                                destination,
                                new Route(find(destination).orElse(route).link(), route.distance()));
                    }
                }));
        faults.add(
                "new-route-inherits-link",
                "AMP-2.4.2-2",
                "In a full table of 16, a new route keeps the link of the one that it replaces.",
                routing(context -> new RoutingTable(context) {
                    private final Deque<Address> slots = new ArrayDeque<>();

                    @Override
                    public void learn(Address source, Route heard) {
                        slots.removeIf(known -> find(known).isEmpty());
                        if (find(source).isEmpty() && slots.add(source) && slots.size() > 16) {
                            Address evicted = slots.remove();
                            store(source, new Route(find(evicted).orElse(heard).link(), heard.distance()));
                            removeTo(AddressSet.of(evicted));
                        } else {
                            super.learn(source, heard);
                        }
                    }
                }));
        faults.add(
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
                }));
    }

    private static RoutingTable.Context withNeighbours(
            RoutingTable.Context context, Function<Address, OptionalInt> neighbours) {
        return new RoutingTable.Context(context.clock(), neighbours, context.timeout(), context.alwaysMoves());
    }
}
