package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.protocol.Findings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Sections 2.4.1, 2.4.2 and 2.4.4: what the device learns from data and routing messages, and where it sends them. */
final class ForwardingRules {
    /** A message that is dropped with more data than this may have been dropped for its size. */
    private static final int SHORT_PAYLOAD = 16;

    /** A judgement that must wait until the device has had the time to send every copy. */
    private record Pending(long since, Consumer<Findings> judgement) {}

    private final NodeState node;
    private final Clock clock;
    private final RouteBeliefs routes;
    private final Deque<Pending> pending = new ArrayDeque<>();

    /** The types that the device has forwarded along a route. To do so at all is only a SHOULD. */
    private final Set<MessageType> routedTypes = EnumSet.noneOf(MessageType.class);

    ForwardingRules(NodeState node) {
        this.node = node;
        this.clock = node.clock;
        this.routes = node.routes;
    }

    /** Judges the present input at its deadline, unless an upheaval comes near it. */
    void later(Consumer<Findings> judgement) {
        pending.add(new Pending(clock.now, judgement));
    }

    void timePassed(Findings findings) {
        while (!pending.isEmpty() && clock.isSettled(pending.getFirst().since())) {
            Pending next = pending.removeFirst();
            if (node.upheavalAt < next.since() - clock.reaction) {
                next.judgement().accept(findings);
            }
        }
    }

    long lastDeadline() {
        return pending.isEmpty() ? Long.MIN_VALUE : pending.getLast().since() + clock.reaction;
    }

    /** Whether every lawful device acts on the message. */
    boolean isTaken(RoutedMessage transit, Neighbour sender) {
        Forwardable message = transit.message;
        return node.own.isCertain()
                && transit.hasValidAddresses()
                && message.hopCount() <= message.hopLimit()
                && sender.carriesTraffic(clock)
                && (message.hopCount() == 0) == message.source().equals(sender.address)
                && !message.source().equals(node.own.value())
                && node.own.lossOf(message.source()) == null
                && !node.pools.wasRevoked(message.source())
                && !isUnassigned(message.source());
    }

    /** By the device's own books, no node has this address. */
    private boolean isUnassigned(Address address) {
        if (!node.pools.held().contains(address)) {
            return false;
        }
        OptionalInt link = node.pools.linkOf(address);
        return link.isEmpty() || !node.pools.assignedTo(link.getAsInt()).contains(address);
    }

    void learn(RoutedMessage transit, boolean taken) {
        Forwardable message = transit.message;
        if (message.source().isValid()) {
            boolean forDevice = message.destination().equals(node.own.value());
            RouteBeliefs.Teacher teacher = message.is(ROUTE_DISCOVERY)
                    ? RouteBeliefs.Teacher.DISCOVERY
                    : !forDevice
                            ? RouteBeliefs.Teacher.OTHER
                            : message.is(ROUTE_REPLY) ? RouteBeliefs.Teacher.REPLY : RouteBeliefs.Teacher.FOR_DEVICE;
            boolean certain = taken && !transit.padded && !transit.ambiguous && clock.isSettled(node.upheavalAt);
            routes.hear(message.source(), transit.link, message.distance(), certain, teacher, node.knownNeighbours());
        }
    }

    /** A message for another node. A detour is a discovery that came a longer way than the known route. */
    void received(RoutedMessage transit, boolean taken, boolean mayBeDetour, boolean isDetour) {
        Forwardable message = transit.message;
        RouteBeliefs.Way way = routes.find(message.destination());
        boolean spent = message.hopCount() >= message.hopLimit();
        boolean sure = taken
                && !spent
                && !transit.padded
                && !transit.ambiguous
                && !message.is(ROUTE_DISCOVERY)
                && !mayBeRefused(message.destination());
        routes.use(
                message.destination(),
                link -> sure
                        && link != transit.link
                        && carries(link, clock.now + clock.reaction + 1)
                        && clock.isSettled(node.upheavalAt));
        if (spent || !transit.hasValidAddresses()) {
            return;
        }
        int version = routes.version(message.destination());
        boolean mayDrop = !taken || mayBeDetour || mayBeRefused(message.destination());
        OptionalInt poolLink = poolLink(message.destination());
        later(findings -> {
            if (transit.ambiguous) {
                return;
            }
            if (isDetour && taken) {
                OutputReport.of(findings, transit)
                        .require(
                                transit.copies.isEmpty(),
                                "AMP-2.4.4-7",
                                () -> "no copy of " + transit + ", which came a longer way than the known route");
            } else if (taken || !transit.copies.isEmpty()) {
                Leg leg = new Leg(message, transit.link, transit.time, transit.copies, poolLink);
                judge(leg, way, mayDrop, version, transit.padded, findings);
            }
        });
    }

