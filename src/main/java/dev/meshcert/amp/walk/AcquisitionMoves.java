package dev.meshcert.amp.walk;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Dice;
import java.util.List;

/** The moves around a device that has no address: offers that come late, are withdrawn or are never kept. */
final class AcquisitionMoves {
    private final WalkPlan plan;
    private final Dice dice;
    private final TrafficMoves traffic;
    private final AddressMoves addresses;

    AcquisitionMoves(WalkPlan plan, TrafficMoves traffic, AddressMoves addresses) {
        this.plan = plan;
        this.dice = plan.dice;
        this.traffic = traffic;
        this.addresses = addresses;
    }

    /** One move towards an address, or against it, while the device has none. */
    void acquire() {
        if (plan.withPeer(peer -> peer.isPresent() && peer.isChosen() && !dice.oneIn(4), this::keepWaiting)) {
            return;
        }
        switch (dice.below(12)) {
            case 0 -> traffic.callDevice();
            case 1 -> addresses.ask();
            case 2 -> traffic.applicationSends();
            case 3 -> traffic.passThrough();
            case 4 -> addresses.accept();
            case 5 -> answerByHand();
            default -> {
                if (plan.peers(peer -> AddressMoves.canGive(peer) && peer.hasOffer())
                        .isEmpty()) {
                    addresses.prepareOffers();
                }
                plan.peers(Peer::isSilent).forEach(peer -> plan.add(peer, " answers again"));
                plan.add("the device has had time to choose a parent");
                plan.mostlySettle();
            }
        }
    }

    /** Takes all that may stand in the way of an address out of it, so that the walk gets on. */
    void complete() {
        if (plan.withPeer(peer -> peer.isPresent() && peer.isChosen(), this::keepWaiting)) {
            return;
        }
        if (plan.peers(peer -> AddressMoves.canGive(peer) && !addresses.isChild(peer))
                .isEmpty()) {
            plan.withPeer(
                    peer -> peer.isPresent() && !peer.isGateway(),
                    peer -> plan.add(peer, " takes the address ", WalkPlan.quoted(addresses.freshAddress())));
        }
        plan.peers(Peer::isSilent).forEach(peer -> plan.add(peer, " answers again"));
        plan.then(() -> addresses.prepareOffers(false));
        plan.add("the device has had time to choose a parent");
        plan.settle();
    }

    /** The device has accepted an offer, and its assignment is held back. */
    private void keepWaiting(Peer parent) {
        String pools = WalkPlan.text(parent.offer());
        String address = WalkPlan.quoted(AddressSet.of(parent.offer()).lowest());
        int move = dice.oneIn(6) ? 0 : dice.below(9);
        switch (move) {
            case 0 ->
                plan.add(
                        parent,
                        " sends a POOL_ADVERTISEMENT to \"::\" with no pools",
                        dice.oneIn(2) ? ", padded to 18 bytes" : "");
            case 1 -> plan.add(parent, " sends a POOL_REVOKED to \"::\" with ", pools);
            case 2 -> {
                if (plan.profile.can(Controls.LINK)) {
                    plan.add("the link to ", parent, " goes down");
                    plan.settle();
                    plan.add("the link to ", parent, " comes back");
                }
            }
            case 3 ->
                plan.withPeer(
                        peer -> AddressMoves.canGive(peer) && !peer.equals(parent),
                        other -> plan.add(
                                other,
                                dice.oneIn(2)
                                        ? " sends a POOL_ASSIGNED to \"::\" with " + pools
                                        : " sends a POOL_ADVERTISEMENT to \"::\" with no pools"));
            case 6, 7 ->
                plan.withPeer(peer -> AddressMoves.canGive(peer) && peer.hasOffer() && !peer.equals(parent), loser -> {
                    plan.add(loser, " sends a POOL_ASSIGNED to \"::\" with ", WalkPlan.text(loser.offer()));
                    plan.settle();
                    traffic.call(WalkPlan.quoted(AddressSet.of(loser.offer()).lowest()));
                });
            case 4 ->
                plan.add(
                        parent,
                        " sends a POOL_ASSIGNED ",
                        dice.oneIn(2) ? "from \"X\" to \"::\"" : "to \"X\"",
                        " with ",
                        pools);
            default -> {
                // The assignment is merely late.
            }
        }
        if (move <= 2 && !dice.oneIn(3)) {
            plan.add(parent, " sends a POOL_ASSIGNED to \"::\" with ", pools);
        }
        if (move <= 5) {
            plan.mostlySettle();
            traffic.call(address);
            plan.then(addresses::ask);
            plan.settle();
        }
        if (move > 2) {
            plan.add(parent, " completes the assignment");
            plan.settle();
        }
    }

