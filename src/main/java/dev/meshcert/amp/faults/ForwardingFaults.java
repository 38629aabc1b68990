package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Faults in discovery and forwarding (sections 2.4.1 and 2.4.4). */
final class ForwardingFaults {
    private ForwardingFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "never-discovers",
                        "AMP-2.4.1-1",
                        "It starts no discovery.",
                        withholding(message -> message instanceof Forwardable routed
                                && routed.is(ROUTE_DISCOVERY)
                                && routed.hopCount() == 0)),
                new Fault(
                        "discovers-neighbours-only",
                        "AMP-2.4.1-1",
                        "Its discoveries have a hop limit of 0.",
                        rewritingRouted(false, own -> own.is(ROUTE_DISCOVERY) ? own.withHops(0, 0) : own)),
                new Fault(
                        "discovers-upwards-only",
                        "AMP-2.4.1-2",
                        "Its discoveries go out on its first link only.",
                        outgoing(ROUTE_DISCOVERY, (device, link, discovery) -> {
                            if (link == 0) {
                                device.emit(link, discovery);
                            }
                        })),
                new Fault(
                        "never-replies",
                        "AMP-2.4.1-3",
                        "It answers no discovery.",
                        withholding(message -> message instanceof Forwardable reply
                                && reply.is(ROUTE_REPLY)
                                && reply.hopCount() == 0)),
                new Fault(
                        "no-reply-to-neighbours",
                        "AMP-2.4.1-3",
                        "It does not reply to a neighbour's discovery.",
                        withholding(message -> message instanceof Forwardable reply
                                && reply.is(ROUTE_REPLY)
                                && reply.hopLimit() == 0)),
                new Fault(
                        "floods-discovery-back",
                        "AMP-2.4.1-4",
                        "It floods a discovery back over its link of arrival too.",
                        echoing(ROUTE_DISCOVERY)),
                new Fault(
                        "sends-without-reply",
                        "AMP-2.4.1-7",
                        "It floods a datagram whose discovery found nothing.",
                        sendsWithoutReply()),
                new Fault(
                        "replies-to-detours",
                        "AMP-2.4.1-13",
                        "It replies to a discovery that came one hop further than the known route.",
                        lenientOnDetours(true)),
                new Fault(
                        "forwards-stray-goodbye-ack",
                        "AMP-2.4.4-1",
                        "It forwards a GOODBYE_ACK that is meant for another node.",
                        forwardingStray(GOODBYE_ACK)),
                new Fault(
                        "forwards-stray-revocation",
                        "AMP-3.2-2",
                        "It forwards a POOL_REVOKED that is meant for another node.",
                        forwardingStray(POOL_REVOKED)),
                new Fault(
                        "forwards-requests",
                        "AMP-3.3-1",
                        "It passes a request on to its other neighbours.",
                        incoming((device, message) -> message.isRequest(), (device, link, request) -> {
                            device.feed(link, request);
                            device.emitElsewhere(link, request);
                        })),
                new Fault(
                        "drops-passing-acknowledgements",
                        "AMP-2.4.4-2",
                        "It does not forward a DATAGRAM_ACK.",
                        withholding(message ->
                                message instanceof Forwardable ack && ack.is(DATAGRAM_ACK) && ack.hopCount() > 0)),
                new Fault(
                        "lowers-hop-limit",
                        "AMP-2.4.4-d1",
                        "It also lowers the hop limit, as IP does.",
                        rewritingRouted(
                                true,
                                copy -> copy.withHops(
                                        copy.hopCount(), Math.max(copy.hopCount(), copy.hopLimit() - 1)))),
                new Fault(
                        "replies-keep-hop-count",
                        "AMP-2.4.4-3",
                        "It forwards a ROUTE_REPLY with the count that it came with.",
                        rewritingRouted(
                                true,
                                copy -> copy.is(ROUTE_REPLY)
                                        ? copy.withHops(copy.hopCount() - 1, copy.hopLimit())
                                        : copy)),
                new Fault(
                        "never-floods-data",
                        "AMP-2.4.4-5",
                        "It drops data for a destination that it has not heard from.",
                        neverFloodsData()),
                new Fault(
                        "floods-data-back",
                        "AMP-2.4.4-5",
                        "It floods a datagram back over its link of arrival too.",
                        echoing(DATAGRAM)),
                new Fault(
                        "learns-after-forwarding",
                        "AMP-2.4.4-6",
                        "It looks up the destination before it learns from the source.",
                        learnsAfterForwarding()),
                new Fault(
                        "forwards-detours",
                        "AMP-2.4.4-7",
                        "It forwards a discovery that came one hop further than the known route.",
                        lenientOnDetours(false)),
                new Fault(
                        "bounces-back",
                        "AMP-2.4.4-8",
                        "It sends a message back over its link of arrival if the route says so.",
                        bouncesBack()),
                new Fault(
                        "discovers-for-others",
                        "AMP-2.4.4-9",
                        "It starts a discovery for the destination of an acknowledged datagram that it forwards.",
                        outgoing(ACKNOWLEDGED_DATAGRAM, (device, link, datagram) -> {
                            device.emit(link, datagram);
                            if (!datagram.source().equals(device.own())) {
                                device.emit(
                                        link,
                                        Forwardable.of(ROUTE_DISCOVERY, device.own(), datagram.destination(), 64));
                            }
                        })),
                new Fault(
                        "one-hop-too-many",
                        "AMP-2.4.4-10",
                        "It forwards a message whose count has reached its limit.",
                        forwardingSpent(routed -> routed.hopCount() == routed.hopLimit() && routed.hopCount() < 255)),
                new Fault(
                        "hop-count-wraps",
                        "AMP-3.1-8",
                        "It adds to the hop count in a byte, so 255 becomes 0 and passes.",
                        forwardingSpent(routed -> routed.hopCount() == 255)),
                new Fault(
                        "floods-despite-routes",
                        "AMP-2.4.4-11",
                        "It floods although it has a route.",
                        floodsDespiteRoutes()));
    }

    private static Build sendsWithoutReply() {
        return hooked(() -> new Hooks() {
            private final Set<Address> heard = new HashSet<>();

            @Override
            void in(Tamper device, int link, Message message) {
                heard.add(message.source());
                super.in(device, link, message);
            }

            @Override
            void acting(Tamper device, Input.Action action) {
                super.acting(device, action);
                if (action.name().equals(Agent.SEND)) {
                    Address destination = Agent.address(action.fields(), Agent.DESTINATION);
                    Message datagram = Forwardable.of(DATAGRAM, device.own(), destination, 64)
                            .withContent(0, action.fields().bytes(Agent.DATA));
                    device.timers.after(1200, () -> {
                        if (!heard.contains(destination)) {
                            device.links().forEach(link -> device.emit(link, datagram));
                        }
                    });
                }
            }
        });
    }

    private static Build learnsAfterForwarding() {
        return routing(context -> new RoutingTable(context) {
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
        });
    }

    private static Build bouncesBack() {
        return hooked(() -> new Hooks() {
            private final Map<Address, Integer> heardOn = new HashMap<>();

            @Override
            void in(Tamper device, int link, Message message) {
                super.in(device, link, message);
                if (message.type().isForwardable() && heardOn.getOrDefault(message.destination(), -1) == link) {
                    device.emit(link, oneHopOn(message));
                }
                heardOn.put(message.source(), link);
            }
        });
    }

    private static Build floodsDespiteRoutes() {
        return routing(context -> new RoutingTable(context) {
            @Override
            public Optional<Route> use(Address destination) {
                return Optional.empty();
            }
        });
    }

    private static Build echoing(MessageType type) {
        return incoming(
                (device, message) -> message.is(type) && !message.destination().equals(device.own()),
                (device, link, message) -> {
                    device.feed(link, message);
                    device.emit(link, oneHopOn(message));
                });
    }

    private static Build forwardingStray(MessageType type) {
        return incoming(
                (device, message) -> message.is(type)
                        && message.destination().isValid()
                        && !message.destination().equals(device.own()),
                Tamper::emitElsewhere);
    }

    private static Build forwardingSpent(Predicate<Forwardable> test) {
        return incoming(
                (device, message) -> message instanceof Forwardable routed
                        && test.test(routed)
                        && !routed.destination().equals(device.own()),
                (device, link, message) -> device.emitElsewhere(link, oneHopOn(message)));
    }

    /** Reads a discovery's count as one less, either in those for itself or in those for others. */
    private static Build lenientOnDetours(boolean forItself) {
        return incoming(
                (device, message) ->
                        message.is(ROUTE_DISCOVERY) && message.destination().equals(device.own()) == forItself,
                (device, link, message) -> {
                    Forwardable discovery = (Forwardable) message;
                    device.feed(link, discovery.withHops(Math.max(0, discovery.hopCount() - 1), discovery.hopLimit()));
                });
    }

    private static Build neverFloodsData() {
        return hooked(() -> new Hooks() {
            private final Set<Address> known = new HashSet<>();

            @Override
            void in(Tamper device, int link, Message message) {
                known.add(message.source());
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                if (message.is(POOL_ASSIGNED)) {
                    known.add(AddressSet.of(message.pools()).lowest());
                }
                if (!message.type().hasPayload() || known.contains(message.destination())) {
                    super.out(device, link, message);
                }
            }
        });
    }
}
