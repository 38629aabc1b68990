package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.onLinkChange;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Faults in route removal (section 2.4.3). */
final class RouteRemovalFaults {
    private RouteRemovalFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "routes-live-twice-as-long",
                "AMP-2.4.3-1",
                "Its routes live twice as long as it declares.",
                routing(context -> new RoutingTable(new RoutingTable.Context(
                        context.clock(), context.neighbours(), 2 * context.timeout(), context.alwaysMoves()))));
        faults.add(
                "route-age-in-16-bits",
                "AMP-2.4.3-1",
                "An expired route is live again when its age wraps at 65.5 s.",
                routing(context ->
                        new RoutingTable(new RoutingTable.Context(
                                context.clock(), context.neighbours(), 1L << 40, context.alwaysMoves())) {
                            private final Map<Address, Long> stamps = new HashMap<>();

                            @Override
                            public Optional<Route> find(Address destination) {
                                long age =
                                        (context.clock().getAsLong() - stamps.getOrDefault(destination, 0L)) & 0xffff;
                                return super.find(destination)
                                        .filter(route -> age < context.timeout()
                                                || context.neighbours()
                                                        .apply(destination)
                                                        .isPresent());
                            }

                            @Override
                            protected void store(Address destination, Route route) {
                                stamps.put(destination, context.clock().getAsLong());
                                super.store(destination, route);
                            }
                        }));
        faults.add(
                "last-revoked-route-stays",
                "AMP-2.4.3-2",
                "It keeps the route to the last address of a revoked range.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public void removeTo(AddressSet revoked) {
                        super.removeTo(revoked.minus(revoked.highest(1, 1)));
                    }
                }));
        faults.add(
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
                }));
        faults.add(
                "forwards-to-revoked-nodes",
                "AMP-2.4.3-3",
                "It keeps every route to a revoked address.",
                keepingRevokedRoutes());
        faults.add(
                "gateway-loss-unnoticed",
                "AMP-2.4.3-4",
                "It keeps the routes over a gateway that has gone down.",
                onLinkChange((device, change) -> {
                    if (change.up()
                            || device.heard(change.link(), POOL_ADVERTISEMENT).isPresent()) {
                        device.stack().link(change);
                    }
                }));
        faults.add(
                "neighbour-outlives-link",
                "AMP-2.4.3-4",
                "When a link comes back, it takes the former neighbour to be there.",
                onLinkChange((device, change) -> {
                    device.stack().link(change);
                    device.heard(change.link(), POOL_ADVERTISEMENT)
                            .ifPresent(
                                    old -> device.feed(change.link(), new Signal(HELLO, old.source(), device.own())));
                }));
        faults.add(
                "routes-outlive-their-link",
                "AMP-2.4.3-4",
                "It keeps the routes over a link that has gone down.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public void removeVia(int link) {}
                }));
        faults.add(
                "link-loss-spares-other-links",
                "AMP-2.4.3-5",
                "When a link goes down, it removes only the routes over that link.",
                keepingRevokedRoutes());
    }

    private static Build keepingRevokedRoutes() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void removeTo(AddressSet revoked) {}
        });
    }
}
