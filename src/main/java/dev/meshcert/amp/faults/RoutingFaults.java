package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.learning;
import static dev.meshcert.amp.faults.FaultyParts.notLearningFrom;
import static dev.meshcert.amp.faults.FaultyParts.routing;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.FaultyParts.Build;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;

/** Faults in keeping and updating routes (sections 2.4 and 2.4.2). */
final class RoutingFaults {
    private RoutingFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.4-1");
        faults.add("use-does-not-refresh", "Using a route does not restart its timeout.")
                .by(notRefreshing(device -> true));
        faults.add("reply-does-not-refresh", "Forwarding a ROUTE_REPLY does not restart its route's timeout.")
                .by(notRefreshing(device -> device.isHandling(in -> in.is(ROUTE_REPLY))));

        faults.breaking("AMP-2.4-2");
        faults.add("routes-survive-revocation", "Its routes come back when it joins again after a POOL_REVOKED.")
                .by(routing((context, device) -> new RoutingTable(context) {
                    private boolean revoked;

                    @Override
                    public void clear() {
                        revoked |= device.isHandling(in -> in.is(POOL_REVOKED));
                        if (!revoked) {
                            super.clear();
                        }
                    }
                }));
        faults.add("routes-survive-rejoin", "It keeps its routes when it joins again.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public void clear() {}
                }));
        faults.add("routes-survive-reboot", "It restores a route from storage after a reboot.")
                .tampers(() -> new AmpTamper() {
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
                });

        faults.breaking("AMP-2.4-3");
        faults.add("neighbours-time-out", "The routes to its neighbours time out like any other.")
                .by(routing(context -> {
                    long end = context.now() + context.timeout();
                    return knowingNeighbours(context, address -> context.now() < end);
                }));
        faults.add("silent-neighbours-expire", "It forgets a neighbour whose route has gone unused for a minute.")
                .by(routing(context -> {
                    Map<Address, Long> used = new HashMap<>();
                    return knowingNeighbours(
                            context,
                            address ->
                                    used.merge(address, context.now(), (last, now) -> now - last < 60_000 ? now : last)
                                            == context.now());
                }));

        faults.breaking("AMP-2.4-d1");
        faults.add(
                        "neighbour-keeps-first-address",
                        "A neighbour that becomes its child is still known by its former address.")
                .afterReceiving(
                        POOL_ACCEPTED,
                        in -> in.heard(POOL_ADVERTISEMENT)
                                .filter(old -> old.source().isValid())
                                .ifPresent(old -> in.device().meet(in.link(), old.source())));
        faults.add("child-is-last-pool", "It takes a child's address to be the start of its highest pool.")
                .afterReceiving(
                        POOL_ACCEPTED,
                        in -> in.said(POOL_ASSIGNED)
                                .map(Message::pools)
                                .ifPresent(given -> in.device()
                                        .meet(
                                                in.link(),
                                                given.get(given.size() - 1).start())));
        faults.add("no-routes-to-neighbours", "Acquisition puts no neighbour in its routing table.")
                .by(routing(context -> knowingNeighbours(context, address -> false)));

        faults.breaking("AMP-2.4.2-1");
        faults.add("learns-only-from-its-own-mail", "It learns nothing from an acknowledgement that passes through.")
                .by(notLearningFrom(in -> in.is(DATAGRAM_ACK) && !in.isForDevice()));

        faults.breaking("AMP-2.4.2-2");
        faults.add("new-route-one-hop-long", "It stores a new route with one hop too many.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public void learn(Address source, Route heard) {
                        super.learn(
                                source, find(source).isEmpty() ? new Route(heard.link(), heard.distance() + 1) : heard);
                    }
                }));

        faults.breaking("AMP-2.4.2-3");
        faults.add("distance-wraps", "It keeps distances in a byte, so 256 hops count as none.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public void learn(Address source, Route heard) {
                        super.learn(source, new Route(heard.link(), heard.distance() & 0xff));
                    }
                }));

        faults.breaking("AMP-2.4.2-5");
        faults.add("route-keeps-its-link", "A shorter path changes a route's hop count, but not its link.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    protected void store(Address destination, Route route) {
                        super.store(
                                destination,
                                new Route(find(destination).orElse(route).link(), route.distance()));
                    }
                }));

        faults.breaking("AMP-2.4.2-2");
        faults.add(
                        "new-route-inherits-link",
                        "In a full table of 16, a new route keeps the link of the one that it replaces.")
                .by(routing(context -> new RoutingTable(context) {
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

        faults.breaking("AMP-2.4.2-d1");
        faults.add("same-link-lengthens-route", "A higher count on a route's own link replaces the lower one.")
                .by(learning((known, heard) -> heard.distance() < known.distance() || heard.link() == known.link()));
    }

    private static Build notRefreshing(Predicate<AmpTamper> state) {
        return routing((context, device) -> new RoutingTable(context) {
            @Override
            public Optional<Route> use(Address destination) {
                return state.test(device) ? find(destination) : super.use(destination);
            }
        });
    }

    private static RoutingTable knowingNeighbours(RoutingTable.Context context, Predicate<Address> known) {
        Function<Address, OptionalInt> neighbours =
                address -> known.test(address) ? context.neighbours().apply(address) : OptionalInt.empty();
        return new RoutingTable(
                new RoutingTable.Context(context.clock(), neighbours, context.timeout(), context.alwaysMoves()));
    }
}
