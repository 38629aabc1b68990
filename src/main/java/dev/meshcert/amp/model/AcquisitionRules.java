package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.model.Obligations;
import dev.meshcert.protocol.Findings;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** ZAL/AQ as the child (section 2.3.3): asking, choosing among offers, and joining. */
final class AcquisitionRules {
    /** The requests and offers on one link. */
    private static final class Exchange {
        long askedAt = Clock.LONG_AGO;
        long answeredAt = Clock.LONG_AGO;

        @Nullable
        Message offer;

        /** The offer is the only answer to the latest request, so the device has no other in mind. */
        boolean sole;

        /** The offer took the place of another for the same request, which the device may have gone by. */
        boolean replaces;

        /** Every lawful device has this answer before it when it chooses. */
        boolean counted;

        /** The neighbour once failed to keep an offer, so the device may pass it over. */
        boolean unreliable;

        /** The offer that the device has accepted, and when. */
        @Nullable
        Message accepted;

        long acceptedAt = Clock.LONG_AGO;

        /** The rule that the device breaks if it still takes the offer, and since when. */
        String voidBy = "";

        long voidAt = Clock.LONG_AGO;
        long assignedUnaskedAt = Clock.LONG_AGO;
    }

    private static final NodeState.Duty CHOICE = new NodeState.Duty(POOL_ACCEPTED, -1);

    private final NodeState node;
    private final Clock clock;
    private final Map<Integer, Exchange> exchanges = new TreeMap<>();
    private final Obligations<Integer> requests = new Obligations<>();
    private final Set<Integer> ungreeted = new HashSet<>();
    private long requestedAt = Clock.LONG_AGO;
    private long roundBeganAt = Clock.LONG_AGO;
    private int chosenLink = -1;
    private boolean hasJoined;

    AcquisitionRules(NodeState node) {
        this.node = node;
        this.clock = node.clock;
    }

    void start(Optional<Pool> initial) {
        if (initial.isPresent()) {
            node.pools.take(PoolBeliefs.CONFIGURED, List.of(initial.get()), true);
            node.own.take(initial.get().start(), true);
            node.upheaval();
            return;
        }
        for (Neighbour neighbour : node.neighbours.values()) {
            if (!neighbour.gateway && !neighbour.suspect) {
                requests.owe(neighbour.link, clock.due(), "AMP-2.3.3-d1", () -> "a request on " + neighbour);
            }
        }
    }

    void timePassed(Findings findings) {
        requests.judge(clock.now, findings);
    }

    void linkUp(Neighbour neighbour) {
        exchanges.remove(neighbour.link);
        disturbed();
    }

    void disturbed() {
        node.duties.waive(CHOICE);
        expectRequests("AMP-2.3.3-16");
    }

    /** The neighbour has left, or may have been cut off. */
    void neighbourLost(Neighbour neighbour) {
        withdraw(neighbour, neighbour.up ? "AMP-2.3.6-d4" : "AMP-2.3.6-d1");
        expectRequests("AMP-2.3.3-16");
    }

    void addressLost() {
        for (Exchange exchange : exchanges.values()) {
            exchange.counted = false;
            exchange.unreliable = false;
            exchange.accepted = null;
        }
        chosenLink = -1;
        expectRequests("AMP-2.3.6-d2");
    }

    /** Whatever disturbs a round may start the device's timers anew. */
    private void expectRequests(String rule) {
        requests.waiveIf(link -> true);
        if (node.own.isNone()) {
            node.neighbours.values().forEach(neighbour -> expectRequest(neighbour, 2, rule));
        }
    }

    private void expectRequest(Neighbour neighbour, int rounds, String rule) {
        if (neighbour.up && !neighbour.gateway && !neighbour.departed && !neighbour.suspect) {
            long round = clock.helloInterval + clock.offerWait + 3 * clock.reaction;
            requests.owe(
                    neighbour.link,
                    clock.now + rounds * round,
                    rule,
                    () -> "a request on " + neighbour + " while it has no address");
        }
    }