    /** A node may drop what is for an address that was revoked, or that it has not given to anyone. */
    boolean mayBeRefused(Address destination) {
        return node.pools.wasRevoked(destination)
                || isUnassigned(destination)
                || node.own.mayBe(destination)
                || node.hasLeft(destination);
    }

    /** A node may know that an address lies with a child, since it gave the pool there. */
    OptionalInt poolLink(Address destination) {
        return node.pools.held().contains(destination) ? node.pools.linkOf(destination) : OptionalInt.empty();
    }

    /**
     * Where one message went.
     *
     * @param arrival negative for the device's own message
     */
    record Leg(Forwardable message, int arrival, long since, Set<Integer> links, OptionalInt poolLink) {}

    /** Holds the links that a message took against the routes that the device may have had. */
    void judge(Leg leg, RouteBeliefs.Way way, boolean mayDrop, int version, boolean padded, Findings findings) {
        if (way.isUnknown()) {
            return;
        }
        Forwardable message = leg.message();
        Set<Integer> links = leg.links();
        boolean discovery = message.is(ROUTE_DISCOVERY);
        boolean shaky = way.links().stream().anyMatch(link -> !carries(link, leg.since()));
        boolean mayFlood = way.mayLack() || discovery || shaky || !node.routing;
        Set<Integer> flood = floodLinks(leg.arrival(), leg.since());
        boolean flooded = links.containsAll(flood) && !(node.routing && links.contains(leg.arrival()));
        int only = links.size() == 1 ? links.iterator().next() : leg.arrival();
        boolean routed = only != leg.arrival()
                && (way.links().contains(only) || leg.poolLink().equals(OptionalInt.of(only)));
        boolean dropped = links.isEmpty()
                && (mayDrop
                        || shaky
                        || way.links().contains(leg.arrival())
                        || leg.poolLink().equals(OptionalInt.of(leg.arrival())));
        if (routed && !flooded) {
            if (leg.arrival() >= 0) {
                routedTypes.add(message.type());
            }
            way.rules().forEach(findings::held);
            if (!way.presence().equals(way.rules())) {
                way.presence().forEach(findings::held);
            }
            findings.held("AMP-2.4.4-11");
            findings.held("AMP-2.4.4-2");
            if (!node.routing && way.distance() > 1 && leg.poolLink().isEmpty()) {
                findings.used(Terms.ROUTING);
            }
            if (leg.poolLink().isEmpty()) {
                routes.narrow(message.destination(), version, OptionalInt.of(only));
            }
        } else if (mayFlood && flooded) {
            if (links.size() > 1) {
                findings.held(discovery ? "AMP-2.4.1-4" : "AMP-2.4.4-5");
                if (way.links().isEmpty() && way.removal() != null) {
                    way.removal().rules().forEach(findings::held);
                }
                if (!discovery && !shaky) {
                    routes.narrow(message.destination(), version, OptionalInt.empty());
                }
            }
        } else if (dropped) {
            if (way.isCertain() && way.links().equals(Set.of(leg.arrival()))) {
                findings.held("AMP-2.4.4-8");
            }
        } else if (!routed) {
            for (String rule : padded && links.isEmpty() ? List.of("AMP-3-d1") : blame(leg, way, mayFlood, flooded)) {
                findings.broken(
                        rule,
                        expected(leg, way, mayFlood, flood),
                        links.isEmpty() ? "no copy" : "it on " + name(links));
            }
            routes.forget(message.destination());
            routes.forget(message.source());
        }
    }

