package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The device as a parent or a donor (sections 2.3.3 to 2.3.5): its offers, assignments and capacities. */
final class AllocationRules {
    private static final int REMEMBERED_OFFERS = 4;

    /** A request that the device has not answered yet. Its answer can be sized only if nothing else was going on. */
    private record Question(long time, int change, boolean calm, boolean anonymous, long mostFree) {}

    private final NodeState node;
    private final Clock clock;
    private final PoolBeliefs pools;
    private final Map<NodeState.Duty, Question> questions = new HashMap<>();
    private final Map<Integer, Deque<AddressSet>> offers = new HashMap<>();

    /** When each link last gave the device a reason to free what it had reserved or assigned there. */
    private final Map<Integer, Long> freedAt = new HashMap<>();

    /** The links whose last offer may still be open in the device. */
    private final Set<Integer> unanswered = new HashSet<>();

    /** The latest run of requests with nothing in between, by their counts of changes, and the size of each offer. */
    private final Map<Integer, Long> burstOffers = new HashMap<>();

    private long burstAt = Clock.LONG_AGO;
    private int burstBegan;
    private int burstEnded;
    private AddressSet lastReleased = AddressSet.EMPTY;

    /** Counts the inputs that change the books. */
    private int changes;

    /** When the device was last given a reason to move pools by itself. */
    private long stirredAt = Clock.LONG_AGO;

    AllocationRules(NodeState node) {
        this.node = node;
        this.clock = node.clock;
        this.pools = node.pools;
    }

    void stir() {
        stirredAt = clock.now;
        changes++;
    }

    /** The device may take back all that the link has, or leave it unused (section 2.3.4). */
    void neighbourLost(Neighbour neighbour) {
        if (!neighbour.up) {
            unanswered.remove(neighbour.link);
        }
        pools.blurLink(neighbour.link);
        freedAt.put(neighbour.link, clock.now);
        stir();
    }

    void requested(Neighbour child, boolean certain, boolean padded) {
        boolean again = unanswered.contains(child.link)
                || !pools.assignedTo(child.link).isEmpty()
                || isOpen(POOL_ADVERTISEMENT, child)
                || isOpen(POOL_ASSIGNED, child);
        if (again) {
            // The draft does not say what becomes of a neighbour's pools when it asks anew.
            neighbourLost(child);
            node.waive(child);
        }
        ask(POOL_ADVERTISEMENT, child, certain && !again && !padded, true);
        if (certain && !again && clock.isSettled(node.upheavalAt) && (node.own.isNone() || node.own.isCertain())) {
            boolean rich = share(pools.leastFree()) != 0;
            (padded || rich ? node.duties : node.courtesies)
                    .owe(
                            new NodeState.Duty(POOL_ADVERTISEMENT, child.link),
                            clock.due(),
                            padded ? "AMP-3-d1" : rich ? "AMP-2.3.3-2" : "AMP-2.3.4-6",
                            () -> "a POOL_ADVERTISEMENT for the request on " + child);
        }
    }

    /** A HELLO from a node that has an address. Only one that names the device surely turns an offer down. */
    void greeted(Neighbour neighbour, Message hello, boolean certain) {
        PoolBeliefs.Reservation reservation = pools.reservation(neighbour.link);
        if (certain && !hello.isAnnouncement() && reservation != null && !isOpen(POOL_ASSIGNED, neighbour)) {
            lastReleased = reservation.addresses();
            pools.release(neighbour.link);
            unanswered.remove(neighbour.link);
        } else {
            pools.blurReservation(neighbour.link);
        }
        if (reservation != null || isOpen(POOL_ADVERTISEMENT, neighbour) || !clock.isSettled(stirredAt)) {
            freedAt.put(neighbour.link, clock.now);
            changes++;
        }
    }

