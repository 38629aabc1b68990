package dev.meshcert.amp.walk;

import static dev.meshcert.amp.wire.MessageType.DATAGRAM;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The moves by which the device gets pools, shares them out and loses them. */
final class AddressMoves {

    private final WalkPlan plan;
    private final Dice dice;
    private final TrafficMoves traffic;
    final PoolSupply supply;

    /** The walk keeps the device short of addresses, so that it has a reason to take more. */
    final boolean scarce;

    AddressMoves(WalkPlan plan, TrafficMoves traffic, boolean scarce) {
        this.plan = plan;
        this.dice = plan.dice;
        this.traffic = traffic;
        this.supply = new PoolSupply(dice, (int) plan.profile.number(Terms.POOLS));
        this.scarce = scarce;
    }

    List<Pool> somePools() {
        return supply.draw(scarce ? 1 + dice.below(10) : supply.anySize());
    }

    static boolean canGive(Peer peer) {
        return peer.isPresent() && !peer.isGateway() && peer.address().isAssignable();
    }

    boolean isChild(Peer peer) {
        return !plan.device().assignedTo(peer.link()).isEmpty();
    }

    /** Gives the neighbours offers for the device's next request, often of nearly the same size. */
    void prepareOffers() {
        prepareOffers(dice.oneIn(3));
    }

    void prepareOffers(boolean withholding) {
        long size = scarce ? 2 + dice.below(9) : supply.anySize();
        boolean first = true;

        List<Peer> parents = plan.peers(peer -> canGive(peer) && !isChild(peer));
        Collections.rotate(parents, dice.below(parents.size() + 1));
        for (Peer peer : parents) {
            if (first || !dice.oneIn(3)) {
                List<Pool> pools = supply.draw(dice.oneIn(3) && !scarce ? supply.anySize() : size + dice.below(3));
                plan.add(peer, " offers ", WalkPlan.text(pools), withholding ? ", but holds back the assignment" : "");
            } else if (peer.hasOffer()) {
                plan.add(peer, " offers no pools");
            }
            first = false;
        }
    }

    void ask() {
        Predicate<Peer> free = peer -> peer.isPresent() && !peer.isGateway() && !plan.hasGiven(peer) && !isChild(peer);
        Consumer<Peer> asks = peer -> {
            if (peer.hasAddress()) {
                plan.add(peer, " loses its address");
            }
            String padding = plan.padding();
            plan.add(
                    peer, padding.isEmpty() ? " asks for addresses" : " sends a HELLO from \"::\" to \"::\"" + padding);
            if (dice.oneIn(2)) {
                plan.settle();
            }
        };
        boolean asked = plan.withPeer(
                free.and(peer -> !peer.hasAddress()
                        && (plan.device().reservedFor(peer.link()).isEmpty() || dice.oneIn(6))),
                asks);
        if (!asked && plan.peers(AddressMoves::canGive).size() > 1) {
            asked = plan.withPeer(dice.oneIn(12) ? Peer::isPresent : free, asks);
        }
        if (!asked && plan.profile.can(Controls.LINK) && dice.oneIn(2)) {
            plan.withPeer(peer -> !plan.hasGiven(peer) && (isChild(peer) || peer.isLinkDown()), peer -> {
                plan.add("the link to ", peer, " goes down");
                plan.add(peer, " loses its address");
                plan.settle();
                plan.add("the link to ", peer, " is raised inside the domain");
                plan.settle();
                plan.then(() -> asks.accept(peer));
            });
        }
    }

    /** Several requests in one instant, in any order of their links. */
    void askTogether() {
        List<Peer> askers = plan.peers(peer -> peer.isPresent()
                && !peer.isGateway()
                && !plan.hasGiven(peer)
                && !isChild(peer)
                && !isOffered(peer)
                && (!peer.hasAddress() || !dice.oneIn(4)));
        if (askers.size() > 1 && plan.profile.can(Controls.BATCH)) {
            askers.add(askers.remove(dice.below(askers.size())));
            Collections.rotate(askers, dice.below(askers.size()));
            askers.forEach(peer -> plan.add(peer, " loses its address"));
            plan.settle();
            plan.add(
                    askers.stream().map(Peer::toString).collect(Collectors.joining(", ")),
                    " ask for addresses in one instant, in that order");
            plan.settle();
            askers.forEach(peer -> plan.then(dice.oneIn(2) ? this::decline : this::accept));
        }
    }

    boolean isOffered(Peer peer) {
        return peer.isPresent() && !plan.device().reservedFor(peer.link()).isEmpty();
    }

    void accept() {
        Consumer<Peer> accepts = peer -> {
            plan.add(peer, " sends a POOL_ACCEPTED", plan.padding());
            plan.mostlySettle();
        };
        if (dice.oneIn(10) || !plan.withPeer(this::isOffered, accepts)) {
            plan.withPeer(peer -> peer.isPresent() && (!peer.hasAddress() || dice.oneIn(4)), accepts);
        }
    }

