package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sections 2.4.1 and 2.5: the messages that end at the device or start there. */
final class DatagramRules {
    private static final int REMEMBERED_SENDS = 256;
    private static final int REMEMBERED_DESTINATIONS = 1024;

    /** Up to this distance, a hop limit that falls short is blamed. */
    private static final int NEAR = 4;

    /** A datagram that the application has handed to the stack. */
    private static final class Send {
        final Forwardable datagram;
        final long time;
        final Set<Integer> links = new TreeSet<>();
        final Set<Integer> discoveries = new TreeSet<>();
        boolean ambiguous;

        /** It is the only one that waits for a route, which every device has room for. */
        boolean alone;

        Send(Forwardable datagram, long time) {
            this.datagram = datagram;
            this.time = time;
        }
    }

    private final NodeState node;
    private final Clock clock;
    private final CopyRules transits;
    private final ForwardingRules forwarding;
    private final NeighbourRules addresses;
    private final CodeRules codes;

    /** The newest first. */
    private final Deque<Send> sends = new ArrayDeque<>();

    /** When the device last had a reason of its own to look for each destination. */
    private final RecentMap<Address, Long> sought = new RecentMap<>(REMEMBERED_DESTINATIONS);

    /** When the device was last given something that may have to wait for a route. */
    private long busyAt = Clock.LONG_AGO;

    /** There may be datagrams that the model does not know: those of a burst, or some that it has forgotten. */
    private boolean incomplete;

    /** The datagram whose discovery nothing has disturbed or answered, until some try of it can pass a neighbour. */
    private @Nullable Send searching;

    DatagramRules(NodeState node, CopyRules transits, ForwardingRules forwarding, NeighbourRules addresses) {
        this.node = node;
        this.clock = node.clock;
        this.transits = transits;
        this.forwarding = forwarding;
        this.addresses = addresses;
        this.codes = new CodeRules(node);
    }

    CodeRules codes() {
        return codes;
    }

    /** A message that is, or may be, for the device. */
    void received(RoutedMessage transit, boolean taken, boolean mayBeDetour, boolean isDetour) {
        Forwardable message = transit.message;
        Address source = message.source();
        if (message.is(DATAGRAM_ACK)) {
            codes.acknowledged(transit, taken, forwarding);
        }
        boolean wantsAnswer = message.is(ACKNOWLEDGED_DATAGRAM) || message.is(ROUTE_DISCOVERY);
        RouteBeliefs.Way way = node.routes.find(source);
        if (wantsAnswer) {
            look(source, way);
            node.routes.use(source, link -> false);
        }
        if (!taken) {
            return;
        }
        boolean atLimit = message.hopCount() == message.hopLimit();
        int length = message.payload().length();
        boolean extreme = length == 0 || length == message.type().maxPayload();
        String delivery = transit.chargedTo(node.unlessGivenUp(
                atLimit ? "AMP-3.1-d2" : extreme ? "AMP-" + message.type().section() + "-d1" : "AMP-2.5-d1"));
        boolean mayDrop = forwarding.mayBeRefused(source) || way.isUnknown() || (way.mayLack() && node.routing);
        forwarding.later(findings -> {
            OutputReport judgement = OutputReport.of(findings, transit);
            if (message.type().hasPayload() && !transit.repeat && !transit.ambiguous) {
                judgement.require(transit.delivered, delivery, () -> "the delivery of " + transit);
            }
            if (transit.ambiguous || !wantsAnswer) {
                return;
            }
            if (isDetour) {
                judgement.require(
                        transit.answers.isEmpty(),
                        "AMP-2.4.1-13",
                        () -> "no reply to " + transit + ", which came a longer way than the known route");
                return;
            }
            boolean owed = !mayDrop
                    && !mayBeDetour
                    && (node.routing || !message.is(ROUTE_DISCOVERY))
                    && way.links().stream().allMatch(link -> forwarding.carries(link, transit.time));
            if (owed) {
                String rule = atLimit && message.hopCount() > 0 && !message.is(ROUTE_DISCOVERY)
                        ? "AMP-3.1-d2"
                        : message.is(ROUTE_DISCOVERY) ? "AMP-2.4.1-3" : "AMP-2.5-1";
                judgement.require(!transit.answers.isEmpty(), transit.chargedTo(rule), () -> "an answer to " + transit);
            }
            // To answer on the link of arrival is as good as any route.
            if (!transit.answers.isEmpty() && !transit.answers.equals(Set.of(transit.link))) {
                Forwardable answer = Forwardable.of(
                        message.is(ROUTE_DISCOVERY) ? ROUTE_REPLY : DATAGRAM_ACK,
                        /* source= */ message.destination(),
                        /* destination= */ source,
                        0);
                forwarding.judge(
                        new ForwardingRules.Leg(answer, -1, transit.time, transit.answers, forwarding.poolLink(source)),
                        way,
                        true,
                        -1,
                        false,
                        findings);
            }
        });
        if (message.is(ROUTE_REPLY)) {
            expectWaiting(transit, way);
        }
    }