    private Exchange exchange(Neighbour neighbour) {
        return exchanges.computeIfAbsent(neighbour.link, link -> new Exchange());
    }

    void advertised(Neighbour neighbour, Message advertisement, boolean certain) {
        Exchange exchange = exchange(neighbour);
        exchange.sole = exchange.answeredAt < exchange.askedAt - clock.reaction;
        boolean inTime = (clock.isJustAfter(roundBeganAt) && clock.tolerance < clock.offerWait / 2)
                || clock.now + 2 * clock.reaction < roundBeganAt + clock.offerWait;
        exchange.counted = certain && exchange.sole && inTime && exchange.askedAt >= roundBeganAt && node.own.isNone();
        exchange.answeredAt = clock.now;
        if (advertisement.pools().isEmpty()) {
            if (exchange.counted && exchange.accepted == null) {
                exchange.offer = null;
            } else {
                withdraw(neighbour, certain && exchange.accepted != null ? "AMP-2.3.3-13" : "");
            }
            return;
        }
        node.pools.bar(AddressSet.of(advertisement.pools()), "AMP-2.3.3-7");
        node.duties.waive(CHOICE);
        exchange.replaces = !exchange.sole
                && exchange.offer != null
                && (exchange.replaces || !exchange.offer.equals(advertisement));
        exchange.offer = advertisement;
        exchange.voidBy = "";
        exchange.counted &= advertisement.source().isAssignable()
                && advertisement.pools().size() <= node.profile.number(Terms.POOLS)
                && !AddressSet.of(advertisement.pools()).overlaps(node.pools.held());
        if (stands(exchange) && chosenLink < 0) {
            node.duties.owe(
                    CHOICE,
                    clock.now + clock.offerWait + 2 * clock.reaction,
                    "AMP-2.3.3-3",
                    () -> "a POOL_ACCEPTED once the offer wait is over");
        }
    }

    private static boolean stands(Exchange exchange) {
        return exchange.counted && !exchange.unreliable && exchange.offer != null;
    }

    /** The neighbour lists addresses in a POOL_REVOKED (section 2.3.6). */
    void revoked(Neighbour neighbour, AddressSet listed, boolean certain) {
        Message offer = exchange(neighbour).offer;
        if (offer != null) {
            withdraw(neighbour, certain && listed.overlaps(AddressSet.of(offer.pools())) ? "AMP-2.3.6-d4" : "");
        }
    }

    /** With no rule, the device may take the offer or leave it. */
    void withdraw(Neighbour neighbour, String rule) {
        Exchange exchange = exchange(neighbour);
        Message offer = exchange.offer;
        if (offer == null) {
            return;
        }
        exchange.counted = false;
        exchange.unreliable |= exchange.accepted != null;
        node.duties.waive(CHOICE);
        if (chosenLink == neighbour.link) {
            chosenLink = -1;
        }
        if (!rule.isEmpty() && exchange.voidBy.isEmpty()) {
            exchange.voidBy = rule;
            exchange.voidAt = clock.now;
            node.pools.bar(AddressSet.of(offer.pools()).minus(node.pools.held()), rule);
        }
    }

    void assigned(Neighbour parent, Message assignment, boolean certain) {
        Exchange exchange = exchange(parent);
        AddressSet addresses = AddressSet.of(assignment.pools());
        Message accepted = exchange.accepted;
        if (node.own.isCertain()
                && addresses.minus(node.pools.receivedOver(parent.link)).isEmpty()) {
            return;
        }
        if (exchange.offer == null || !exchange.voidBy.isEmpty()) {
            // Nobody asked for it, unless the acceptance of an earlier offer is still on its way.
            node.pools.bar(
                    addresses,
                    exchange.voidBy.isEmpty() ? node.pools.ruleAgainst(addresses, "AMP-2.3.3-7") : exchange.voidBy);
            node.lost |= exchange.offer != null && (exchange.replaces || exchange.acceptedAt > exchange.voidAt);
            return;
        }
        if (accepted == null && (node.own.isNone() || node.own.isSettled())) {
            // The device has not chosen this offer, unless its acceptance is still to come out.
            exchange.assignedUnaskedAt = clock.now;
            node.pools.bar(addresses, "AMP-2.3.3-7");

            withdraw(parent, "");
            return;
        }
        if (accepted == null
                || !node.own.isNone()
                || !addresses.equals(AddressSet.of(accepted.pools()))
                || addresses.overlaps(node.pools.held())
                || assignment.pools().size() > node.profile.number(Terms.POOLS)) {
            node.lost = true;
            return;
        }
        // No timer says how long a child waits for its assignment, so only one that comes at once is certain.
        join(
                parent,
                assignment,
                certain
                        && chosenLink == parent.link
                        && clock.isJustAfter(exchange.acceptedAt)
                        && accepted.equals(exchange.offer)
                        && assignment.source().equals(accepted.source()));
    }

