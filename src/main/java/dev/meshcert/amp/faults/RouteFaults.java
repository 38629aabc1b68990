package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** Faults in the routing table (sections 2.4 to 2.4.3). */
final class RouteFaults {
    private RouteFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "use-does-not-refresh",
                        "AMP-2.4-1",
                        "Using a route does not restart its timeout.",
                        useDoesNotRefresh()),
                new Fault(
                        "routes-survive-rejoin",
                        "AMP-2.4-2",
                        "It keeps its routes when it joins again.",
                        routesSurviveRejoin()),
                new Fault(
                        "routes-survive-reboot",
                        "AMP-2.4-2",
                        "It restores a route from storage after a reboot.",
                        routesSurviveReboot()),
                new Fault(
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
                        })),
                new Fault(
                        "no-routes-to-neighbours",
                        "AMP-2.4-d1",
                        "Acquisition puts no neighbour in its routing table.",
                        routing(context -> new RoutingTable(withNeighbours(context, address -> OptionalInt.empty())))),
                new Fault(
                        "keeps-first-reply",
                        "AMP-2.4.1-5",
                        "It keeps the first route that it hears of, even when a shorter one follows.",
                        learning((known, heard) -> false)),
                new Fault(
                        "keeps-equal-routes",
                        "AMP-2.4.1-6",
                        "It sends over every link that has a shortest route.",
                        keepsEqualRoutes()),
                new Fault(
                        "routes-by-low-half",
                        "AMP-2.4.1-9",
                        "It files routes under the low 32 bits of the address.",
                        routesByLowHalf()),
                new Fault(
                        "known-source-unchecked",
                        "AMP-2.4.1-8",
                        "It looks at a message's way only if it has no route to the source.",
                        learning((known, heard) -> false)),
                new Fault(
                        "new-route-one-hop-long",
                        "AMP-2.4.2-2",
                        "It stores a new route with one hop too many.",
                        routing(context -> new RoutingTable(context) {
                            @Override
                            public void learn(Address source, Route heard) {
                                super.learn(
                                        source,
                                        find(source).isEmpty() ? new Route(heard.link(), heard.distance() + 1) : heard);
                            }
                        })),
                new Fault(
                        "needs-two-hops-less",
                        "AMP-2.4.1-10",
                        "It takes a new path only if it is two hops shorter.",
                        learning((known, heard) -> heard.distance() < known.distance() - 1)),
                new Fault(
                        "distance-wraps",
                        "AMP-2.4.2-3",
                        "It keeps distances in a byte, so 256 hops count as none.",
                        distanceWraps()),
                new Fault(
                        "update-does-not-refresh",
                        "AMP-2.4.1-11",
                        "Updating a route does not restart its timeout.",
                        updateDoesNotRefresh()),
                new Fault(
                        "discovery-teaches-nothing",
                        "AMP-2.4.1-12",
                        "It floods a discovery without learning the way back.",
                        incoming(
                                (device, message) -> message.is(ROUTE_DISCOVERY)
                                        && !message.destination().equals(device.own()),
                                (device, link, discovery) -> device.emitElsewhere(link, oneHopOn(discovery)))),
                new Fault(
                        "learns-only-from-its-own-mail",
                        "AMP-2.4.2-1",
                        "It learns nothing from an acknowledgement that passes through.",
                        incoming(
                                (device, message) -> message.is(DATAGRAM_ACK)
                                        && !message.destination().equals(device.own()),
                                (device, link, ack) -> device.emitElsewhere(link, oneHopOn(ack)))),
                new Fault(
                        "route-keeps-its-link",
                        "AMP-2.4.2-5",
                        "A shorter path changes a route's hop count, but not its link.",
                        routeKeepsItsLink()),
                new Fault(
                        "routes-live-twice-as-long",
                        "AMP-2.4.3-1",
                        "Its routes live twice as long as it declares.",
                        routing(context -> new RoutingTable(new RoutingTable.Context(
                                context.clock(), context.neighbours(), 2 * context.timeout(), context.alwaysMoves())))),
                new Fault(
                        "last-revoked-route-stays",
                        "AMP-2.4.3-2",
                        "It keeps the route to the last address of a revoked range.",
                        lastRevokedRouteStays()),
                new Fault(
                        "forwards-to-revoked-nodes",
                        "AMP-2.4.3-3",
                        "It keeps every route to a revoked address.",
                        keepingRevokedRoutes()),
                new Fault(
                        "routes-outlive-their-link",
                        "AMP-2.4.3-4",
                        "It keeps the routes over a link that has gone down.",
                        routesOutliveTheirLink()),
                new Fault(
                        "link-loss-spares-other-links",
                        "AMP-2.4.3-5",
                        "When a link goes down, it removes only the routes over that link.",
                        keepingRevokedRoutes()));
    }

    private static Build useDoesNotRefresh() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public Optional<Route> use(Address destination) {
                return find(destination);
            }
        });
    }

    private static Build routesSurviveRejoin() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void clear() {}
        });
    }

    private static Build routesSurviveReboot() {
        return hooked(() -> new Hooks() {
            @Override
            void in(Tamper device, int link, Message message) {
                super.in(device, link, message);
                Map<String, String> storage = device.board.storage();
                if (message instanceof Forwardable routed && routed.hopCount() > 0) {
                    storage.put("route", link + " " + routed.source().hex());
                } else if (message.is(POOL_ASSIGNED) && storage.containsKey("route")) {
                    String[] route = storage.get("route").split(" ", -1);
                    device.feed(
                            Integer.parseInt(route[0]),
                            Forwardable.of(ROUTE_REPLY, Address.parse(route[1]), device.own(), 0));
                }
            }
        });
    }

    private static Build keepsEqualRoutes() {
        return hooked(() -> new Hooks() {
            private final Map<Address, Set<Integer>> replied = new HashMap<>();

            @Override
            void in(Tamper device, int link, Message message) {
                if (message.is(ROUTE_REPLY)) {
                    replied.computeIfAbsent(message.source(), key -> new TreeSet<>())
                            .add(link);
                }
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                replied.getOrDefault(message.destination(), Set.of(link)).forEach(any -> device.emit(any, message));
            }
        });
    }

    private static Build routesByLowHalf() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public Optional<Route> find(Address destination) {
                return super.find(destination).or(() -> super.find(lowHalf(destination)));
            }

            @Override
            protected void store(Address destination, Route route) {
                super.store(lowHalf(destination), route);
            }
        });
    }

    private static Build distanceWraps() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void learn(Address source, Route heard) {
                super.learn(source, new Route(heard.link(), heard.distance() & 0xff));
            }
        });
    }

    private static Build updateDoesNotRefresh() {
        return routing(context -> new RoutingTable(context) {
            private final Map<Address, Long> expiries = new HashMap<>();

            @Override
            public Optional<Route> find(Address destination) {
                return super.find(destination)
                        .filter(route ->
                                context.clock().getAsLong() < expiries.getOrDefault(destination, Long.MAX_VALUE));
            }

            @Override
            public Optional<Route> use(Address destination) {
                Optional<Route> route = super.use(destination);
                route.ifPresent(found -> expiries.computeIfPresent(destination, (key, old) -> expiry()));
                return route;
            }

            @Override
            public void learn(Address source, Route heard) {
                if (find(source).isEmpty()) {
                    expiries.put(source, expiry());
                }
                super.learn(source, heard);
            }

            private long expiry() {
                return context.clock().getAsLong() + context.timeout();
            }
        });
    }

    private static Build routeKeepsItsLink() {
        return routing(context -> new RoutingTable(context) {
            @Override
            protected void store(Address destination, Route route) {
                super.store(
                        destination, new Route(find(destination).orElse(route).link(), route.distance()));
            }
        });
    }

    private static Build lastRevokedRouteStays() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void removeTo(AddressSet revoked) {
                super.removeTo(revoked.minus(revoked.highest(1, 1)));
            }
        });
    }

    private static Build routesOutliveTheirLink() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void removeVia(int link) {}
        });
    }

    private static Build keepingRevokedRoutes() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void removeTo(AddressSet revoked) {}
        });
    }

    /** Replaces a known route only if a test on it and the new one says so. */
    private static Build learning(BiPredicate<Route, Route> replaces) {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void learn(Address source, Route heard) {
                if (find(source).map(known -> replaces.test(known, heard)).orElse(true)) {
                    store(source, heard);
                }
            }
        });
    }

    private static RoutingTable.Context withNeighbours(
            RoutingTable.Context context, Function<Address, OptionalInt> neighbours) {
        return new RoutingTable.Context(context.clock(), neighbours, context.timeout(), context.alwaysMoves());
    }

    private static Address lowHalf(Address address) {
        return new Address(address.bits() & 0xffff_ffffL);
    }
}