    /** A reply that comes at once must bring out the one datagram that waited for it. */
    private void expectWaiting(RoutedMessage reply, RouteBeliefs.Way way) {
        Send send = sends.peekFirst();
        if (send != null
                && send.alone
                && send.links.isEmpty()
                && !send.discoveries.isEmpty()
                && send.datagram.destination().equals(reply.message.source())
                && clock.discoveryWait != Clock.FOREVER
                && clock.now - send.time + 2 * clock.reaction < clock.discoveryWait / 4
                && node.upheavalAt < send.time - clock.reaction
                && way.isCertain()) {
            forwarding.later(findings -> {
                if (send.alone && way.links().stream().allMatch(link -> forwarding.carries(link, reply.time))) {
                    OutputReport.of(findings, reply)
                            .require(
                                    !send.links.isEmpty(),
                                    reply.chargedTo("AMP-2.4.1-1"),
                                    () -> "the datagram that waited for " + reply);
                }
            });
        }
    }

    /** The device has a reason to send to a destination, and so to look for it. */
    private void look(Address destination, RouteBeliefs.Way way) {
        sought.renew(destination, clock.now);
        if (!way.isCertain()) {
            busyAt = clock.now;
            sends.stream().limit(1).forEach(send -> send.alone = false);
        }
    }

    void endSearch(Address source) {
        if (searching != null && searching.datagram.destination().equals(source)) {
            searching = null;
        }
    }

    void timePassed(Findings findings) {
        Send send = searching;
        if (send != null && clock.now - send.time > clock.discoveryWait + clock.reaction) {
            searching = null;
            Address destination = send.datagram.destination();
            if (send.alone
                    && !send.discoveries.isEmpty()
                    && node.upheavalAt < send.time - clock.reaction
                    && node.routes.isUnchangedSince(destination, send.time)
                    && send.discoveries.stream().allMatch(link -> forwarding.carries(link, send.time))) {
                findings.broken(
                        "AMP-2.4.1-1",
                        "a ROUTE_DISCOVERY for " + destination + " that a neighbour may pass on",
                        "a hop limit of 0 in every try");
            }
        }
    }

    /** Section 1.3. The device may have found the distance at any time since it was asked. */
    void located(Address destination, int hops, OutputReport judgement) {
        RouteBeliefs.Way way = node.routes.find(destination);
        Long askedAt = sought.get(destination);
        if (askedAt != null
                && !clock.isSettled(askedAt)
                && way.isCertain()
                && node.own.isSettled()
                && node.upheavalAt < askedAt - clock.reaction
                && !forwarding.mayBeRefused(destination)
                && node.routes.isUnchangedSince(destination, askedAt - clock.reaction)) {
            judgement.require(
                    hops >= way.distance() && !node.routes.isSurelyShorter(destination, hops),
                    "AMP-1.3-d2",
                    () -> "the distance of its route to " + destination + ", which is " + way.distance() + " at best");
        }
    }

