package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.echoing;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.lenientOnDetours;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;

/** Faults in route detection (section 2.4.1). */
final class RouteDetectionFaults {
    private RouteDetectionFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "never-discovers",
                "AMP-2.4.1-1",
                "It starts no discovery.",
                withholding(message ->
                        message instanceof Forwardable routed && routed.is(ROUTE_DISCOVERY) && routed.hopCount() == 0));
        faults.add(
                "discovers-neighbours-only",
                "AMP-2.4.1-1",
                "Its discoveries have a hop limit of 0.",
                rewritingRouted(false, own -> own.is(ROUTE_DISCOVERY) ? own.withHops(0, 0) : own));
        faults.add(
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
                        }));
        faults.add(
                "discovers-upwards-only",
                "AMP-2.4.1-2",
                "Its discoveries go out on its first link only.",
                outgoing(ROUTE_DISCOVERY, (device, link, discovery) -> {
                    if (link == 0) {
                        device.emit(link, discovery);
                    }
                }));
        faults.add(
                "never-replies",
                "AMP-2.4.1-3",
                "It answers no discovery.",
                withholding(message ->
                        message instanceof Forwardable reply && reply.is(ROUTE_REPLY) && reply.hopCount() == 0));
        faults.add(
                "no-reply-to-neighbours",
                "AMP-2.4.1-3",
                "It does not reply to a neighbour's discovery.",
                withholding(message ->
                        message instanceof Forwardable reply && reply.is(ROUTE_REPLY) && reply.hopLimit() == 0));
        faults.add(
                "floods-discovery-back",
                "AMP-2.4.1-4",
                "It floods a discovery back over its link of arrival too.",
                echoing(ROUTE_DISCOVERY));
        faults.add(
                "keeps-first-reply",
                "AMP-2.4.1-5",
                "It keeps the first route that it hears of, even when a shorter one follows.",
                learning((known, heard) -> false));
        faults.add(
                "keeps-equal-routes",
                "AMP-2.4.1-6",
                "It sends over every link that has a shortest route.",
                tampered(() -> new AmpTamper() {
                    private final Map<Address, Set<Integer>> replied = new HashMap<>();

                    @Override
                    protected void in(int link, Message message) {
                        if (message.is(ROUTE_REPLY)) {
                            replied.computeIfAbsent(message.source(), key -> new TreeSet<>())
                                    .add(link);
                        }
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        replied.getOrDefault(message.destination(), Set.of(link))
                                .forEach(any -> emit(any, message));
                    }
                }));
        faults.add(
                "sends-without-reply",
                "AMP-2.4.1-7",
                "It floods a datagram whose discovery found nothing.",
                tampered(() -> new AmpTamper() {
                    private final Set<Address> heard = new HashSet<>();

                    @Override
                    protected void in(int link, Message message) {
                        heard.add(message.source());
                        super.in(link, message);
                    }

                    @Override
                    public void act(Input.Action action) {
                        super.act(action);
                        if (action.name().equals(Agent.SEND)) {
                            Address destination = Agent.address(action.fields(), Agent.DESTINATION);
                            Message datagram = Forwardable.of(DATAGRAM, own(), destination, 64)
                                    .withContent(0, action.fields().bytes(Agent.DATA));
                            timers().after(1200, () -> {
                                if (!heard.contains(destination)) {
                                    links().forEach(link -> emit(link, datagram));
                                }
                            });
                        }
                    }
                }));
        faults.add(
                "known-source-unchecked",
                "AMP-2.4.1-8",
                "It looks at a message's way only if it has no route to the source.",
                learning((known, heard) -> false));
        faults.add(
                "routes-by-low-half",
                "AMP-2.4.1-9",
                "It files routes under the low 32 bits of the address.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public Optional<Route> find(Address destination) {
                        return super.find(destination).or(() -> super.find(lowHalf(destination)));
                    }

                    @Override
                    protected void store(Address destination, Route route) {
                        super.store(lowHalf(destination), route);
                    }
                }));
        faults.add(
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
                }));
        faults.add(
                "needs-two-hops-less",
                "AMP-2.4.1-10",
                "It takes a new path only if it is two hops shorter.",
                learning((known, heard) -> heard.distance() < known.distance() - 1));
        faults.add(
                "update-does-not-refresh",
                "AMP-2.4.1-11",
                "Updating a route does not restart its timeout.",
                routing(context -> new RoutingTable(context) {
                    private final Map<Address, Long> expiries = new HashMap<>();

                    @Override
                    public Optional<Route> find(Address destination) {
                        return super.find(destination)
                                .filter(route -> context.clock().getAsLong()
                                        < expiries.getOrDefault(destination, Long.MAX_VALUE));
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
                }));
        faults.add(
                "discovery-teaches-nothing",
                "AMP-2.4.1-12",
                "It floods a discovery without learning the way back.",
                incoming(
                        (device, message) -> message.is(ROUTE_DISCOVERY)
                                && !message.destination().equals(device.own()),
                        (device, link, discovery) -> device.emitElsewhere(link, oneHopOn(discovery))));
        faults.add(
                "replies-to-detours",
                "AMP-2.4.1-13",
                "It replies to a discovery that came one hop further than the known route.",
                lenientOnDetours(true));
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

    private static Address lowHalf(Address address) {
        return new Address(address.bits() & 0xffff_ffffL);
    }
}
