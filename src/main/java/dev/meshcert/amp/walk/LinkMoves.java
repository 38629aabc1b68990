package dev.meshcert.amp.walk;

import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Dice;
import java.util.Collections;
import java.util.List;

/** Neighbours that leave and come back, and the device's own shutdown. */
final class LinkMoves {
    private final WalkPlan plan;
    private final Dice dice;
    private final TrafficMoves traffic;
private final AddressMoves addresses;

    LinkMoves(WalkPlan plan, TrafficMoves traffic, AddressMoves addresses) {
this.traffic = traffic;
        this.plan = plan;
        this.dice = plan.dice;
        this.addresses = addresses;
    }

    /** @param donor whether it is one from which the device has pools */
    void leave(boolean donor) {
        boolean child = !donor && !dice.oneIn(3) && !plan.peers(addresses::isChild).isEmpty();
plan.withPeer(peer -> peer.isPresent() && (child ? addresses.isChild(peer) : plan.hasGiven(peer) == donor), peer -> {
            if (donor && !dice.oneIn(4)) {
                addresses.prepareOffers();
            }
            addresses.amidTraffic(
                    peer,
                    plan.device().receivedOver(peer.link()).plus(plan.device().assignedTo(peer.link())),
                    () -> {
                        if (plan.profile.can(Controls.LINK) && (!peer.hasAddress() || dice.oneIn(2))) {
                            plan.add("the link to ", peer, " goes down");
                            if (dice.oneIn(2)) {
                                plan.mostlySettle();
                                plan.then(() -> comeBack(peer));
                            }
                        } else {
                            plan.add(peer, " sends a GOODBYE", !donor && dice.oneIn(3) ? ", padded to 60 bytes" : "");
                            if (dice.oneIn(6)) {
                                plan.add(peer, " sends that again");
                            }
                        }
                    });
        });
    }

    /** Brings back a neighbour that has left, or one of which the model is no longer sure. */
    boolean repair() {
        return plan.withPeer(
                peer -> !peer.isPresent()
                        || (peer.address().isAssignable()
                                && !plan.device().carriesTraffic(peer.link())
                                && !plan.device().hasNoAddress()),
                peer -> {
                    if (!plan.profile.can(Controls.LINK)
                            || (peer.isPresent() && (plan.hasGiven(peer) || dice.oneIn(2)))) {
                        plan.add(peer, " announces itself");
                        plan.settle();
                        return;
                    }
                    if (!peer.isLinkDown()) {
                        plan.add("the link to ", peer, " goes down");
                        plan.settle();
                    }
                    comeBack(peer);
                });
    }

    private void comeBack(Peer peer) {
        boolean stranger = AddressMoves.isOutsider(peer);
        boolean gateway = plan.profile.has(Terms.GATEWAY) && peer.link() > 1 && dice.oneIn(peer.isGateway() ? 2 : 8);
        boolean newcomer = !gateway
                && plan.peers(other -> other.isPresent() && other.hasAddress() && !other.isGateway())
                                .size()
                        >= 2
                && dice.oneIn(stranger ? 4 : 2);
        if (newcomer) {
            plan.add(peer, " loses its address");
        } else if (!stranger || dice.oneIn(2)) {
            plan.add(peer, " takes the address ", WalkPlan.quoted(addresses.freshAddress()));
        }
        boolean speaksFirst = !newcomer && dice.oneIn(2);
        plan.add(peer, speaksFirst ? " falls silent" : " answers again");
        plan.add(
                "the link to ",
                peer,
                !gateway && dice.oneIn(8)
                        ? " is raised, and takes no frame under " + (18 + dice.below(47)) + " bytes"
                        : gateway == peer.isGateway()
                                ? " comes back"
                                : gateway ? " is raised as a gateway" : " is raised inside the domain");
        plan.settle();
        if (speaksFirst) {
            plan.add(peer, " answers again");
            plan.add(peer, " sends a HELLO to \"::\"");
            plan.settle();
        }
    }

    /** The far side of a gateway is sought, or acts as if it were in the domain. */
    void crossGateway() {
        plan.withPeer(peer -> peer.isPresent() && peer.isGateway(), peer -> {
AddressSet held = plan.device().held();
if (!held.isEmpty() && dice.oneIn(3)) {
// The route to it is certain only while it is new.
plan.add("the link to ", peer, " goes down"); plan.settle(); plan.add("the link to ", peer, " comes back"); plan.settle(); plan.add(peer, " announces itself");
traffic.probeAfterAnother(peer.address()); return; }
plan.add(peer, !held.isEmpty() && dice.oneIn(4) ? " sends a POOL_REVOKED with " + held.pools().get(0) : dice.pick(List.of(
                            " asks for addresses",
                            " asks for addresses",
                            " accepts",
                            " sends a HELLO to \"::\"",
                            " sends a BIN_CAPACITY_REQUEST",
                            " sends a BIN_CAPACITY_REPLY with capacity 0",
                            " sends a POOL_ADVERTISEMENT with ef01::+1000",
                            " sends a POOL_ADVERTISEMENT to \"::\" with ef01::+2^40")));
            plan.mostlySettle();
        });
    }

    /** Some neighbours answer, some twice or in another's name, and some links go down. */
    void shutDown() {
        if (!plan.profile.can(Agent.SHUTDOWN)) {
            return;
        }
        if (!plan.device().hasNoAddress() && dice.oneIn(3)) {
plan.withPeer(peer -> peer.isPresent() && !peer.hasAddress(), peer -> { plan.add(peer, " takes the address \"ff00::", 1 + peer.link(), '"'); plan.add(peer, " announces itself"); }); }
plan.settle();
plan.add("the application shuts the device down");
        plan.settle();
        List<Peer> told = plan.peers(peer -> peer.isPresent() && peer.hasAddress());
        Collections.rotate(told, dice.below(told.size() + 1));
        int silent = dice.oneIn(2) ? 1 : dice.below(told.size() + 1);
        for (Peer peer : told) {
            boolean answers = silent-- <= 0;
            for (int count = answers ? 1 + dice.below(4) / 3 : dice.below(2); count > 0; count--) {
                plan.add(peer, " sends a GOODBYE_ACK", answers ? "" : dice.oneIn(2) ? " from \"X\"" : " to \"X\"");
            }
            if (answers && !plan.hasGiven(peer) && dice.oneIn(4)) {
                plan.add("the link to ", peer, " goes down");
            }
        }
        plan.pass(plan.timer(Terms.GOODBYE_WAIT) + 3 * (plan.timer(Terms.REPLY) + plan.profile.tolerance()) + 1);
    }
}