    /** The application asks how far away a node is, which the device may have to find out. */
    void locate(Address destination) {
        look(destination, node.routes.find(destination));
        node.routes.use(destination, link -> false);
    }

    void burst(Address destination) {
        incomplete = true;
        codes.loseTrack();
        locate(destination);
    }

    /** The stack has taken a datagram from the application. */
    void handed(Address destination, Bytes data, boolean acknowledged) {
        MessageType type = acknowledged ? ACKNOWLEDGED_DATAGRAM : DATAGRAM;
        Send send =
                new Send(Forwardable.of(type, node.own.value(), destination, 0).withContent(0, data), clock.now);
        for (Send earlier : sends) {
            if (isSend(earlier, send.datagram)) {
                earlier.ambiguous = true;
                send.ambiguous = true;
            }
        }
        RouteBeliefs.Way way = node.routes.find(destination);
        boolean idle = clock.now - busyAt > clock.discoveryWait + 2 * clock.reaction;
        look(destination, way);
        send.alone = idle;
        sends.addFirst(send);
        searching = idle && way.links().isEmpty() && node.own.isSettled() && !forwarding.mayBeRefused(destination)
                ? send
                : null;
        if (sends.size() > REMEMBERED_SENDS) {
            incomplete |= sends.removeLast().links.isEmpty();
        }
        if (acknowledged) {
            codes.handed(destination);
        }
        // An action may overtake the frames before it, so only a route that has been as it is for a while counts.
        boolean plain = node.own.isSettled()
                && destination.isValid()
                && data.length() <= type.maxPayload()
                && !forwarding.mayBeRefused(destination)
                && node.routes.isUnchangedSince(destination, clock.now - clock.reaction);
        node.routes.use(
                destination,
                link -> plain
                        && way.isCertain()
                        && clock.isSettled(node.upheavalAt)
                        && forwarding.carries(link, clock.now));
        if (plain) {
            forwarding.later(findings -> {
                if (!send.ambiguous && node.routes.isUnchangedSince(destination, send.time)) {
                    judgeSend(send, way, idle, findings);
                }
            });
        }
    }

    private void judgeSend(Send send, RouteBeliefs.Way way, boolean idle, Findings findings) {
        Address destination = send.datagram.destination();
        OptionalInt poolLink = forwarding.poolLink(destination);
        if (node.routing && way.links().isEmpty() && poolLink.isEmpty()) {
            RouteBeliefs.Removal removal = way.removal();
            Set<Integer> flood = forwarding.floodLinks(-1, send.time);
            if (!send.links.isEmpty()) {
                boolean oldRoute = removal != null
                        && send.links.size() == 1
                        && removal.links().containsAll(send.links)
                        && flood.size() > 1;
                findings.broken(
                        removal != null && oldRoute ? removal.rules().get(0) : "AMP-2.4.1-7",
                        "no data for " + destination + " until there is a route",
                        "it on " + ForwardingRules.name(send.links));
                node.routes.forget(destination);
            } else if (idle && !flood.isEmpty()) {
                new OutputReport(
                                findings,
                                () -> send.discoveries.isEmpty()
                                        ? "none"
                                        : "one on " + ForwardingRules.name(send.discoveries))
                        .require(
                                send.discoveries.containsAll(flood),
                                send.discoveries.isEmpty() ? "AMP-2.4.1-1" : "AMP-2.4.1-2",
                                () -> "a ROUTE_DISCOVERY for " + destination + " on " + ForwardingRules.name(flood));
            }
        } else if (send.discoveries.isEmpty() || !send.links.isEmpty() || !way.mayLack()) {
            forwarding.judge(
                    new ForwardingRules.Leg(send.datagram, -1, send.time, send.links, poolLink),
                    way,
                    node.routing && way.mayLack(),
                    -1,
                    false,
                    findings);
        }
    }

