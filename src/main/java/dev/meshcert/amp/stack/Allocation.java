package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;

/** ZAL/AL, the parent's side (section 2.3.4). */
final class Allocation {
    private final Node node;

    Allocation(Node node) {
        this.node = node;
    }

    /**
     * Reserves a share and advertises it. A neighbour that asks again is offered the same.
     *
     * @param child unspecified for a node that asks for its first address (section 3.2.1)
     */
    void offer(Link link, Address child) {
        PoolLedger pools = node.pools;
        if (pools.reservedFor(link.number()).isEmpty() && !pools.isFull()) {
            pools.reserve(link.number(), node.parts.share(pools.available()));
        }
        node.sendPools(link, MessageType.POOL_ADVERTISEMENT, child, pools.reservedFor(link.number()));
    }

    /** Assigns what is reserved. If it is gone, an empty advertisement says so (section 2.3.3). */
    void accepted(Link link, Message acceptance) {
        Address child = acceptance.source();
        if (node.pools.reservedFor(link.number()).isEmpty()) {
            node.sendPools(link, MessageType.POOL_ADVERTISEMENT, child, AddressSet.EMPTY);
            return;
        }
        AddressSet addresses = node.pools.assign(link.number());
        node.sendPools(link, MessageType.POOL_ASSIGNED, child, addresses);
        if (child.isUnspecified()) {
            link.meet(addresses.lowest());
        }
    }

    /** A HELLO from a node that has an address turns an open offer down. */
    void declined(Link link) {
        node.pools.release(link.number());
    }
}
