package dev.meshcert.amp.walk;

import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** Neighbours that leave and come back, and the device's own shutdown. */
final class LinkMoves {
    private static final List<String> ACROSS_GATEWAY = List.of(
            " asks for addresses",
            " accepts",
            " sends a HELLO to \"::\"",
            " sends a BIN_CAPACITY_REQUEST",
            " sends a BIN_CAPACITY_REPLY with capacity 0",
            " sends a POOL_ADVERTISEMENT with ef01::+1000",
            " sends a POOL_ADVERTISEMENT to \"::\" with ef01::+2^40");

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

    List<Runnable> everyCase() {
        List<Runnable> cases = new ArrayList<>(List.of(this::shutDown, this::shutDown, this::seekGateway));
        ACROSS_GATEWAY.forEach(move -> cases.add(() -> crossGateway(move)));
        cases.add(this::revokeAcrossGateway);
        List<Predicate<Peer>> roles = List.of(plan::hasGiven, addresses::isChild, Peer::isGateway, this::isBystander);
        for (Predicate<Peer> role : roles) {
            for (boolean abruptly : List.of(true, false)) {
                cases.add(() -> {
                    if (plan.peers(addresses::isChild).isEmpty()) {
                        addresses.ask();
                        plan.settle();
                        plan.then(addresses::accept);
                    }
                    plan.then(() -> leave(role, abruptly));
                });
            }
        }
        return cases;
    }

    private boolean isBystander(Peer peer) {
        return AddressMoves.canGive(peer) && !plan.hasGiven(peer) && !addresses.isChild(peer);
    }

    /** @param donor whether it is one from which the device has pools */
    void leave(boolean donor) {
        boolean child =
                !donor && dice.oneIn(2) && !plan.peers(addresses::isChild).isEmpty();
        leave(peer -> child ? addresses.isChild(peer) : plan.hasGiven(peer) == donor, dice.oneIn(2));
    }

    private void leave(Predicate<Peer> role, boolean abruptly) {
        plan.withPeer(role.and(Peer::isPresent), peer -> {
            if (plan.hasGiven(peer) && !dice.oneIn(4)) {
                addresses.prepareOffers();
            }
            AddressSet atStake =
                    plan.device().receivedOver(peer.link()).plus(plan.device().assignedTo(peer.link()));
            addresses.amidTraffic(peer, atStake, () -> {
                if (plan.profile.can(Controls.LINK) && (!peer.hasAddress() || abruptly)) {
                    plan.add("the link to ", peer, " goes down");
                    if (!dice.oneIn(3)) {
                        plan.mostlySettle();
                        plan.then(() -> comeBack(peer));
                    }
                } else {
                    plan.add(
                            peer, " sends a GOODBYE", isBystander(peer) && dice.oneIn(2) ? ", padded to 60 bytes" : "");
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
        boolean gateway = plan.profile.has(Terms.GATEWAY)
                && peer.link() > 1
                && (peer.isGateway()
                        ? !dice.oneIn(4)
                        : dice.oneIn(plan.peers(Peer::isGateway).isEmpty() ? 2 : 10));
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
        switch (plan.device().held().isEmpty() ? 2 + dice.below(2) : dice.below(8)) {
            case 2 -> crossGateway(" sends a HELLO to \"::\"");
            case 0 -> seekGateway();
            case 1 -> revokeAcrossGateway();
            default -> crossGateway(dice.pick(ACROSS_GATEWAY));
        }
    }

    private void crossGateway(String move) {
        plan.withPeer(peer -> peer.isPresent() && peer.isGateway(), peer -> {
            plan.add(peer, move);
            plan.mostlySettle();
        });
    }

    private void revokeAcrossGateway() {
        plan.device().held().pools().stream()
                .limit(1)
                .forEach(pool -> crossGateway(" sends a POOL_REVOKED with " + pool));
    }

    /** The route to the far side is certain only while it is new. */
    private void seekGateway() {
        plan.withPeer(peer -> peer.isPresent() && peer.isGateway(), peer -> {
            plan.add("the link to ", peer, " goes down");
            plan.settle();
            plan.add("the link to ", peer, " comes back");
            plan.settle();
            plan.add(peer, " announces itself");
            List.of(DATAGRAM, ROUTE_DISCOVERY)
                    .forEach(type -> plan.then(() -> traffic.probeAfterAnother(type, peer.address())));
        });
    }

    /** Some neighbours answer, some twice or in another's name, and some links go down. */
    void shutDown() {
        if (!plan.profile.can(Agent.SHUTDOWN)) {
            return;
        }
        if (!plan.device().hasNoAddress() && dice.oneIn(3)) {
            plan.withPeer(peer -> peer.isPresent() && !peer.hasAddress(), peer -> {
                plan.add(peer, " takes the address \"ff00::", 1 + peer.link(), '"');
                plan.add(peer, " announces itself");
            });
        }
        plan.settle();
        plan.add("the application shuts the device down");
        plan.settle();
        List<Peer> told = plan.peers(peer -> peer.isPresent() && peer.hasAddress());
        Collections.rotate(told, dice.below(told.size() + 1));
        int silent = dice.oneIn(2) ? 1 : dice.below(told.size() + 1);
        for (Peer peer : told) {
            boolean answers = silent-- <= 0;
            for (int count = answers ? 1 + dice.below(4) / 3 : dice.below(3); count > 0; count--) {
                plan.add(peer, " sends a GOODBYE_ACK", answers ? "" : dice.oneIn(2) ? " from \"X\"" : " to \"X\"");
            }
            if (answers && !plan.hasGiven(peer) && dice.oneIn(4)) {
                plan.add("the link to ", peer, " goes down");
            }
        }
        plan.pass(plan.timer(Terms.GOODBYE_WAIT) + 3 * (plan.timer(Terms.REPLY) + plan.profile.tolerance()) + 1);
    }
}