    private static boolean isSend(Send send, Forwardable datagram) {
        return send.datagram.type() == datagram.type()
                && send.datagram.destination().equals(datagram.destination())
                && send.datagram.payload().equals(datagram.payload());
    }

    /** A message that the device has started itself. */
    void sent(int link, Forwardable message, OutputReport judgement) {
        judgement.require(message.hopCount() == 0, "AMP-3.1-6", "a hop count of 0 in the device's own message");
        Address destination = message.destination();
        if (message.is(ROUTE_DISCOVERY)) {
            sentDiscovery(link, message, judgement);
            return;
        }
        RouteBeliefs.Way way = node.routes.find(destination);
        node.routes.use(destination, any -> false);
        if (message.is(ROUTE_REPLY)) {
            sentReply(link, message, judgement);
            return;
        }
        if (way.isCertain()
                && way.distance() <= NEAR
                && node.routes.isUnchangedSince(destination, clock.now - clock.reaction)) {
            judgement.require(
                    message.hopLimit() >= way.distance() - 1,
                    message.is(DATAGRAM_ACK) ? "AMP-2.5-1" : "AMP-2.4.1-1",
                    "a hop limit that lets it reach its destination");
        }
        if (message.is(DATAGRAM_ACK)) {
            sentAcknowledgement(link, message, judgement);
        } else {
            sentDatagram(link, message, way, judgement);
        }
    }

    private void sentDatagram(int link, Forwardable datagram, RouteBeliefs.Way way, OutputReport judgement) {
        Send send = sends.stream()
                .filter(candidate -> isSend(candidate, datagram))
                .findFirst()
                .orElse(null);
        if (send == null) {
            if (!incomplete) {
                boolean asked = sends.stream()
                        .anyMatch(other -> other.datagram.destination().equals(datagram.destination()));
                judgement.require(
                        false,
                        asked ? "AMP-" + datagram.type().section() + "-d1" : "AMP-2.4.4-d1",
                        "a datagram that the application gave, with all of its data");
            }
            return;
        }
        if (node.routing
                && way.links().isEmpty()
                && clock.isSettled(send.time)
                && node.own.isSettled()
                && clock.isSettled(node.upheavalAt)
                && node.routes.isUnchangedSince(datagram.destination(), clock.now - clock.reaction)
                && forwarding.poolLink(datagram.destination()).isEmpty()
                && !send.ambiguous
                && send.links.isEmpty()) {
            judgement.require(false, "AMP-2.4.1-7", "no data for a destination that has not replied");
        }
        if (datagram.type().hasCode()) {
            codes.sent(datagram, send.links.isEmpty() && !send.ambiguous, send.time, judgement);
        }
        send.links.add(link);
    }

    private void sentDiscovery(int link, Forwardable discovery, OutputReport judgement) {
        Address destination = discovery.destination();
        judgement.findings().used(Terms.ROUTING);
        if (discovery.hopLimit() > 0) {
            endSearch(destination);
        }
        Long reason = sought.get(destination);
        if (reason == null || clock.now - reason > 2 * (clock.discoveryWait + clock.reaction)) {
            boolean passing = transits.find(transit ->
                            transit.message.destination().equals(destination) && !clock.isSettled(transit.time))
                    .isPresent();
            boolean held = sends.stream()
                    .anyMatch(send ->
                            send.links.isEmpty() && send.datagram.destination().equals(destination));
            judgement.require(
                    !passing || held,
                    "AMP-2.4.4-9",
                    "no discovery for the destination of a message that it only forwards");
        }
        for (Send send : sends) {
            if (clock.isSettled(send.time)) {
                break;
            }
            if (send.datagram.destination().equals(destination)) {
                send.discoveries.add(link);
            }
        }
    }