    private void join(Neighbour parent, Message assignment, boolean certain) {
        node.pools.take(parent.link, assignment.pools(), certain);
        node.own.take(AddressSet.of(assignment.pools()).lowest(), certain);
        node.upheaval();
        node.routes.joinAgain(certain && hasJoined);
        hasJoined = true;
        chosenLink = -1;
        requests.waiveIf(link -> true);
        ungreeted.clear();
        for (Neighbour neighbour : node.neighbours.values()) {
            Exchange exchange = exchange(neighbour);
            boolean answered = neighbour.equals(parent)
                    || (exchange.counted
                            && exchange.answeredAt <= Objects.requireNonNull(exchanges.get(parent.link)).acceptedAt);
            if (!certain || !answered || !neighbour.isServed(clock)) {
                // What it heard before it joined, the device may have forgotten.
                neighbour.known = false;
                continue;
            }
            if (neighbour.known) {
                node.meet(neighbour, neighbour.address, true, true);
            }
            if (!neighbour.equals(parent)) {
                ungreeted.add(neighbour.link);
                neighbour.addressAtJoin = neighbour.address;
                node.courtesies.owe(
                        new NodeState.Duty(HELLO, neighbour.link),
                        clock.due(),
                        "AMP-2.3.3-10",
                        () -> "a greeting on " + neighbour + " from the new address");
            }
        }
    }

    /** Whether the device has just joined, and owes a greeting to this neighbour, which it did not choose. */
    boolean isGreeting(Neighbour neighbour) {
        return ungreeted.contains(neighbour.link) && !clock.isSettled(node.own.changedAt());
    }

    void sentRequest(Neighbour neighbour, OutputReport judgement) {
        if (!showsNoAddress(judgement)) {
            return;
        }
        if (clock.isSettled(roundBeganAt) || exchange(neighbour).askedAt >= roundBeganAt) {
            // A link that came up later may be asked within the running round, whose wait is then shorter.
            boolean newLink = exchange(neighbour).askedAt == Clock.LONG_AGO && !clock.isSettled(neighbour.raisedAt);
            roundBeganAt = newLink ? roundBeganAt : clock.now;
            exchanges.values().forEach(exchange -> exchange.counted = false);
            node.duties.waive(CHOICE);
        }
        if (chosenLink >= 0) {
            exchange(Objects.requireNonNull(node.neighbours.get(chosenLink))).unreliable = true;
        }
        chosenLink = -1;
        requestedAt = clock.now;
        neighbour.greetedFromTemporaryAt = Clock.LONG_AGO;
        exchange(neighbour).askedAt = clock.now;
        requests.meet(neighbour.link, judgement.findings());
        if (node.own.isNone()) {
            expectRequest(neighbour, 1, "AMP-2.3.3-16");
        }
    }