    void decline() {
        plan.withPeer(this::isOffered, peer -> {
            if (!peer.hasAddress()) {
                plan.add(peer, " takes the address ", WalkPlan.quoted(freshAddress()));
            }
            plan.add(peer, dice.oneIn(8) ? " sends a HELLO to \"::\"" : " sends a HELLO");
            plan.mostlySettle();
        });
    }

    /** Whether the peer's address is none that the device can have given. */
    static boolean isOutsider(Peer peer) {
        return (peer.address().bits() >>> 60) == 0xe;
    }

    Address freshAddress() {
        return dice.oneIn(6)
                ? Address.FIRST_TEMPORARY.plus(1 + dice.below(0xffff))
                : new Address((0xe900L + dice.below(0x600)) << 48 | dice.below(0x100));
    }

    /** A whole exchange with a newcomer. A new child may then be sought, or greet the device before the next one asks. */
    void adopt() {
        List<Peer> childless = plan.peers(peer -> !isChild(peer));
        ask();
        plan.settle();
        plan.then(dice.oneIn(3) ? this::decline : this::accept);
        plan.then(() -> plan.withPeer(peer -> childless.contains(peer) && isChild(peer) && peer.hasAddress(), child -> {
            if (dice.oneIn(3)) {
                traffic.probeAfterAnother(DATAGRAM, child.address());
            } else if (dice.oneIn(3)) {
                greet(child);
                plan.then(this::ask);
            }
        }));
    }

    List<Runnable> everyCase() {
        return List.of(
                this::adopt,
                this::adopt,
                this::askTogether,
                this::shatter,
                this::revokeOffer,
                this::revokeOffer,
                this::declineOneOfTwo,
                () -> withChildren(this::revoke),
                () -> withChildren(this::revoke));
    }

    /** Part of an open offer is revoked, and the offer is then accepted. */
    private void revokeOffer() {
        ask();
        plan.settle();
        plan.then(() -> plan.withPeer(
                this::isOffered,
                child -> plan.withPeer(peer -> peer.isPresent() && plan.hasGiven(peer), parent -> {
                    AddressSet offer = plan.device().reservedFor(child.link());
                    amidTraffic(
                            parent, offer, () -> revoke(parent, (dice.oneIn(2) ? offer : offer.highest(1, 1)).pools()));
                    plan.settle();
                    traffic.callDevice();
                    plan.settle();
                    plan.add(child, " sends a POOL_ACCEPTED");
                    plan.settle();
                })));
    }

    private void declineOneOfTwo() {
        Stream.<Runnable>of(this::ask, this::ask, this::decline, this::ask, plan::settle)
                .forEach(plan::then);
    }

    /** The device loses its address, and mostly has to wait for the next assignment. */
    void rejoin() {
        if (dice.oneIn(3)
                || !plan.withPeer(peer -> peer.isPresent() && plan.hasGiven(peer), parent -> {
                    prepareOffers(!dice.oneIn(4));
                    revoke(parent, plan.device().receivedOver(parent.link()).pools());
                    plan.settle();
                })) {
            restart();
        }
    }

    /** The top of a pool is cut into more pieces than one message can list. */
    void shatter() {
        plan.withPeer(peer -> peer.isPresent() && plan.hasGiven(peer), parent -> {
            AddressSet top = plan.device().receivedOver(parent.link()).highest(2L * PoolList.MAX_POOLS, 1);
            plan.add(parent, " sends a POOL_REVOKED with ", PoolList.MAX_POOLS, " singles from ", top.lowest());
            plan.settle();
            plan.then(this::adopt);
        });
    }

    /** Mostly gives the device some children or open offers first, since a revocation concerns them. */
    void withChildren(Runnable move) {
        for (int count = dice.below(4) - plan.peers(this::isChild).size() / 2; count > 0; count--) {
            plan.then(this::ask);
            if (!dice.oneIn(5)) {
                plan.then(this::accept);
            }
        }
        plan.then(move);
    }

    /** A HELLO from a neighbour that the device knows, which must change nothing. */
    void greet() {
        plan.withPeer(peer -> peer.isPresent() && peer.hasAddress(), this::greet);
    }

    private void greet(Peer peer) {
        plan.add(peer, dice.oneIn(2) ? " sends a HELLO" : " sends a HELLO to \"::\"");
        plan.mostlySettle();
    }

    /** Makes routes to addresses at the edges of some pools, and just outside them. */
    void teachEdges(AddressSet addresses) {
        if (!addresses.isEmpty()) {
            Pool pool = dice.pick(addresses.pools());
            Stream.of(
                            pool.start().plus(-1),
                            pool.start(),
                            pool.last(),
                            addresses.highest(1, 1).lowest(),
                            pool.last().plus(1))
                    .filter(address -> address.isValid() && !address.equals(plan.peers.device()) && dice.oneIn(2))
                    .forEach(traffic::teach);
        }
    }