    /** The rules that a message on the wrong links breaks, the nearest cause first. */
    private List<String> blame(Leg leg, RouteBeliefs.Way way, boolean mayFlood, boolean flooded) {
        Forwardable message = leg.message();
        Set<Integer> links = leg.links();
        RouteBeliefs.Removal removal = way.removal();
        String flooding = message.is(ROUTE_DISCOVERY) ? "AMP-2.4.1-4" : "AMP-2.4.4-5";
        // A flood that merely leaves out the gateways may look like the use of a route.
        boolean steered = links.size() == 1
                && !links.contains(leg.arrival())
                && floodLinks(leg.arrival(), leg.since()).stream()
                        .anyMatch(link -> !links.contains(link) && !isGateway(link));
        // Once a new route has been heard of, the old link may as well stem from a wrong update, which is no MUST.
        if (steered
                && way.links().isEmpty()
                && removal != null
                && removal.links().containsAll(links)
                && !message.is(ROUTE_DISCOVERY)) {
            return removal.rules();
        }
        if (message.source().equals(message.destination()) && flooded) {
            return List.of("AMP-2.4.4-6");
        }
        if (links.contains(leg.arrival()) || (!mayFlood && way.links().equals(Set.of(leg.arrival())))) {
            return List.of(way.links().contains(leg.arrival()) ? "AMP-2.4.4-8" : flooding);
        }
        if (way.isCertain()
                && way.distance() == 1
                && way.links().stream().allMatch(link -> isGateway(link) && !links.contains(link))
                && (links.isEmpty()
                        ? routedTypes.contains(message.type())
                                && message.payload().length() <= SHORT_PAYLOAD
                        : message.is(ROUTE_DISCOVERY))
                && leg.arrival() >= 0) {
            return List.of(node.unlessGivenUp("AMP-2.6-d2"));
        }
        if (links.isEmpty()) {
            return List.of(way.links().isEmpty() ? flooding : "AMP-2.4.4-2");
        }
        if (way.links().isEmpty() || (mayFlood && links.size() > 1)) {
            return List.of(flooding);
        }
        if (flooded && links.size() > 1) {
            return routedTypes.contains(message.type()) && leg.arrival() >= 0
                    ? way.presence().stream().map(node::unlessGivenUp).toList()
                    : List.of("AMP-2.4.4-11");
        }
        return links.size() > 1 ? List.of("AMP-2.4.1-6") : way.rules().isEmpty() ? List.of("AMP-2.4.2-5") : way.rules();
    }

    private boolean isGateway(int link) {
        return Objects.requireNonNull(node.neighbours.get(link)).gateway;
    }

    private String expected(Leg leg, RouteBeliefs.Way way, boolean mayFlood, Set<Integer> flood) {
        Set<Integer> onward = new TreeSet<>(way.links());
        onward.remove(leg.arrival());
        List<String> choices = new ArrayList<>();
        onward.forEach(link -> choices.add("on link " + link + " alone"));
        if (mayFlood) {
            choices.add("flooded on " + name(flood));
        }
        Forwardable message = leg.message();
        return "the " + message.type() + " from " + message.source() + " to " + message.destination() + " "
                + (choices.isEmpty() ? "dropped, since its route leads back" : String.join(", or ", choices));
    }

    static String name(Set<Integer> links) {
        return links.stream()
                .map(String::valueOf)
                .collect(Collectors.joining(", ", links.size() == 1 ? "link " : "links ", ""));
    }

    /** The links that no flood may leave out. */
    Set<Integer> floodLinks(int arrival, long since) {
        Set<Integer> links = new TreeSet<>();
        for (int link : node.neighbours.keySet()) {
            if (link != arrival && carries(link, since)) {
                links.add(link);
            }
        }
        return links;
    }

    /** Whether the link has carried traffic for certain, from before an instant until now. */
    boolean carries(int link, long since) {
        Neighbour neighbour = node.neighbours.get(link);
        return neighbour != null && neighbour.carriesTraffic(clock) && neighbour.changedAt < since - clock.reaction;
    }

    /** Sections 2.4.3 and 2.6: the links on which no data or routing message may go. */
    void judgeLink(Neighbour neighbour, OutputReport judgement) {
        if (clock.isSettled(neighbour.changedAt)) {
            if (!neighbour.up) {
                judgement.require(false, "AMP-2.4.3-4", "nothing on a link that is down");
            } else if (neighbour.gateway) {
                judgement.require(!neighbour.closed, "AMP-2.6-d3", "nothing on a gateway that a GOODBYE has closed");
                boolean addressless = node.own.isNone()
                        && clock.isSettled(node.own.changedAt())
                        && !node.profile.has(Terms.TEMPORARY_ADDRESS);
                judgement.require(!addressless, "AMP-2.6-3", "nothing on a gateway while it has no address");
            }
        }
    }
}
