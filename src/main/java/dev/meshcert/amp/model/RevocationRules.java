package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Pool;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sections 2.3.6, 2.4.3 and 5.3: what a revocation costs the device, and whom it must tell. */
final class RevocationRules {
    /** A way in which pools are lost, with the ids of the duties that follow from it. */
    @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
    enum Cause {
        NOTICE("AMP-3.2.4-1", "AMP-2.3.6-7", "AMP-2.4.3-2", "AMP-2.4.3-3"),
        FAREWELL("AMP-2.3.6-3", "AMP-2.3.6-1", "AMP-2.4.3-2", "AMP-2.4.3-3"),
        LINK_LOSS("AMP-2.3.4-2", "AMP-2.3.6-8", "AMP-2.4.3-5");

        private final String stopUsing;
        private final String tellChildren;
        private final List<String> removeRoutes;

        Cause(String stopUsing, String tellChildren, String... removeRoutes) {
            this.stopUsing = stopUsing;
            this.tellChildren = tellChildren;
            this.removeRoutes = List.of(removeRoutes);
        }
    }

    private final NodeState node;
    private final PoolBeliefs pools;
    private final Runnable onAddressLost;

    /** For each child, the revoked addresses of which it has not been told. */
    private final Map<Integer, AddressSet> untold = new HashMap<>();

    RevocationRules(NodeState node, Runnable onAddressLost) {
        this.node = node;
        this.pools = node.pools;
        this.onAddressLost = onAddressLost;
    }

    void noticed(Neighbour sender, Message notice, boolean certain) {
        AddressSet listed = AddressSet.of(notice.pools());
        AddressSet gone = listed.within(pools.receivedOver(sender.link));
        if (gone.isEmpty() && listed.overlaps(pools.held())) {
            sender.dropped = new Neighbour.Dropped(notice, node.clock.now, "AMP-5.3-1");
        }
        // Whether routes go for addresses that never came over any link, the draft leaves open.
        AddressSet foreign = listed.minus(pools.held());
        pools.noteRevoked(foreign);
        node.routes.doubt(foreign::contains, link -> true);
        forgetNeighbours(foreign);
        node.lost |= !gone.isEmpty() && (!certain || notice.pools().stream().anyMatch(Pool::wraps));
        revoke(gone, Cause.NOTICE);
        AddressSet left = pools.receivedOver(sender.link);
        if (!gone.isEmpty() && !left.contains(node.own.value())) {
            pools.mayHaveGivenUp(left);
        }
    }

    /** All that was assigned over the link, in either direction, is invalid. */
    void neighbourLeft(Neighbour neighbour, Cause cause, boolean certain) {
        AddressSet given = pools.assignedTo(neighbour.link);
        AddressSet gone = pools.receivedOver(neighbour.link);
        node.lost |= !certain && !gone.isEmpty();
        pools.noteRevoked(given.plus(pools.reservedFor(neighbour.link)));
        // Addresses whose assignment the model has lost sight of may go as well.
        AddressSet unclear = pools.held().minus(pools.leastFree()).within(pools.mostFree());
        pools.noteRevoked(unclear);
        node.routes.doubt(address -> unclear.contains(address) || given.contains(address), link -> true);
        if (certain) {
            node.routes.remove(given::contains, link -> true, cause.removeRoutes, cause == Cause.LINK_LOSS);
        }
        forgetNeighbours(given);
        untold.remove(neighbour.link);
        pools.blurLink(neighbour.link);
        revoke(gone, cause);
    }

    private void revoke(AddressSet gone, Cause cause) {
        if (gone.isEmpty()) {
            return;
        }
        // A link change may overtake an earlier revocation, which then finds the device without its address.
        node.lost |=
                cause == Cause.LINK_LOSS && !node.clock.isSettled(pools.revokedAt()) && gone.contains(node.own.value());
        node.upheaval();
        for (Neighbour child : node.neighbours.values()) {
            AddressSet due = pools.assignedTo(child.link).within(gone);
            if (!due.isEmpty() && child.isServed(node.clock)) {
                NodeState.Duty duty = new NodeState.Duty(POOL_REVOKED, child.link);
                untold.put(child.link, node.duties.isOwed(duty) ? due.plus(untoldAt(child)) : due);
                long window = cause == Cause.NOTICE && !node.duties.isOwed(duty)
                        ? node.clock.immediately()
                        : node.clock.reaction;
                node.duties.owe(
                        duty,
                        node.clock.now + window,
                        cause.tellChildren,
                        () -> "a POOL_REVOKED on " + child + " that covers " + untoldAt(child));
            }
        }
        AddressSet surelyGone = node.own.isAtRisk() ? AddressSet.EMPTY : gone.within(pools.surelyHeld());
        boolean rebalanced = node.own.isCertain()
                && node.neighbours.keySet().stream()
                        .map(pools::receivedOver)
                        .noneMatch(gifts -> gifts.overlaps(gone) && gifts.contains(node.own.value()));
        pools.revoke(gone, rebalanced && cause != Cause.FAREWELL ? "AMP-2.3.5-6" : cause.stopUsing);
        pools.noteRevoked(gone);
        node.routes.doubt(gone::contains, link -> true);
        node.routes.remove(surelyGone::contains, link -> true, cause.removeRoutes, cause == Cause.LINK_LOSS);
        forgetNeighbours(gone);
        if (gone.contains(node.own.value())) {
            node.own.lose(cause.stopUsing);
            // A node that joins afresh may give up its other pools too, and all that it knew of its neighbours.
            pools.blurAll();
            pools.noteRevoked(pools.held());
            node.neighbours.values().forEach(node::forgetAddress);
            node.routes.leavePlace();
            onAddressLost.run();
        } else if (pools.isCrowded() || node.own.isNone() || !node.own.isCertain()) {
            // A full list cannot be split, so more may go than was named.
            node.doubtAddress();
            pools.blurAll();
        } else {
            node.own.putAtRisk();
        }
    }

    private void forgetNeighbours(AddressSet revoked) {
        node.neighbours.values().stream()
                .filter(neighbour -> revoked.contains(neighbour.address))
                .forEach(node::forgetAddress);
    }

    private AddressSet untoldAt(Neighbour child) {
        return untold.getOrDefault(child.link, AddressSet.EMPTY);
    }

    void sentNotice(Neighbour child, Message notice, OutputReport judgement) {
        AddressSet listed = AddressSet.of(notice.pools());
        AddressSet left = untoldAt(child).minus(listed);
        untold.put(child.link, left);
        if (left.isEmpty()) {
            node.duties.meet(new NodeState.Duty(POOL_REVOKED, child.link), judgement.findings());
        }
        AddressSet valid = listed.within(pools.assignedTo(child.link));
        if (node.own.isSettled() && !pools.isCrowded()) {
            judgement.require(
                    valid.isEmpty(),
                    node.blameRevocation("AMP-2.3.6-d3"),
                    () -> "no revocation of " + valid + ", which is still valid");
        }
        if (!valid.isEmpty()) {
            pools.blurAssignment(child.link, valid);
            pools.noteRevoked(valid);
            node.routes.doubt(valid::contains, link -> true);
            forgetNeighbours(valid);
        }
    }
}