    /** A round in which the answers come late, twice or not at all. */
    private void answerByHand() {
        List<Peer> parents = plan.peers(AddressMoves::canGive);
        parents.stream().filter(peer -> !dice.oneIn(3)).forEach(peer -> plan.add(peer, " falls silent"));
        plan.add("the device has had time to ask again");
        for (int count = dice.below(4); count > 0 && !parents.isEmpty(); count--) {
            Peer peer = dice.pick(parents);
            String pools = WalkPlan.text(addresses.somePools());
            if (dice.oneIn(2)) {
                plan.pass(dice.logUniform(1, plan.timer(Terms.OFFER_WAIT) / 2 + 1));
            }
            plan.add(peer, " sends a POOL_ADVERTISEMENT to ", dice.oneIn(8) ? "\"X\"" : "\"::\"", " with ", pools);
            if (dice.oneIn(4)) {
                plan.add(dice.oneIn(3) ? dice.pick(parents) : peer, " sends a POOL_REVOKED to \"::\" with ", pools);
            } else if (dice.oneIn(5)) {
                plan.add(peer, " sends a POOL_ASSIGNED to \"::\" with ", pools);
            }
        }
        plan.pass(plan.timer(Terms.OFFER_WAIT) + 2 * plan.timer(Terms.REPLY) + 1);
        plan.peers(peer -> true).stream().filter(parents::contains).forEach(peer -> plan.add(peer, " answers again"));
    }

    /** The device is left without an offer until it may have taken a temporary address, and is asked for that. */
    void stayTemporary(Runnable next) {
        if (plan.profile.has(Terms.TEMPORARY_ADDRESS)) {
            plan.peers(Peer::hasOffer).forEach(peer -> plan.add(peer, " offers no pools"));
            revokeAll();
            plan.pass(plan.timer(Terms.TEMPORARY_WAIT) + 2 * plan.timer(Terms.REPLY));
            plan.then(() -> plan.withPeer(AddressMoves::canGive, peer -> plan.add(peer, " sends a HELLO to \"::\"")));
            plan.then(next);
        }
    }

    private void revokeAll() {
        plan.withPeer(
                plan::hasGiven,
                parent -> addresses.revoke(
                        parent, plan.device().receivedOver(parent.link()).pools()));
    }

    /** Nobody has a pool for a long time. */
    void starve() {
        boolean silence = !dice.oneIn(4);
        plan.peers(Peer::hasOffer).forEach(peer -> plan.add(peer, " offers no pools"));
        plan.peers(peer -> silence || dice.oneIn(2)).forEach(peer -> plan.add(peer, " falls silent"));
        revokeAll();
        for (int spells = silence && dice.oneIn(4) ? 3 : 1; spells > 0; spells--) {
            plan.pass(plan.timer(Terms.HELLO_INTERVAL)
                    * (silence ? spells > 1 || dice.oneIn(3) ? 95 : 20 : 4 + dice.below(12)));
        }
        plan.peers(peer -> true).forEach(peer -> plan.add(peer, " answers again"));
    }
}