    void accepted(Neighbour child, Message acceptance, boolean certain, boolean padded) {
        PoolBeliefs.Reservation reservation = pools.reservation(child.link);
        boolean repeat = isOpen(POOL_ASSIGNED, child);
        ask(POOL_ASSIGNED, child, certain && !repeat, acceptance.source().isUnspecified());
        offers.getOrDefault(child.link, new ArrayDeque<>()).forEach(offer -> child.mayBeCalled(offer.lowest()));
        // An acceptance of the other kind than its offer is one that the device may not recognise.
        boolean fits = acceptance.source().isUnspecified() == child.asking
                && !acceptance.destination().isUnspecified();
        if (certain
                && fits
                && reservation != null
                && !repeat
                && node.own.isCertain()
                && clock.isSettled(pools.revokedAt())) {
            boolean stands = pools.stands(reservation);
            node.duties.owe(
                    new NodeState.Duty(POOL_ASSIGNED, child.link),
                    clock.due(),
                    padded ? "AMP-3-d1" : stands ? "AMP-2.3.3-5" : "AMP-2.3.3-d3",
                    () -> "a POOL_ASSIGNED on " + child + ", or an empty advertisement if the offer has lapsed");
        } else if (certain
                && fits
                && !padded
                && !repeat
                && node.own.isCertain()
                && child.asking
                && unanswered.contains(child.link)
                && child.lastTime(HELLO) > node.own.changedAt() + clock.reaction
                && !recentOffers(child).getFirst().minus(pools.held()).isEmpty()
                && clock.isSettled(pools.revokedAt())) {
            node.courtesies.owe(
                    new NodeState.Duty(POOL_ASSIGNED, child.link),
                    clock.due(),
                    "AMP-2.3.3-d3",
                    () -> "an empty advertisement on " + child + ", since part of its offer is revoked");
        }
    }

    void capacityRequested(Neighbour asker, Message request, boolean certain) {
        boolean owed = certain
                && node.profile.has(Terms.REBALANCING)
                && node.own.isSettled()
                && asker.carriesTraffic(clock)
                && request.source().equals(asker.address)
                && request.destination().equals(node.own.value());
        ask(BIN_CAPACITY_REPLY, asker, certain && !isOpen(BIN_CAPACITY_REPLY, asker), false);
        stirredAt = clock.now;
        if (owed) {
            node.courtesies.owe(
                    new NodeState.Duty(BIN_CAPACITY_REPLY, asker.link),
                    clock.due(),
                    node.unlessGivenUp("AMP-3.2.6-d1"),
                    () -> "a BIN_CAPACITY_REPLY on " + asker);
        }
    }

    private void ask(MessageType answer, Neighbour neighbour, boolean plain, boolean anonymous) {
        questions.values().removeIf(question -> clock.isSettled(question.time()) && question.change() < changes - 64);
        boolean calm = plain
                && node.own.isCertain()
                && clock.isSettled(Math.max(stirredAt, pools.revokedAt()))
                && questions.values().stream().allMatch(question -> clock.isSettled(question.time()));
        if (answer == POOL_ADVERTISEMENT && calm) {
            burstOffers.clear();
            burstAt = clock.now;
            burstBegan = changes + 1;
            burstEnded = burstBegan;
        } else if (answer == POOL_ADVERTISEMENT && plain && burstEnded == changes) {
            burstEnded++;
        }
        long mostFree = answer == BIN_CAPACITY_REPLY ? pools.mostFree().count() : 0;
        questions.put(
                new NodeState.Duty(answer, neighbour.link),
                new Question(clock.now, ++changes, calm, anonymous, mostFree));
    }

    private boolean isOpen(MessageType answer, Neighbour neighbour) {
        Question question = questions.get(new NodeState.Duty(answer, neighbour.link));
        return question != null && !clock.isSettled(question.time());
    }

    private @Nullable Question answer(MessageType type, Neighbour neighbour, OutputReport judgement) {
        NodeState.Duty duty = new NodeState.Duty(type, neighbour.link);
        node.duties.meet(duty, judgement.findings());
        node.courtesies.meet(duty, judgement.findings());
        Question question = questions.remove(duty);
        if (question == null || clock.isSettled(question.time())) {
            return null;
        }
        clock.answered(question.time());
        return question;
    }

    private boolean isCalm(@Nullable Question question) {
        return question != null
                && question.calm()
                && question.change() == changes
                && clock.isSettled(pools.revokedAt())
                && node.own.isCertain();
    }

