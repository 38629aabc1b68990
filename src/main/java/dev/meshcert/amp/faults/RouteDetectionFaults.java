package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.learning;
import static dev.meshcert.amp.faults.FaultyParts.misjudgingDetours;
import static dev.meshcert.amp.faults.FaultyParts.notLearningFrom;
import static dev.meshcert.amp.faults.FaultyParts.routing;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.lawful.DropsRevoked;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Faults in route detection (section 2.4.1). */
final class RouteDetectionFaults {
    private RouteDetectionFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.4.1-1");
        faults.add("never-discovers", "It starts no discovery.").withholds(out -> out.isOwn(ROUTE_DISCOVERY));
        faults.add("discovers-neighbours-only", "Its discoveries have a hop limit of 0.")
                .rewrites(out -> out.isOwn(ROUTE_DISCOVERY), out -> out.withLimit(0));
        faults.add("waiting-datagram-is-cut", "It has room for 256 bytes of a datagram that waits for a route.")
                .rewrites(out -> out.isOwn(DATAGRAM) && out.device().inHand().isPresent(), out -> {
                    Bytes data = out.payload();
                    return out.routed().withContent(0, data.slice(0, Math.min(256, data.length())));
                });

        faults.breaking("AMP-2.4.1-2");
        faults.add("discovers-upwards-only", "Its discoveries go out on its first link only.")
                .withholds(out -> out.isOwn(ROUTE_DISCOVERY) && out.link() > 0);

        faults.breaking("AMP-2.4.1-3");
        faults.add("never-replies", "It answers no discovery.").withholds(out -> out.isOwn(ROUTE_REPLY));
        faults.add("no-reply-to-neighbours", "It does not reply to a neighbour's discovery.")
                .withholds(out -> out.isOwn(ROUTE_REPLY) && out.hopLimit() == 0);

        faults.breaking("AMP-2.4.1-4");
        faults.add("floods-discovery-back", "It floods a discovery back over its link of arrival too.")
                .floodsBack(ROUTE_DISCOVERY);

        faults.breaking("AMP-2.4.1-5");
        faults.add("keeps-first-reply", "It keeps the first route that it hears of, even when a shorter one follows.")
                .by(learning((known, heard) -> false));

        faults.breaking("AMP-2.4.1-6");
        faults.add("keeps-equal-routes", "It sends over every link that has a shortest route.")
                .by(routing((context, device) -> new RoutingTable(context) {
                    private final Map<Address, Route> others = new HashMap<>();

                    @Override
                    public void learn(Address source, Route heard) {
                        super.learn(source, heard);
                        others.put(source, heard);
                    }

                    @Override
                    public Optional<Route> use(Address destination) {
                        Optional<Route> route = super.use(destination);
                        Route other = others.getOrDefault(destination, DropsRevoked.NOWHERE);
                        if (route.filter(best -> best.distance() == other.distance() && best.link() != other.link())
                                .isPresent()) {
                            device.alsoForward(other.link());
                        }
                        return route;
                    }
                }));

        faults.breaking("AMP-2.4.1-7");
        faults.add("sends-without-reply", "It floods a datagram whose discovery found nothing.")
                .tampers(() -> new AmpTamper() {
                    @Override
                    public void act(Input.Action action) {
                        super.act(action);
                        if (action.name().equals(Agent.SEND) && !action.fields().flag(Agent.ACK)) {
                            Address destination = Agent.address(action.fields(), Agent.DESTINATION);
                            Message datagram = Forwardable.of(DATAGRAM, own(), destination, 64)
                                    .withContent(0, action.fields().bytes(Agent.DATA));
                            timers().after(
                                            1200,
                                            () -> links().stream()
                                                    .filter(link -> !isGateway(link) && own().equals(datagram.source()))
                                                    .filter(link -> said(link, ROUTE_DISCOVERY)
                                                            .filter(last -> last.destination()
                                                                    .equals(destination))
                                                            .isPresent())
                                                    .forEach(link -> emit(link, datagram)));
                        }
                    }
                });

        faults.breaking("AMP-2.4.1-8");
        faults.add("known-source-unchecked", "It looks at a message's way only if it has no route to the source.")
                .by(learning((known, heard) -> false));

        faults.breaking("AMP-2.4.1-9");
        faults.add("routes-by-low-half", "It files routes under the low 32 bits of the address.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public Optional<Route> find(Address destination) {
                        return super.find(destination).or(() -> super.find(lowHalf(destination)));
                    }

                    @Override
                    protected void store(Address destination, Route route) {
                        super.store(lowHalf(destination), route);
                    }
                }));
        faults.add("no-routes-to-temporary-nodes", "It learns no route to a temporary address.")
                .by(notLearningFrom(in -> in.source().isTemporary()));

        faults.breaking("AMP-2.4.1-10");
        faults.add("needs-two-hops-less", "It takes a new path only if it is two hops shorter.")
                .by(learning((known, heard) -> heard.distance() < known.distance() - 1));

        faults.breaking("AMP-2.4.1-11");
        faults.add("update-does-not-refresh", "Updating a route does not restart its timeout.")
                .by(routing(context -> new RoutingTable(context) {
                    private final Map<Address, Long> stamps = new HashMap<>();

                    @Override
                    public Optional<Route> find(Address destination) {
                        long age = context.now() - stamps.getOrDefault(destination, context.now());
                        return super.find(destination)
                                .filter(route -> age < context.timeout()
                                        || context.neighbours()
                                                .apply(destination)
                                                .isPresent());
                    }

                    @Override
                    public Optional<Route> use(Address destination) {
                        find(destination).ifPresent(route -> stamps.put(destination, context.now()));
                        return super.use(destination);
                    }

                    @Override
                    public void learn(Address source, Route heard) {
                        if (find(source).isEmpty()) {
                            stamps.put(source, context.now());
                        }
                        super.learn(source, heard);
                    }
                }));

        faults.breaking("AMP-2.4.1-12");
        faults.add("discovery-teaches-nothing", "It floods a discovery without learning the way back.")
                .by(notLearningFrom(in -> in.is(ROUTE_DISCOVERY) && !in.isForDevice()));

        faults.breaking("AMP-2.4.1-13");
        faults.add("replies-to-detours", "It replies to a discovery that came one hop further than the known route.")
                .by(misjudgingDetours(1, in -> in.is(ROUTE_DISCOVERY) && in.isForDevice()));
    }

    private static Address lowHalf(Address address) {
        return new Address(address.bits() & 0xffff_ffffL);
    }
}
