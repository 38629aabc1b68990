package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import java.util.HashSet;
import java.util.Set;

/**
 * ZAL/DE's messages (section 2.3.5), under a rule of our own, since the draft leaves the algorithm to a paper. A node
 * with fewer available addresses than the target asks for its neighbours' capacities, and accepts offers. A node with
 * twice the target or more offers half to a neighbour that asks, or that reports less than the target.
 */
final class Rebalancing {

    private final Node node;
    private final Allocation allocation;
    private final Set<Integer> acceptedLinks = new HashSet<>();

    Rebalancing(Node node, Allocation allocation) {
        this.node = node;
        this.allocation = allocation;
    }

    void startIfShort() {
        if (isBelow(capacity(), node.parts.targetCapacity())) {
            start();
        }
    }

    void start() {
        node.domainLinks().stream()
                .filter(this::isPossibleOn)
                .forEach(link -> node.signal(link, MessageType.BIN_CAPACITY_REQUEST));
    }

    /** Takes the two BIN_CAPACITY messages, and the advertisements and assignments that reach a node with an address. */
    void receive(Link link, Message message) {
        if (!isPossibleOn(link)
                || message.source().isUnspecified()
                || message.destination().isUnspecified()) {
            return;
        }
        if (message instanceof Message.Capacity reply) {
            if (isBelow(reply.capacity(), node.parts.targetCapacity())) {
                offerIfRich(link);
            }
        } else if (message.is(MessageType.BIN_CAPACITY_REQUEST)) {
            node.send(link, new Message.Capacity(node.address(), link.peer(), capacity()));
            if (node.parts.sharesWhenAsked()) {
                offerIfRich(link);
            }
        } else if (message.is(MessageType.POOL_ADVERTISEMENT)) {
            consider(link, message);
        } else if (acceptedLinks.remove(link.number())) {
            AddressSet.assignable(message.pools())
                    .filter(node.pools::canTake)
                    .ifPresent(addresses -> node.pools.take(link.number(), addresses));
        }
    }

    void withdraw(Link link) {
        acceptedLinks.remove(link.number());
    }

    void withdrawAll() {
        acceptedLinks.clear();
    }

    private void consider(Link link, Message advertisement) {
        withdraw(link);
        AddressSet.assignable(advertisement.pools()).ifPresent(addresses -> {
            if (isBelow(capacity(), node.parts.targetCapacity()) && node.pools.canTake(addresses)) {
                acceptedLinks.add(link.number());
                node.signal(link, MessageType.POOL_ACCEPTED);
            } else {
                node.signal(link, MessageType.HELLO);
            }
        });
    }

    private void offerIfRich(Link link) {
        if (!isBelow(capacity(), 2 * node.parts.targetCapacity())) {
            allocation.offer(link, link.peer());
        }
    }

    /** Both ends need an address, since both address fields are always filled. */
    private boolean isPossibleOn(Link link) {
        return node.parts.has(Terms.REBALANCING)
                && node.hasJoined()
                && link.peer().isAssignable();
    }

    private long capacity() {
        return node.pools.available().count();
    }

    private static boolean isBelow(long count, long bound) {
        return Long.compareUnsigned(count, bound) < 0;
    }
}