    void sentAdvertisement(Neighbour child, Message advertisement, OutputReport judgement) {
        AddressSet offer = AddressSet.of(advertisement.pools());
        boolean anonymous = advertisement.destination().isUnspecified();
        if (offer.isEmpty()) {
            judgement.require(
                    advertisement.pools().isEmpty(), "AMP-3.2.1-1", "no pool in an advertisement that offers nothing");
        }
        boolean bothOpen = isOpen(POOL_ASSIGNED, child) && isOpen(POOL_ADVERTISEMENT, child);
        if (offer.isEmpty() && isOpen(POOL_ASSIGNED, child)) {
            refused(child, anonymous, bothOpen, judgement);
            return;
        }
        Question question = anonymous || child.asking ? answer(POOL_ADVERTISEMENT, child, judgement) : null;
        if (question != null && clock.isSettled(lastRebalancing(child))) {
            judgement.require(anonymous, "AMP-3.2.1-2", "no destination in the answer to a request");
        } else if (anonymous
                && !offer.isEmpty()
                && !child.asking
                && (child.hasAsked
                        ? clock.isSettled(Math.max(freedAt(child), child.changedAt))
                        : child.isServed(clock))) {
            Neighbour.Arrival hello = child.last(HELLO);
            boolean announced = hello != null && hello.message().isAnnouncement() && !clock.isSettled(hello.time());
            String rule = node.blame(child, HELLO, announced ? "AMP-2.3.3-17" : child.known ? "AMP-3.2.1-3" : "");
            if (!rule.isEmpty()) {
                judgement.require(false, rule, "no offer without a destination, since no request asked for one");
            }
        } else if (anonymous
                && question == null
                && !node.blame(child, HELLO, "").isEmpty()
                && clock.isSettled(child.lastTime(HELLO))) {
            judgement.require(false, node.blame(child, HELLO, ""), "no answer to a HELLO that is to be dropped");
        } else if (!anonymous && !offer.isEmpty()) {
            judgement.findings().used(Terms.REBALANCING);
        }
        if (hasSwappedSizes(advertisement, offer)) {
            judgement.require(false, "AMP-3.2.1-d1", "sizes with the high byte first");
        } else if (!offer.isEmpty()) {
            judgeOwnership(child, offer, judgement);
            judgement.require(
                    !offer.overlaps(pools.assignedTo(child.link)),
                    "AMP-2.3.4-d1",
                    "no offer of what is assigned already");
        }
        if (isCalm(question) && !node.lost) {
            judgeShare(offer, judgement);
        }
        if (question != null && !offer.isEmpty() && !node.lost) {
            judgeOrder(question, offer, judgement);
        }
        if (!offer.isEmpty()) {
            reserve(child, offer);
        } else if (pools.reservation(child.link) != null) {
            pools.blurReservation(child.link);
        }
    }

    /** Of the requests in one instant, each is served from more addresses than the next. */
    private void judgeOrder(Question question, AddressSet offer, OutputReport judgement) {
        if (question.change() < burstBegan
                || question.time() != burstAt
                || changes != burstEnded
                || pools.isCrowded()) {
            return;
        }
        burstOffers.forEach((change, size) -> judgement.require(
                Integer.signum(Long.compareUnsigned(offer.count(), size)) != Integer.signum(question.change() - change),
                "AMP-2.3.4-7",
                "the larger offer for the request that came first"));
        burstOffers.put(question.change(), offer.count());
    }

    private boolean hasSwappedSizes(Message advertisement, AddressSet offer) {
        AddressSet held = pools.heldOrJustRevoked();
        return !offer.minus(held).isEmpty()
                && AddressSet.of(advertisement.pools().stream()
                                .map(pool -> new Pool(pool.start(), Long.reverseBytes(pool.size())))
                                .toList())
                        .minus(held)
                        .isEmpty();
    }

    private long lastRebalancing(Neighbour neighbour) {
        return Math.max(
                stirredAt, Math.max(neighbour.lastTime(BIN_CAPACITY_REQUEST), neighbour.lastTime(BIN_CAPACITY_REPLY)));
    }

    private long freedAt(Neighbour neighbour) {
        return freedAt.getOrDefault(neighbour.link, Clock.LONG_AGO);
    }

    /** An empty advertisement answers an acceptance (section 2.3.3). */
    private void refused(Neighbour child, boolean anonymous, boolean mayAnswerRequest, OutputReport judgement) {
        NodeState.Duty duty = new NodeState.Duty(POOL_ASSIGNED, child.link);
        PoolBeliefs.Reservation reservation = pools.reservation(child.link);
        if (mayAnswerRequest) {
            node.waive(child);
        } else {
            if (node.duties.isOwed(duty) && reservation != null && pools.stands(reservation) && !pools.isCrowded()) {
                judgement.require(false, "AMP-2.3.3-5", "a POOL_ASSIGNED, since the offer has just been made");
            }
            Question question = answer(POOL_ASSIGNED, child, judgement);
            if (question != null
                    && !question.anonymous()
                    && question.calm()
                    && child.known
                    && clock.isSettled(child.changedAt)) {
                judgement.require(
                        !anonymous, "AMP-3.2.1-3", "both addresses in an advertisement outside an acquisition");
            }
        }
        pools.blurReservation(child.link);
    }