    private void sentReply(int link, Forwardable reply, OutputReport judgement) {
        Predicate<RoutedMessage> asks = transit -> isAnsweredBy(transit, ROUTE_DISCOVERY, reply);
        RoutedMessage discovery = transits.find(asks.and(transit -> transit.message.hopCount() == reply.hopLimit()))
                .orElse(null);
        if (discovery != null) {
            discovery.answers.add(link);
            judgement.findings().held("AMP-3.5.2-1");
        } else {
            transits.find(asks).ifPresent(transit -> {
                transit.answers.add(link);
                judgement.require(false, "AMP-3.5.2-1", "the discovery's hop count as hop limit");
            });
        }
    }

    private void sentAcknowledgement(int link, Forwardable ack, OutputReport judgement) {
        RoutedMessage datagram = transits.find(transit ->
                        isAnsweredBy(transit, ACKNOWLEDGED_DATAGRAM, ack) && transit.message.code() == ack.code())
                .orElse(null);
        if (datagram != null) {
            datagram.answers.add(link);
            if (datagram.message.hopCount() < NEAR
                    && !datagram.ambiguous
                    && node.routes.find(ack.destination()).distance() >= datagram.message.distance()) {
                judgement.require(
                        ack.hopLimit() >= datagram.message.hopCount(),
                        "AMP-2.5-1",
                        "a hop limit that lets it reach its destination");
            }
        }
        int reversed = Character.reverseBytes((char) ack.code());
        boolean swapped = datagram == null
                && transits.find(transit ->
                                isAnsweredBy(transit, ACKNOWLEDGED_DATAGRAM, ack) && transit.message.code() == reversed)
                        .isPresent();
        boolean otherCode = datagram == null
                && transits.find(transit ->
                                isAnsweredBy(transit, ACKNOWLEDGED_DATAGRAM, ack) && !clock.isSettled(transit.time))
                        .isPresent();
        judgement.require(
                datagram != null,
                swapped ? "AMP-3.4.3-d1" : otherCode ? "AMP-2.5-1" : "AMP-2.5-d2",
                "an acknowledgement only of a datagram that asked the device for one, with its code");
    }

    private static boolean isAnsweredBy(RoutedMessage transit, MessageType type, Forwardable answer) {
        return transit.message.is(type)
                && transit.message.source().equals(answer.destination())
                && transit.message.destination().equals(answer.source());
    }

    /** Section 2.5: the application gets the data that came for the device, and no other. */
    void delivered(Address source, Bytes data, OutputReport judgement) {
        Predicate<RoutedMessage> same = transit -> transit.message.type().hasPayload()
                && transit.message.source().equals(source)
                && transit.message.payload().equals(data);
        Predicate<RoutedMessage> own =
                same.and(transit -> transit.hasValidAddresses() && node.own.mayBe(transit.message.destination()));
        RoutedMessage datagram = transits.find(own.and(transit -> !transit.delivered && !clock.isSettled(transit.time)))
                .or(() -> transits.find(own))
                .orElse(null);
        if (datagram != null) {
            datagram.delivered = true;
            return;
        }
        if (node.own.mayBe(source)
                && sends.stream().anyMatch(send -> send.datagram.destination().equals(source))) {
            return;
        }
        String rule = transits.find(same)
                .map(transit ->
                        !transit.hasValidAddresses() ? "AMP-3.1-5" : ruleAgainstTaking(transit.message.destination()))
                .orElseGet(() -> transits.find(transit -> transit.padded && !clock.isSettled(transit.time))
                                .isPresent()
                        ? "AMP-3-d1"
                        : "AMP-2.5-d1");
        judgement.require(false, rule, "a delivery only of a datagram for its address, with that source and data");
    }

    private String ruleAgainstTaking(Address destination) {
        boolean heardOf = node.own.lossOf(destination) != null
                || node.pools.held().contains(destination)
                || !node.pools.ruleAgainst(AddressSet.of(destination), "").isEmpty();
        return heardOf ? addresses.ruleAgainstUsing(destination) : "AMP-2.5-d1";
    }
}
