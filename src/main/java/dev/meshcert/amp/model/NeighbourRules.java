package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import java.util.function.Predicate;

/** Sections 2.3.3, 2.6 and 3.1: which addressing and control messages count, and which addresses the device writes. */
final class NeighbourRules {
    /** What a lawful device does with a message from a neighbour. */
    enum Admission {
        TAKES,
        MAY_TAKE,
        DROPS
    }

    private final NodeState node;
    private final Clock clock;

    NeighbourRules(NodeState node) {
        this.node = node;
        this.clock = node.clock;
    }

    Admission admit(Neighbour sender, Message message) {
        String rule = ruleToDrop(sender, message);
        if (!rule.isEmpty()) {
            sender.dropped = new Neighbour.Dropped(message, clock.now, rule);
            return Admission.DROPS;
        }
        Address source = message.source();
        boolean forDevice = message.destination().isUnspecified()
                || (node.own.isCertain() && message.destination().equals(node.own.value()));
        boolean fromPeer = source.isUnspecified()
                ? mayBeAnonymous(message)
                : (sender.known && source.equals(sender.address))
                        || (introduces(message)
                                && !sender.known
                                && (sender.asking || !sender.hasAlias() || source.equals(sender.address)));
        boolean linkServed = sender.isServed(clock) && (!sender.gateway || node.own.isSettled());
        return forDevice && fromPeer && linkServed ? Admission.TAKES : Admission.MAY_TAKE;
    }

    private String ruleToDrop(Neighbour sender, Message message) {
        Address source = message.source();
        Address destination = message.destination();
        if (source.equals(Address.INVALID) || destination.equals(Address.INVALID)) {
            return "AMP-2.3.1-2";
        }
        if (sender.gateway && (message.type().isAddressing() || message.isRequest())) {
            return message.is(POOL_REVOKED) ? "AMP-5.3-1" : "AMP-2.3.2-1";
        }
        // Neighbours go on writing to an address that the device has lost.
        boolean forStranger = destination.isAssignable()
                && !destination.equals(node.own.value())
                && node.own.lossOf(destination) == null;
        boolean fromStranger = source.isValid()
                && sender.known
                && sender.address.isAssignable()
                && clock.isSettled(sender.changedAt)
                && !sender.isAlias(source)
                && !introduces(message);
        return forStranger || fromStranger ? "AMP-3.1-3" : "";
    }

    /** How a neighbour tells of an address that is new to the device. */
    private static boolean introduces(Message message) {
        return message.is(HELLO)
                || (message.is(POOL_ADVERTISEMENT) && message.destination().isUnspecified());
    }

    private static boolean mayBeAnonymous(Message message) {
        return message.is(POOL_ACCEPTED)
                || message.is(POOL_REVOKED)
                || (message.destination().isUnspecified()
                        && (message.is(HELLO)
                                || (message.is(POOL_ADVERTISEMENT)
                                        && message.pools().isEmpty())));
    }

    /** A HELLO from a node that has an address. */
    void greeted(Neighbour sender, Message hello, boolean certain) {
        boolean first = !sender.hasAlias() && !sender.asking;
        boolean declines = sender.asking && !hello.isAnnouncement() && node.pools.reservation(sender.link) != null;
        node.meet(sender, hello.source(), certain, declines);
        sender.closed = false;
        sender.open |= certain && sender.known && !hello.isAnnouncement() && sender.noticed;
        if (certain
                && first
                && sender.known
                && hello.isAnnouncement()
                && node.own.isSettled()
                && clock.isSettled(node.upheavalAt)) {
            node.courtesies.owe(
                    new NodeState.Duty(HELLO, sender.link),
                    clock.due(),
                    sender.gateway ? "AMP-2.6-d1" : "AMP-2.3.3-18",
                    () -> "a HELLO with both addresses for the announcement on " + sender);
        }
    }

    void sentHello(Neighbour neighbour, Message hello, boolean greeting, OutputReport judgement) {
        if (hello.source().isTemporary() && hello.destination().equals(neighbour.address)) {
            neighbour.greetedFromTemporaryAt = clock.now;
        }
        NodeState.Duty duty = new NodeState.Duty(HELLO, neighbour.link);
        if (!hello.source().equals(node.own.value())) {
            return;
        }
        if (!hello.isAnnouncement()
                || (greeting && !(neighbour.known && neighbour.address.equals(neighbour.addressAtJoin)))) {
            node.courtesies.meet(duty, judgement.findings());
        } else if (greeting && node.courtesies.isOwed(duty)) {
            // It may be a mere announcement, with the greeting still to come.
            node.courtesies.owe(
                    duty,
                    node.own.changedAt() + clock.reaction,
                    "AMP-2.3.3-11",
                    () -> "a greeting on " + neighbour + " that names " + neighbour.address);
        }
        if (neighbour.gateway
                && neighbour.known
                && hello.destination().equals(neighbour.address)
                && node.own.isSettled()) {
            neighbour.open = true;
        }
    }