    /** Sections 2.3.1 and 2.3.4: a node gives away only what it holds, and each address once. */
    private void judgeOwnership(Neighbour child, AddressSet addresses, OutputReport judgement) {
        AddressSet unheld = addresses.minus(pools.heldOrJustRevoked());
        if (!unheld.isEmpty()) {
            judgement.require(
                    false,
                    pools.ruleAgainst(unheld, "AMP-2.3.4-d1"),
                    "only addresses that it holds, which " + unheld + " is not");
            return;
        }
        judgement.require(
                !node.own.isCertain() || !addresses.contains(node.own.value()),
                "AMP-2.3.4-d1",
                "other addresses than its own");
        pools.otherHolder(child.link, addresses).ifPresent(link -> {
            Neighbour holder = Objects.requireNonNull(node.neighbours.get(link));
            Neighbour.Arrival hello = holder.last(HELLO);
            boolean greeted = hello != null
                    && !hello.message().isRequest()
                    && hello.time() >= holder.lastTime(POOL_ACCEPTED)
                    && !holder.asking
                    && pools.assignedTo(link).overlaps(addresses);
            Neighbour.Dropped dropped = holder.dropped;
            boolean obeyed = dropped != null
                    && (dropped.message().is(HELLO) || dropped.message().is(GOODBYE))
                    && dropped.time() >= Math.max(holder.lastTime(HELLO), holder.lastTime(POOL_ACCEPTED));
            judgement.require(
                    false,
                    dropped != null && obeyed ? dropped.rule() : greeted ? "AMP-2.3.4-8" : "AMP-2.3.4-d1",
                    "none of the addresses that " + holder + " has been given or offered");
        });
    }

    /** Section 2.3.4: half of what is free, rounded down, from the top. */
    private void judgeShare(AddressSet offer, OutputReport judgement) {
        AddressSet own = AddressSet.of(node.own.value());
        AddressSet least = pools.leastFree();
        AddressSet most = pools.mostFree();
        long size = offer.count();
        if (Long.compareUnsigned(size, share(most)) > 0) {
            boolean roundedUp = size == share(most) + 1 && (space(most) & 1) == 1 && least.equals(most);
            judgement.require(
                    false,
                    roundedUp ? "AMP-2.3.4-4" : "AMP-2.3.4-3",
                    "at most " + Long.toUnsignedString(share(most)) + " addresses, half of those free");
            return;
        }
        if (least.minus(own).isEmpty() || node.own.isAtRisk()) {
            return;
        }
        if (Long.compareUnsigned(size, share(least)) < 0) {
            boolean keptBack = !lastReleased.isEmpty()
                    && size != 0
                    && !offer.overlaps(lastReleased)
                    && size == share(least.minus(lastReleased))
                    && least.minus(most).isEmpty()
                    && lastReleased.minus(least).isEmpty();
            String expected = "at least " + Long.toUnsignedString(share(least)) + " addresses, half of those free";
            judgement.require(false, keptBack ? "AMP-2.3.4-d2" : "AMP-2.3.4-3", expected);
            if (size == 0 && offers.isEmpty()) {
                judgement.require(false, "AMP-2.3.3-12", expected);
            }
            return;
        }
        judgement.findings().held("AMP-2.3.4-3");
        if ((space(most) & 1) == 1 && least.equals(most)) {
            judgement.findings().held("AMP-2.3.4-4");
        }
        if (!offer.isEmpty()) {
            AddressSet passedOver = least.minus(own).minus(offer);
            judgement.require(
                    passedOver.isEmpty() || passedOver.highest(1, 1).lowest().isBelow(offer.lowest()),
                    "AMP-2.3.4-5",
                    "the highest free addresses");
        }
    }

    private long space(AddressSet free) {
        return free.minus(AddressSet.of(node.own.value())).count()
                + (Terms.ownAddressCounted(node.profile.settings().fields()) && !free.isEmpty() ? 1 : 0);
    }

    private long share(AddressSet free) {
        return space(free) >>> 1;
    }

    private void reserve(Neighbour child, AddressSet offer) {
        Deque<AddressSet> recent = recentOffers(child);
        unanswered.add(child.link);
        recent.addFirst(offer);
        if (recent.size() > REMEMBERED_OFFERS) {
            recent.removeLast();
        }
        pools.reserve(child.link, offer.within(pools.held()));
        if (isOvertaken(child)) {
            pools.blurReservation(child.link);
        }
    }

