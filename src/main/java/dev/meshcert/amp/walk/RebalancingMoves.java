package dev.meshcert.amp.walk;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Dice;
import java.util.List;

/** Pools that move between the device and neighbours that have addresses (section 2.3.5). */
final class RebalancingMoves {
    private final WalkPlan plan;
    private final Dice dice;
    private final TrafficMoves traffic;
    private final AddressMoves addresses;

    RebalancingMoves(WalkPlan plan, TrafficMoves traffic, AddressMoves addresses) {
        this.plan = plan;
        this.dice = plan.dice;
        this.traffic = traffic;
        this.addresses = addresses;
    }

    void rebalance() {
        if (!plan.profile.has(Terms.REBALANCING)) {
            return;
        }
        plan.withPeer(AddressMoves::canGive, peer -> {
            plan.mostlySettle();
            switch (dice.below(addresses.scarce ? 6 : 4)) {
                case 0, 1 -> plan.add(peer, " sends a BIN_CAPACITY_REQUEST");
                case 2 -> {
                    addresses.runOut(peer);
                    if (!dice.oneIn(3)) {
                        plan.then(!dice.oneIn(3) ? addresses::ask : addresses::revoke);
                    }
                    plan.add(peer, dice.oneIn(4) ? " sends a HELLO" : " sends a POOL_ACCEPTED");
                }
                default -> {
                    addresses.startRound();
                    String pools = WalkPlan.text(
                            addresses.supply.draw(dice.oneIn(2) ? 1 + dice.below(8) : addresses.supply.anySize()));
                    if (dice.oneIn(4)) {
                        plan.add(peer, " sends a POOL_ADVERTISEMENT with ", pools);
                        plan.settle();
                        if (dice.oneIn(2)) {
                            plan.add(peer, " sends a POOL_ADVERTISEMENT with no pools");
                            plan.add(peer, " sends a POOL_ASSIGNED with ", pools);
                        }
                        plan.then(addresses::ask);
                    } else {
                        plan.add(peer, " offers to share ", pools);
                    }
                }
            }
            plan.settle();
        });
    }

    /** A donor gives pools, which the device may offer or assign, and then revokes them or leaves. */
    void giveAndTakeBack() {
        if (!plan.profile.has(Terms.REBALANCING) || !addresses.scarce) {
            return;
        }
        plan.withPeer(peer -> AddressMoves.canGive(peer) && !plan.hasGiven(peer) && !addresses.isChild(peer), donor -> {
            long size = dice.logUniform(30, 1000);
            List<Pool> gift = dice.oneIn(3)
                    ? addresses.supply.drawAbove(plan.device().held(), size)
                    : addresses.supply.draw(size);
            addresses.startRound();
            plan.add(donor, " offers to share ", WalkPlan.text(gift));
            plan.settle();
            if (dice.oneIn(2)) {
                plan.add(donor, " sends a BIN_CAPACITY_REQUEST");
                plan.settle();
            }
            if (dice.oneIn(2)) {
                plan.then(addresses::ask);
                plan.settle();
                plan.then(dice.oneIn(2) ? addresses::decline : addresses::accept);
            }
            plan.settle();
            plan.then(() -> takeBack(donor, gift));
        });
    }

    private void takeBack(Peer donor, List<Pool> gift) {
        if (!donor.isPresent() || !plan.hasGiven(donor)) {
            return;
        }
        switch (dice.below(plan.profile.can(Controls.LINK) ? 4 : 3)) {
            case 0, 1 -> addresses.revoke(donor, gift);
            case 2 -> plan.add(donor, " sends a GOODBYE");
            default -> plan.add("the link to ", donor, " goes down");
        }
        plan.settle();
        traffic.callDevice();
        plan.settle();
        plan.then(addresses::ask);
        plan.settle();
        plan.then(addresses::decline);
    }
}