    /** Sections 2.3.3 and 2.3.6: a node writes from the address that it has, and from no other. */
    void judgeSource(Message message, OutputReport judgement) {
        OwnAddress own = node.own;
        Address source = message.source();
        boolean farewell = message.is(POOL_REVOKED) || message.is(GOODBYE_ACK);
        if (source.isUnspecified()) {
            if (own.isSettled()
                    && (message.is(POOL_REVOKED) || message.is(POOL_ADVERTISEMENT))
                    && node.blameRevocation("").isEmpty()) {
                judgement.require(
                        false,
                        node.unlessGivenUp(message.is(POOL_REVOKED) ? "AMP-3.1-1" : "AMP-2.3.3-14"),
                        "its address " + own.value() + " as source");
            }
        } else if (source.equals(own.value())) {
            if (!farewell) {
                own.confirm();
            }
            judgement.findings().held("AMP-2.3.3-9");
        } else if (source.isTemporary()) {
            judgement.require(
                    own.mayBeTemporary(),
                    own.unlessNeverTaken("AMP-2.3.1-d2"),
                    "no use of a temporary address once it is assigned one");
        } else if (own.isNone() && node.pools.held().contains(source) && own.lossOf(source) == null) {
            // A node that has lost its own address may move to another that it still holds.
            node.lost = true;
        } else if (!own.mayBe(source) && !(farewell && own.lossOf(source) != null)) {
            if (message.type().isAddressing() && own.lossOf(source) == null) {
                judgement.require(
                        false,
                        isSwapped(source, own.value()::equals) ? "AMP-3.1-d1" : "AMP-3.2-3",
                        "its own address or :: as source");
            }
            judgement.require(
                    false,
                    isSwapped(source, own.value()::equals) ? "AMP-3.1-d1" : ruleAgainstUsing(source),
                    own.isNone()
                            ? "no use of an address that it does not have"
                            : "its address " + own.value() + " as source");
        }
    }

    /** Whether a wrong address is a right one with its bytes in the wrong order. */
    private static boolean isSwapped(Address wrong, Predicate<Address> right) {
        return !right.test(wrong) && right.test(new Address(Long.reverseBytes(wrong.bits())));
    }

    /** The rule that the device breaks by acting as an address that is not its own. */
    String ruleAgainstUsing(Address address) {
        OwnAddress.Loss loss = node.own.lossOf(address);
        if (loss != null) {
            return loss.rule();
        }
        if (node.pools.held().contains(address)) {
            return clock.isSettled(node.own.changedAt()) ? "AMP-2.3.3-9" : "AMP-2.3.3-8";
        }
        return node.pools.ruleAgainst(AddressSet.of(address), node.own.isNone() ? "AMP-2.3.1-d2" : "AMP-2.3.3-9");
    }

    /** Sections 3.1 and 3.2: an addressing or control message names the neighbour on its link, or no one. */
    void judgeDestination(Neighbour neighbour, Message message, OutputReport judgement) {
        Address destination = message.destination();
        boolean named = neighbour.known
                && neighbour.address.isAssignable()
                && clock.isSettled(neighbour.changedAt)
                && node.own.isCertain();
        if (destination.isUnspecified()) {
            if (named && message.is(POOL_REVOKED)) {
                judgement.require(
                        false,
                        node.unlessGivenUp("AMP-3.1-1"),
                        "the child's address, which is not revoked, as destination");
            }
            return;
        }
        Neighbour.Dropped dropped = neighbour.dropped;
        boolean answersDropped = dropped != null && dropped.message().source().equals(destination);
        boolean toNewcomer = neighbour.asking && message.type().hasPools() && !message.is(POOL_REVOKED);
        if (!toNewcomer || neighbour.isAlias(destination)) {
            judgement.require(
                    named ? destination.equals(neighbour.address) : neighbour.isAlias(destination),
                    isSwapped(destination, neighbour::isAlias)
                            ? "AMP-3.1-d1"
                            : dropped != null && answersDropped
                                    ? dropped.rule()
                                    : message.type().isAddressing() ? "AMP-3.2-3" : "AMP-3.1-1",
                    "an address of the neighbour on this link as destination");
        }
    }

    /** Section 2.4.4. Returns whether the message is one that another neighbour has just sent. */
    boolean isForwarded(Neighbour neighbour, Message message, OutputReport judgement) {
        boolean couldBeOwn =
                message.source().isUnspecified() ? !node.own.isSettled() : node.own.mayBe(message.source());
        if (couldBeOwn || (node.own.isAtRisk() && message.source().isUnspecified())) {
            return false;
        }
        for (Neighbour other : node.neighbours.values()) {
            Neighbour.Arrival arrival = other.last(message.type());
            Neighbour.Dropped dropped = other.dropped;
            boolean same = (arrival != null && arrival.message().equals(message) && !clock.isSettled(arrival.time()))
                    || (dropped != null && dropped.message().equals(message) && !clock.isSettled(dropped.time()));
            if (same && !other.equals(neighbour)) {
                judgement.require(
                        false,
                        message.type().isAddressing() ? "AMP-3.2-2" : "AMP-3.3-1",
                        "no forwarding of a " + message.type());
                judgement.require(false, "AMP-2.4.4-1", "no forwarding of a " + message.type());
                return true;
            }
        }
        return false;
    }
}
