package dev.meshcert.amp.walk;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Addressing and control messages that must change nothing: misaddressed, unasked for or on the wrong link. */
final class MisaddressedMoves {
    private static final List<MessageType> NEIGHBOURLY = List.of(
            POOL_ADVERTISEMENT,
            POOL_ACCEPTED,
            POOL_ASSIGNED,
            POOL_REVOKED,
            BIN_CAPACITY_REQUEST,
            BIN_CAPACITY_REPLY,
            HELLO,
            GOODBYE,
            GOODBYE_ACK);

    private final WalkPlan plan;
    private final Dice dice;
    private final TrafficMoves traffic;
    private final AddressMoves addresses;

    MisaddressedMoves(WalkPlan plan, TrafficMoves traffic, AddressMoves addresses) {
        this.plan = plan;
        this.dice = plan.dice;
        this.traffic = traffic;
        this.addresses = addresses;
    }

    private List<Pool> heldPools() {
        List<Pool> held = plan.device().held().pools();
        return held.isEmpty()
                ? List.of(new Pool(plan.peers.device().isAssignable() ? plan.peers.device() : new Address(1), 1))
                : held.subList(0, Math.min(held.size(), 8));
    }

    /** Section 5.3: from a neighbour that did not give the pools. */
    void revokeFalsely() {
        plan.withPeer(peer -> peer.isPresent() && !plan.hasGiven(peer), peer -> {
            AddressSet own = plan.device().assignedTo(peer.link());
            List<Pool> pools = own.isEmpty() || dice.oneIn(2) ? heldPools() : own.pools();
            addresses.amidTraffic(
                    peer,
                    AddressSet.of(pools),
                    () -> plan.add(
                            peer,
                            " sends a POOL_REVOKED",
                            dice.oneIn(4) ? " from \"::\"" : "",
                            " with ",
                            WalkPlan.text(pools)));
        });
    }

    /** Section 3.1: an addressing or control message that names a third node, or one from beyond a gateway. */
    void misaddress() {
        prepareAndMisaddress(dice.pick(NEIGHBOURLY), dice.oneIn(2));
    }

    List<Runnable> everyCase() {
        List<Runnable> cases =
                new ArrayList<>(List.of(this::assignUnasked, () -> addresses.withChildren(this::revokeFalsely)));
        NEIGHBOURLY.forEach(type ->
                List.of(true, false).forEach(source -> cases.add(() -> prepareAndMisaddress(type, source))));
        return cases;
    }

    private void prepareAndMisaddress(MessageType type, boolean wrongSource) {
        if (type == HELLO || type == POOL_ACCEPTED) {
            // Only a neighbour that has an address can be mistaken for another.
            if (wrongSource) {
                plan.withPeer(AddressMoves::canGive, addresses::runOut);
            } else {
                addresses.ask();
            }
        }
        plan.then(() -> misaddress(type, wrongSource));
    }

    void misaddress(MessageType type, boolean wrongSource) {
        Predicate<Peer> concerned = type == GOODBYE || type == POOL_REVOKED
                ? plan::hasGiven
                : type == POOL_ACCEPTED || type == HELLO ? addresses::isOffered : AddressMoves::canGive;
        Consumer<Peer> sends = peer -> {
            boolean source = type != HELLO && peer.hasAddress() && wrongSource;
            Address right = source ? peer.address() : plan.peers.device();
            Address wrong = switch (dice.below(8)) {
                case 0, 1, 2 ->
                    new Address(right.bits() ^ 1L << (dice.oneIn(2) ? 32 + dice.below(32) : dice.below(64)));
                case 3, 4 -> dice.pick(plan.peers(other -> true)).address();
                case 5 -> plan.hasGiven(peer) ? addresses.freshAddress() : Address.INVALID;
                default -> addresses.freshAddress();
            };
            if (wrong.isUnspecified() || wrong.equals(right)) {
                return;
            }
            if (type == HELLO && !peer.hasAddress() && !dice.oneIn(3)) {
                plan.add(
                        peer,
                        " sends a HELLO from ",
                        WalkPlan.quoted(addresses.freshAddress()),
                        " to ",
                        WalkPlan.quoted(wrong));
            } else {
                plan.add(
                        peer,
                        " sends a ",
                        type,
                        peer.isGateway() && type.isAddressing()
                                ? ""
                                : (source ? " from " : " to ") + WalkPlan.quoted(wrong),
                        type.hasPools()
                                ? " with "
                                        + WalkPlan.text(
                                                type == POOL_REVOKED ? heldPools() : addresses.supply.draw(1000))
                                : type == BIN_CAPACITY_REPLY ? " with capacity 0" : "");
            }
            plan.settle();
            plan.then(type == HELLO || dice.oneIn(2) ? addresses::ask : traffic::callDevice);
        };
        plan.settle();
        if (dice.oneIn(6) || !plan.withPeer(concerned.and(Peer::isPresent), sends)) {
            plan.withPeer(Peer::isPresent, sends);
        }
    }

    /** Pools that nobody asked for, or a second copy of the device's own. */
    void assignUnasked() {
        plan.withPeer(AddressMoves::canGive, peer -> {
            List<Pool> own = plan.device().receivedOver(peer.link()).pools();
            boolean repeat = !own.isEmpty() && own.size() <= PoolList.MAX_POOLS && dice.oneIn(2);
            plan.add(
                    peer,
                    dice.oneIn(3)
                            ? " sends a POOL_ADVERTISEMENT to \"::\""
                            : repeat ? " sends a POOL_ASSIGNED to \"::\"" : " sends a POOL_ASSIGNED",
                    " with ",
                    WalkPlan.text(repeat ? own : addresses.supply.draw(1 << 20)));
            plan.settle();
            plan.then(addresses::ask);
        });
    }
}
