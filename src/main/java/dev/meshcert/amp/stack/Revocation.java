package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.MessageType;

/** Takes invalid addresses out of use, and passes the news down the tree (sections 2.3.6 and 2.4.3). */
final class Revocation {
    private final Node node;
    private final Runnable onAddressLost;

    Revocation(Node node, Runnable onAddressLost) {
        this.node = node;
        this.onAddressLost = onAddressLost;
    }

    /** Section 5.3: a neighbour can revoke only what came over its link. */
    void revokedBy(Link link, AddressSet listed) {
        AddressSet received = node.pools.receivedOver(link.number());
        revoke(received.within(listed));
        if (node.pools.isFull()) {
            // Revocations that cut pools into ever more pieces would make the ledger grow without bound.
            revoke(received);
        }
    }

    /** After a GOODBYE or the loss of a link, all that was assigned over it in either direction is invalid. */
    void neighbourLeft(Link link) {
        link.close();
        node.routes.removeVia(link.number());
        unroute(node.pools.assignedTo(link.number()));
        node.pools.reclaim(link.number());
        revoke(node.pools.receivedOver(link.number()));
    }

    /** A node that loses its own address gives up its other pools too, and joins afresh. */
    private void revoke(AddressSet invalid) {
        boolean ownAddress = invalid.contains(node.address());
        AddressSet revoked = ownAddress ? node.pools.all() : invalid;
        if (ownAddress) {
            node.changeAddress(Address.UNSPECIFIED);
        }
        for (Link link : node.domainLinks()) {
            notifyChild(link, node.pools.assignedTo(link.number()).within(revoked));
        }
        node.pools.strike(revoked);
        unroute(revoked);
        if (ownAddress) {
            // Section 2.6: a gateway needs a valid address, and a new handshake once there is one.
            node.links.values().stream().filter(Link::isGateway).forEach(Link::close);
            onAddressLost.run();
        }
    }

    /** The lowest pools go last: the child's own address is among them, and it must still answer to it until then. */
    private void notifyChild(Link link, AddressSet lost) {
        AddressSet left = lost;
        while (!left.isEmpty()) {
            AddressSet part = left.highest(left.count(), PoolList.MAX_POOLS);
            node.sendPools(link, MessageType.POOL_REVOKED, link.peer(), part);
            left = left.minus(part);
        }
    }

    private void unroute(AddressSet revoked) {
        node.routes.removeTo(revoked);
        node.links.values().stream()
                .filter(link -> revoked.contains(link.peer()))
                .forEach(Link::forgetPeer);
    }
}