    /** An input that the device had not dealt with when it wrote may since have undone what it wrote. */
    private boolean isOvertaken(Neighbour child) {
        return !clock.isSettled(Math.max(freedAt(child), pools.revokedAt()))
                || !node.own.isCertain()
                || !child.isServed(clock);
    }

    private Deque<AddressSet> recentOffers(Neighbour child) {
        return offers.computeIfAbsent(child.link, link -> new ArrayDeque<>());
    }

    void sentAssignment(Neighbour child, Message assignment, OutputReport judgement) {
        AddressSet addresses = AddressSet.of(assignment.pools());
        Question question = answer(POOL_ASSIGNED, child, judgement);
        boolean anonymous = assignment.destination().isUnspecified();
        if (addresses.isEmpty()) {
            node.lost = true;
            return;
        }
        Deque<AddressSet> recent = recentOffers(child);
        boolean repeat = addresses.minus(pools.assignedTo(child.link)).isEmpty();
        judgement.require(
                addresses.equals(recent.peekFirst()) || ((repeat || isOvertaken(child)) && recent.contains(addresses)),
                "AMP-3.2.3-1",
                "the pools last advertised on this link");
        if (question == null && !repeat && clock.isSettled(Math.max(child.lastTime(POOL_ACCEPTED), child.raisedAt))) {
            judgement.require(
                    false, node.blame(child, POOL_ACCEPTED, "AMP-2.3.3-5"), "no assignment without an acceptance");
        } else if (question != null
                && !repeat
                && question.anonymous() == child.asking
                && !isOvertaken(child)
                && (child.asking || clock.isSettled(child.changedAt))) {
            judgement.require(
                    anonymous == question.anonymous(),
                    question.anonymous() ? "AMP-3.2.3-2" : "AMP-3.2.3-3",
                    question.anonymous()
                            ? "no destination in an assignment during acquisition"
                            : "both addresses in an assignment outside an acquisition");
        }
        AddressSet unheld = addresses.minus(pools.heldOrJustRevoked());
        if (!unheld.isEmpty() && recent.contains(addresses)) {
            judgement.require(
                    false, "AMP-2.3.6-d1", "no assignment of " + unheld + ", which was revoked after it was offered");
        } else {
            judgeOwnership(child, addresses, judgement);
        }
        if (repeat || node.lost) {
            return;
        }
        boolean overtaken = isOvertaken(child);
        unanswered.remove(child.link);
        pools.assign(child.link, addresses.within(pools.held()));
        if (anonymous) {
            node.meet(child, addresses.lowest(), !overtaken && question != null && question.anonymous(), true);
        }
        if (overtaken) {
            pools.blurAssignment(child.link, addresses);
        }
    }

    /** Section 3.2.6. The draft does not say whether the node's own address is part of its capacity. */
    void sentCapacity(Neighbour asker, Message.Capacity reply, OutputReport judgement) {
        Question question = answer(BIN_CAPACITY_REPLY, asker, judgement);
        if (question == null
                && clock.isSettled(Math.max(asker.lastTime(BIN_CAPACITY_REQUEST), asker.raisedAt))
                && !node.blame(asker, BIN_CAPACITY_REQUEST, "").isEmpty()) {
            judgement.require(
                    false, node.blame(asker, BIN_CAPACITY_REQUEST, ""), "no reply to a request that is to be dropped");
        }
        if (question != null && isCalm(question)) {
            AddressSet free = pools.leastFree().minus(AddressSet.of(node.own.value()));
            long least = free.count();
            judgement.require(
                    Long.compareUnsigned(reply.capacity(), question.mostFree()) <= 0,
                    "AMP-3.2.6-d1",
                    () -> "a capacity of at most " + Long.toUnsignedString(question.mostFree()));
            // A device that gave up more than a revocation named has less, and has broken only a SHOULD.
            judgement.require(
                    Long.compareUnsigned(reply.capacity(), least) >= 0,
                    pools.spared().isEmpty()
                                    || Long.compareUnsigned(
                                                    reply.capacity(),
                                                    free.minus(pools.spared()).count())
                                            < 0
                            ? "AMP-3.2.6-d1"
                            : "AMP-2.3.6-d3",
                    () -> "a capacity of at least " + Long.toUnsignedString(least));
        }
    }
}
