package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.echoing;
import static dev.meshcert.amp.faults.Builds.forwardingSpent;
import static dev.meshcert.amp.faults.Builds.forwardingStray;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.lenientOnDetours;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Faults in forwarding (section 2.4.4). */
final class ForwardingFaults {
    private ForwardingFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "forwards-stray-goodbye-ack",
                "AMP-2.4.4-1",
                "It forwards a GOODBYE_ACK that is meant for another node.",
                forwardingStray(GOODBYE_ACK));
        faults.add(
                "drops-passing-acknowledgements",
                "AMP-2.4.4-2",
                "It does not forward a DATAGRAM_ACK.",
                withholding(
                        message -> message instanceof Forwardable ack && ack.is(DATAGRAM_ACK) && ack.hopCount() > 0));
        faults.add(
                "drops-full-acknowledged-datagram",
                "AMP-2.4.4-2",
                "It does not forward an ACKNOWLEDGED_DATAGRAM of 1024 bytes.",
                withholding(message -> message instanceof Forwardable copy
                        && copy.is(ACKNOWLEDGED_DATAGRAM)
                        && copy.hopCount() > 0
                        && copy.payload().length() == copy.type().maxPayload()));
        faults.add(
                "replies-keep-hop-count",
                "AMP-2.4.4-3",
                "It forwards a ROUTE_REPLY with the count that it came with.",
                rewritingRouted(
                        true,
                        copy -> copy.is(ROUTE_REPLY) ? copy.withHops(copy.hopCount() - 1, copy.hopLimit()) : copy));
        faults.add(
                "flooded-acknowledgement-keeps-count",
                "AMP-2.4.4-3",
                "It floods a DATAGRAM_ACK with the count that it came with.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Forwardable> copies = new TreeMap<>();

                    @Override
                    protected void in(int link, Message message) {
                        super.in(link, message);
                        copies.forEach((next, copy) -> emit(
                                next, copies.size() > 2 ? copy.withHops(copy.hopCount() - 1, copy.hopLimit()) : copy));
                        copies.clear();
                    }

                    @Override
                    protected void out(int link, Message message) {
                        if (message instanceof Forwardable copy && copy.is(DATAGRAM_ACK) && copy.hopCount() > 0) {
                            copies.put(link, copy);
                        } else {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "never-floods-data",
                "AMP-2.4.4-5",
                "It drops data for a destination that it has not heard from.",
                tampered(() -> new AmpTamper() {
                    private final Set<Address> known = new HashSet<>();

                    @Override
                    protected void in(int link, Message message) {
                        known.add(message.source());
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        if (message.is(POOL_ASSIGNED)) {
                            known.add(AddressSet.of(message.pools()).lowest());
                        }
                        if (!message.type().hasPayload() || known.contains(message.destination())) {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "floods-data-back",
                "AMP-2.4.4-5",
                "It floods a datagram back over its link of arrival too.",
                echoing(DATAGRAM));
        faults.add(
                "acknowledgements-stop-at-gateway",
                "AMP-2.4.4-5",
                "It floods no DATAGRAM_ACK over a gateway.",
                outgoing(DATAGRAM_ACK, (device, link, ack) -> {
                    if (!device.isGateway(link)) {
                        device.emit(link, ack);
                    }
                }));
        faults.add(
                "data-floods-stop-at-gateway",
                "AMP-2.4.4-5",
                "It sends a DATAGRAM over a gateway only if it has heard from the destination there.",
                outgoing(DATAGRAM, (device, link, datagram) -> {
                    if (!device.isGateway(link) || device.hasHeardFrom(link, datagram.destination())) {
                        device.emit(link, datagram);
                    }
                }));
        faults.add(
                "learns-after-forwarding",
                "AMP-2.4.4-6",
                "It looks up the destination before it learns from the source.",
                routing(context -> new RoutingTable(context) {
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
        faults.add(
                "forwards-detours",
                "AMP-2.4.4-7",
                "It forwards a discovery that came one hop further than the known route.",
                lenientOnDetours(false));
        faults.add(
                "detour-count-signed",
                "AMP-2.4.4-7",
                "It takes a discovery's count of 128 or more for a short way.",
                incoming(
                        (device, message) -> message instanceof Forwardable routed
                                && routed.is(ROUTE_DISCOVERY)
                                && routed.hopCount() > Byte.MAX_VALUE
                                && routed.hopCount() < routed.hopLimit(),
                        (device, link, discovery) -> device.emitElsewhere(link, oneHopOn(discovery))));
        faults.add(
                "bounces-back",
                "AMP-2.4.4-8",
                "It sends a message back over its link of arrival if the route says so.",
                tampered(() -> new AmpTamper() {
                    private final Map<Address, Integer> heardOn = new HashMap<>();

                    @Override
                    protected void in(int link, Message message) {
                        super.in(link, message);
                        if (message.type().isForwardable() && heardOn.getOrDefault(message.destination(), -1) == link) {
                            emit(link, oneHopOn(message));
                        }
                        heardOn.put(message.source(), link);
                    }
                }));
        faults.add(
                "bounces-to-neighbour",
                "AMP-2.4.4-8",
                "It sends a datagram back if it is for the neighbour that it came from.",
                after(
                        DATAGRAM,
                        (device, link, datagram) -> device.heard(link, POOL_ADVERTISEMENT)
                                .filter(offer -> offer.source().equals(datagram.destination()))
                                .ifPresent(offer -> device.emit(link, oneHopOn(datagram)))));
        faults.add(
                "discovers-for-others",
                "AMP-2.4.4-9",
                "It starts a discovery for the destination of an acknowledged datagram that it forwards.",
                outgoing(ACKNOWLEDGED_DATAGRAM, (device, link, datagram) -> {
                    device.emit(link, datagram);
                    if (!datagram.source().equals(device.own())) {
                        device.emit(link, Forwardable.of(ROUTE_DISCOVERY, device.own(), datagram.destination(), 64));
                    }
                }));
        faults.add(
                "discovers-for-other-domain",
                "AMP-2.4.4-9",
                "It starts a discovery for a datagram from beyond a gateway.",
                after(DATAGRAM, (device, link, datagram) -> {
                    if (device.isGateway(link)) {
                        device.emitElsewhere(
                                link, Forwardable.of(ROUTE_DISCOVERY, device.own(), datagram.destination(), 64));
                    }
                }));
        faults.add(
                "floods-spent-acknowledgement",
                "AMP-2.4.4-10",
                "It does not check the limit of a DATAGRAM_ACK that it floods.",
                after(DATAGRAM_ACK, (device, link, ack) -> {
                    if (ack instanceof Forwardable spent
                            && spent.hopCount() == spent.hopLimit()
                            && !spent.destination().equals(device.own())
                            && !isNeighbour(device, spent.destination())) {
                        device.emitElsewhere(link, oneHopOn(spent));
                    }
                }));
        faults.add(
                "one-hop-too-many",
                "AMP-2.4.4-10",
                "It forwards a message whose count has reached its limit.",
                forwardingSpent(routed -> routed.hopCount() == routed.hopLimit() && routed.hopCount() < 255));
        faults.add(
                "floods-despite-routes",
                "AMP-2.4.4-11",
                "It floods although it has a route.",
                routing(context -> new RoutingTable(context) {
                    @Override
                    public Optional<Route> use(Address destination) {
                        return Optional.empty();
                    }
                }));
        faults.add(
                "lowers-hop-limit",
                "AMP-2.4.4-d1",
                "It also lowers the hop limit, as IP does.",
                rewritingRouted(
                        true, copy -> copy.withHops(copy.hopCount(), Math.max(copy.hopCount(), copy.hopLimit() - 1))));
    }

    private static boolean isNeighbour(AmpTamper device, Address address) {
        return device.links().stream()
                .flatMap(link -> device.heard(link, POOL_ADVERTISEMENT).stream())
                .anyMatch(offer -> offer.source().equals(address));
    }
}