    /** The device acts as one that has no address. Returns false if it should have one. */
    private boolean showsNoAddress(OutputReport judgement) {
        OwnAddress own = node.own;
        if (own.isNone()) {
            return true;
        }
        if (own.isCertain()
                && node.pools.receivedOver(PoolBeliefs.CONFIGURED).contains(own.value())
                && !own.isSettled()) {
            judgement.require(false, "AMP-2.3-d1", "no acquisition by the initial node");
            return false;
        }
        if (own.isSettled()) {
            boolean announced = node.neighbours.values().stream().anyMatch(neighbour -> {
                Neighbour.Arrival hello = neighbour.last(HELLO);
                return hello != null && hello.message().isAnnouncement() && !clock.isSettled(hello.time());
            });
            // Section 2.1 lets addresses go at any time, so only some causes make this more than a needless loss.
            String rule = node.blameRevocation(
                    announced && !own.isAtRisk()
                            ? "AMP-2.3.3-17"
                            : hasJoined ? own.unlessNeverTaken("AMP-2.3.6-d3") : "AMP-2.3.6-d3");
            judgement.require(false, rule, "no acquisition while its address " + own.value() + " is valid");
            return false;
        }
        if (!own.isCertain() && own.isQuestionSettled()) {
            own.lose("AMP-2.3.3-9");
            node.routes.leavePlace();
            node.upheaval();
            addressLost();
        } else if (own.isCertain()) {
            // The device's timer and the assignment have crossed.
            node.doubtAddress();
        }
        return true;
    }

    void sentAcceptance(Neighbour parent, Message acceptance, OutputReport judgement) {
        Exchange exchange = exchange(parent);
        Message offer = exchange.offer;
        boolean repeat =
                exchange.accepted != null && (chosenLink == parent.link || !clock.isSettled(exchange.acceptedAt));
        node.lost |= !clock.isSettled(exchange.assignedUnaskedAt);
        if (node.lost || (!node.own.isNone() && repeat)) {
            return;
        }
        if (!showsNoAddress(judgement)) {
            return;
        }
        judgement.require(
                acceptance.source().isUnspecified(), "AMP-3.2.2-1", "no source in an acceptance during acquisition");
        if (offer == null) {
            // An offer from before the node lost its address may still be on its mind.
            Neighbour.Arrival earlier = parent.last(POOL_ADVERTISEMENT);
            node.lost |= earlier != null || !clock.isSettled(parent.raisedAt);
            if (!node.lost) {
                judgement.require(
                        false,
                        node.blame(parent, POOL_ADVERTISEMENT, "AMP-2.3.3-d2"),
                        "an acceptance only where there is an offer");
            }
            return;
        }
        if (!exchange.voidBy.isEmpty() && clock.isSettled(exchange.voidAt)) {
            judgement.require(false, "AMP-2.3.6-d4", "no acceptance of an offer that is void");
        }
        if (!repeat) {
            judgeChoice(parent, exchange, offer, judgement);
        }
        node.duties.meet(CHOICE, judgement.findings());
        exchange.accepted = offer;
        exchange.acceptedAt = clock.now;
        chosenLink = parent.link;
        node.lost |= !exchange.sole
                && !clock.isSettled(exchange.answeredAt)
                && !offer.equals(
                        Objects.requireNonNull(parent.last(POOL_ADVERTISEMENT)).message())
                && exchange.voidBy.isEmpty();
        expectRequests("AMP-2.3.3-16");
    }

    private void judgeChoice(Neighbour parent, Exchange chosen, Message offer, OutputReport judgement) {
        Exchange earlier = exchanges.get(chosenLink);
        if (earlier != null) {
            judgement.require(
                    !clock.isJustAfter(earlier.acceptedAt)
                            || !earlier.counted
                            || clock.tolerance >= clock.offerWait / 2,
                    "AMP-2.3.3-d2",
                    "no second acceptance while the first is open");
            earlier.unreliable = true;
        }
        if (!chosen.sole || chosen.answeredAt < requestedAt - clock.reaction) {
            return;
        }
        long size = AddressSet.of(offer.pools()).count();
        exchanges.forEach((link, other) -> {
            Message rival = other.offer;
            if (link != parent.link && rival != null && stands(other)) {
                judgement.require(
                        Long.compareUnsigned(AddressSet.of(rival.pools()).count(), size) <= 0,
                        "AMP-2.3.3-4",
                        "an acceptance of the larger offer on link " + link);
            }
        });
    }
}
