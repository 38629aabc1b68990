package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.misjudgingDetours;
import static dev.meshcert.amp.faults.FaultyParts.routing;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.FaultyParts.Build;
import dev.meshcert.amp.faults.lawful.DropsRevoked;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Faults in forwarding (section 2.4.4). */
final class ForwardingFaults {
    private ForwardingFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.4.4-1");
        faults.add("forwards-stray-goodbye-ack", "It forwards a GOODBYE_ACK that is meant for another node.")
                .forwardsStray(GOODBYE_ACK);

        faults.breaking("AMP-2.4.4-2");
        faults.add("drops-passing-acknowledgements", "It does not forward a DATAGRAM_ACK.")
                .withholds(out -> out.isCopy(DATAGRAM_ACK));
        faults.add("drops-full-acknowledged-datagram", "It does not forward an ACKNOWLEDGED_DATAGRAM of 1024 bytes.")
                .withholds(out ->
                        out.isCopy(ACKNOWLEDGED_DATAGRAM) && out.payload().length() == 1001);

        faults.breaking("AMP-2.4.4-3");
        faults.add("replies-keep-hop-count", "It forwards a ROUTE_REPLY with the count that it came with.")
                .rewrites(out -> out.isCopy(ROUTE_REPLY), out -> out.withCount(out.hopCount() - 1));
        faults.add("flooded-acknowledgement-keeps-count", "It floods a DATAGRAM_ACK with the count that it came with.")
                .tampers(() -> new AmpTamper() {
                    private final List<Intercepted> copies = new ArrayList<>();

                    @Override
                    protected void in(int link, Message message) {
                        feed(link, message);
                        int error = copies.size() > 2 ? 1 : 0;
                        copies.forEach(copy -> copy.emit(copy.withCount(copy.hopCount() - error)));
                        copies.clear();
                    }

                    @Override
                    protected void out(int link, Message message) {
                        Intercepted out = new Intercepted(this, link, message);
                        if (out.isCopy(DATAGRAM_ACK)) {
                            copies.add(out);
                        } else {
                            emit(link, message);
                        }
                    }
                });

        faults.breaking("AMP-2.4.4-5");
        faults.add("never-floods-data", "It drops data for a destination that it has not heard from.")
                .by(routing((context, device) -> new RoutingTable(context) {
                    @Override
                    public Optional<Route> use(Address destination) {
                        boolean data =
                                device.isHandling(in -> in.message().type().hasPayload() && !in.isForDevice());
                        return super.use(destination)
                                .or(() -> Optional.of(DropsRevoked.NOWHERE).filter(route -> data));
                    }
                }));
        faults.add("floods-data-back", "It floods a datagram back over its link of arrival too.")
                .floodsBack(DATAGRAM);
        faults.add("acknowledgements-stop-at-gateway", "It floods no DATAGRAM_ACK over a gateway.")
                .withholds(out -> out.is(DATAGRAM_ACK) && isFloodedOverGateway(out));
        faults.add(
                        "data-floods-stop-at-gateway",
                        "It sends a DATAGRAM over a gateway only if it has heard from the destination there.")
                .withholds(out -> out.is(DATAGRAM) && isFloodedOverGateway(out));

        faults.breaking("AMP-2.4.4-6");
        faults.add("learns-after-forwarding", "It looks up the destination before it learns from the source.")
                .by(routing(context -> new RoutingTable(context) {
                    private @Nullable Address justLearnt;

                    @Override
                    public void learn(Address source, Route heard) {
                        justLearnt = find(source).isEmpty() ? source : null;
                        super.learn(source, heard);
                    }

                    @Override
                    public Optional<Route> use(Address destination) {
                        boolean unknown = destination.equals(justLearnt);
                        justLearnt = null;
                        return unknown ? Optional.empty() : super.use(destination);
                    }
                }));

        faults.breaking("AMP-2.4.4-7");
        faults.add("forwards-detours", "It forwards a discovery that came one hop further than the known route.")
                .by(misjudgingDetours(1, in -> in.is(ROUTE_DISCOVERY) && !in.isForDevice()));
        faults.add("detour-count-signed", "It takes a discovery's count of 128 or more for a short way.")
                .by(misjudgingDetours(256, in -> in.is(ROUTE_DISCOVERY) && in.hopCount() >= 128));

        faults.breaking("AMP-2.4.4-8");
        faults.add("bounces-back", "It sends a message back over its link of arrival if the route says so.")
                .by(bouncing((context, in) -> true));
        faults.add("bounces-to-neighbour", "It sends a datagram back if it is for the neighbour that it came from.")
                .by(bouncing((context, in) -> in.is(DATAGRAM)
                        && context.neighbours().apply(in.destination()).isPresent()));

        faults.breaking("AMP-2.4.4-9");
        faults.add(
                        "discovers-for-others",
                        "It starts a discovery for the destination of an acknowledged datagram that it forwards.")
                .afterSending(out -> out.isCopy(ACKNOWLEDGED_DATAGRAM), out -> out.emit(discoveryFor(out)));
        faults.add("discovers-for-other-domain", "It starts a discovery for a datagram from beyond a gateway.")
                .afterReceiving(in -> in.is(DATAGRAM) && in.onGateway(), in -> in.emitElsewhere(discoveryFor(in)));

        faults.breaking("AMP-2.4.4-10");
        faults.add("floods-spent-acknowledgement", "It does not check the limit of a DATAGRAM_ACK that it floods.")
                .afterReceiving(
                        in -> in.is(DATAGRAM_ACK)
                                && in.hopCount() == in.hopLimit()
                                && !in.isForDevice()
                                && in.elsewhere().noneMatch(Intercepted::leadsToDestination),
                        Intercepted::flood);
        faults.add("one-hop-too-many", "It forwards a message whose count has reached its limit.")
                .floodsAnyway(routed -> routed.hopCount() == routed.hopLimit() && routed.hopCount() < 255);

        faults.breaking("AMP-2.4.4-11");
        faults.add("floods-despite-routes", "It floods although it has a route.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public Optional<Route> use(Address destination) {
                        return Optional.empty();
                    }
                }));

        faults.breaking("AMP-2.4.4-d1");
        faults.add("lowers-hop-limit", "It also lowers the hop limit, as IP does.")
                .rewrites(
                        out -> out.isRouted(copy -> copy.hopCount() > 0 && copy.hopCount() < copy.hopLimit()),
                        out -> out.withLimit(out.hopLimit() - 1));
    }

    private static boolean isFloodedOverGateway(Intercepted out) {
        return out.onGateway() && !out.leadsToDestination();
    }

    private static Build bouncing(BiPredicate<RoutingTable.Context, Intercepted> test) {
        return routing((context, device) -> new RoutingTable(context) {
            @Override
            public Optional<Route> use(Address destination) {
                Optional<Route> route = super.use(destination);
                route.filter(back -> device.isHandling(in -> in.link() == back.link() && test.test(context, in)))
                        .ifPresent(back -> device.alsoForward(back.link()));
                return route;
            }
        });
    }

    private static Message discoveryFor(Intercepted datagram) {
        return Forwardable.of(ROUTE_DISCOVERY, datagram.own(), datagram.destination(), 64);
    }
}