    /** Makes routes, lets something happen that may cost some of them, and looks at which are left. */
    void amidTraffic(Peer concerned, AddressSet atStake, Runnable change) {
        boolean watched = !dice.oneIn(4);
        Runnable crowd = dice.oneIn(7)
                ? traffic.teachMany(concerned, atStake.minus(AddressSet.of(plan.peers.device())))
                : () -> {};
        if (watched) {
            traffic.teachSome();
            teachEdges(atStake);
            traffic.teachThrough(concerned);
        }
        if (dice.oneIn(6)) {
            traffic.applicationSends();
        }
        Runnable probes = traffic.probesForLater();
        Address former = concerned.address();
        plan.mostlySettle();
        change.run();
        plan.mostlySettle();
        plan.then(() -> {
            if (dice.oneIn(2)) {
                traffic.callDevice();
            }
            if (dice.oneIn(3)) {
                plan.then(this::accept);
            }
            if (watched) {
                plan.then(() -> {
                    if (former.isValid()) {
                        traffic.probe(former);
                    }
                });
                plan.then(probes);
            }
            plan.then(crowd);
        });
    }

    void revoke() {
        plan.withPeer(peer -> peer.isPresent() && plan.hasGiven(peer), parent -> {
            AddressSet given = plan.device().receivedOver(parent.link());
            AddressSet part = dice.oneIn(3) ? given : partOf(given);
            if (part.contains(plan.peers.device()) && !dice.oneIn(4)) {
                prepareOffers();
            }
            amidTraffic(parent, part, () -> revoke(parent, part.pools()));
        });
    }

    private AddressSet partOf(AddressSet given) {
        Peer peer = dice.pick(plan.peers(any -> true));
        AddressSet theirs = plan.device()
                .assignedTo(peer.link())
                .plus(plan.device().reservedFor(peer.link()))
                .within(given);
        AddressSet from = theirs.isEmpty() || dice.oneIn(3) ? given : theirs;
        Pool pool = dice.pick(from.pools());
        long offset = Long.remainderUnsigned(dice.random().nextLong(), pool.size());
        return switch (dice.below(6)) {
            case 0 -> AddressSet.of(pool.start());
            case 1 -> AddressSet.of(pool.last());
            case 2 -> AddressSet.of(pool.start().plus(offset));
            case 3 -> AddressSet.of(List.of(Pool.between(pool.start().plus(offset), pool.last())));
            case 4 -> from;
            default -> AddressSet.of(List.of(pool));
        };
    }

    /** The list may be padded out with pools that the device never had, or that another neighbour gave. */
    void revoke(Peer parent, List<Pool> pools) {
        List<Pool> listed = new ArrayList<>(pools.subList(0, Math.min(pools.size(), PoolList.MAX_POOLS)));
        int room = PoolList.MAX_POOLS - listed.size();
        for (int extra = dice.oneIn(3) ? dice.oneIn(3) ? room : dice.size(room) : 0; extra > 0; extra--) {
            listed.add(
                    dice.oneIn(4) ? dice.below(listed.size() + 1) : 0,
                    new Pool(new Address((0xefL << 56) + 2L * extra), 1));
        }
        if (listed.size() < PoolList.MAX_POOLS && dice.oneIn(2)) {
            plan.withPeer(
                    other -> !other.equals(parent) && plan.hasGiven(other),
                    other -> listed.add(
                            plan.device().receivedOver(other.link()).pools().get(0)));
        }
        plan.add(parent, " sends a POOL_REVOKED", dice.oneIn(6) ? " from \"::\"" : "", " with ", WalkPlan.text(listed));
    }

    /** Gives the device every reason to offer pools to a neighbour that has an address. */
    void runOut(Peer peer) {
        if (plan.profile.has(Terms.REBALANCING)) {
            plan.add(peer, " has run out of addresses");
            startRound();
            plan.add(peer, " sends a BIN_CAPACITY_REQUEST");
            plan.settle();
            plan.add(peer, " has addresses to spare");
        }
    }

    void startRound() {
        if (plan.profile.can(Agent.REBALANCE)) {
            plan.add("the device is told to rebalance");
            plan.settle();
        }
    }

    /** The device starts anew, and its children's addresses are void. */
    void restart() {
        Runnable probes = traffic.probesForLater();
        supply.forget();
        plan.peers(peer -> peer.hasAddress() && !isOutsider(peer))
                .forEach(peer -> plan.add(peer, " loses its address"));
        plan.then(() -> {
            if (!dice.oneIn(4)) {
                prepareOffers();
            }
            plan.add(
                    plan.profile.can(Controls.REBOOT) ? "the device reboots" : "the device is reset, and starts again");
            plan.settle();
            plan.then(probes);
        });
    }
}
