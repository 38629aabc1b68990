package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.routing;
import static dev.meshcert.amp.faults.FaultyParts.unrouting;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;

import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Pool;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Faults in route removal (section 2.4.3). */
final class RouteRemovalFaults {
    private RouteRemovalFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.4.3-1");
        faults.add("routes-live-twice-as-long", "Its routes live twice as long as it declares.")
                .by(routing(context -> new RoutingTable(context.withTimeout(2 * context.timeout()))));
        faults.add("route-age-in-16-bits", "An expired route is live again when its age wraps at 65.5 s.")
                .by(routing(context -> new RoutingTable(context.withTimeout(1L << 40)) {
                    private final Map<Address, Long> stamps = new HashMap<>();

                    @Override
                    public Optional<Route> find(Address destination) {
                        long age = (context.now() - stamps.getOrDefault(destination, 0L)) & 0xffff;
                        return super.find(destination)
                                .filter(route -> age < context.timeout()
                                        || context.neighbours()
                                                .apply(destination)
                                                .isPresent());
                    }

                    @Override
                    protected void store(Address destination, Route route) {
                        stamps.put(destination, context.now());
                        super.store(destination, route);
                    }
                }));

        faults.breaking("AMP-2.4.3-2");
        faults.add("last-revoked-route-stays", "It keeps the route to the last address of a revoked range.")
                .by(unrouting(revoked -> revoked.minus(revoked.highest(1, 1))));
        faults.add("unroutes-in-32-bits", "It cuts the size of a revoked pool to 32 bits when it removes routes.")
                .by(unrouting(revoked -> AddressSet.of(revoked.pools().stream()
                        .map(pool -> new Pool(pool.start(), pool.size() & 0xffff_ffffL))
                        .toList())));

        faults.breaking("AMP-2.4.3-3");
        faults.add("forwards-to-revoked-nodes", "It keeps every route to a revoked address.")
                .by(unrouting(revoked -> AddressSet.EMPTY));

        faults.breaking("AMP-2.4.3-4");
        faults.add("gateway-loss-unnoticed", "It keeps the routes over a gateway that has gone down.")
                .overlooksLinkLoss(
                        (device, link) -> device.heard(link, POOL_ADVERTISEMENT).isEmpty());
        faults.add("neighbour-outlives-link", "When a link comes back, it takes the former neighbour to be there.")
                .onLinkChange((device, change) -> {
                    device.stack().link(change);
                    device.heard(change.link(), POOL_ADVERTISEMENT)
                            .ifPresent(old -> device.meet(change.link(), old.source()));
                });
        faults.add("routes-outlive-their-link", "It keeps the routes over a link that has gone down.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public void removeVia(int link) {}
                }));

        faults.breaking("AMP-2.4.3-5");
        faults.add("link-loss-spares-other-links", "When a link goes down, it removes only the routes over that link.")
                .by(unrouting(revoked -> AddressSet.EMPTY));
    }
}
