package dev.meshcert.amp.watch;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Fields;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The rules that need all that a device has heard and said since its start. */
final class HistoryRules {
    /** Past this many entries a memory stops growing, and its rule is no longer judged for what it lacks. */
    private static final int MAX_REMEMBERED = 256;

    private record Search(Address seeker, Address sought) {}

    private final Set<Address> ownAddresses = new HashSet<>();
    private final Map<Integer, AddressSet> lastOffers = new HashMap<>();
    private final Map<Search, BitSet> discoveryHopCounts = new HashMap<>();
    private final boolean softGateway;
    private boolean knowsOwnAddresses = true;
    private boolean wasGivenBadPools;

    HistoryRules(Fields configuration) {
        softGateway = configuration.find(Agent.SOFT_GATEWAY).orElse("").equals("1");
        try {
            Agent.initialPool(configuration).ifPresent(pool -> {
                ownAddresses.add(pool.start());
                wasGivenBadPools = !pool.isAssignable();
            });
        } catch (BadFieldException e) {
            receivedUnreadable();
        }
    }

    /** The draft does not say what a node does with pools that no lawful parent would give. */
    boolean wasGivenBadPools() {
        return wasGivenBadPools;
    }

    /** There is no telling what the device made of a malformed frame. */
    void receivedUnreadable() {
        knowsOwnAddresses = false;
        wasGivenBadPools = true;
    }

    void received(Message message) {
        if (message.is(MessageType.POOL_ASSIGNED)
                || (message.is(MessageType.POOL_ADVERTISEMENT)
                        && !message.pools().isEmpty())) {
            AddressSet.assignable(message.pools()).ifPresentOrElse(this::assigned, this::receivedUnreadable);
        } else if (message.is(MessageType.POOL_REVOKED)) {
            // A node that loses part of its pools may move to the lowest address that is left.
            knowsOwnAddresses = false;
        } else if (message instanceof Message.Forwardable discovery && message.is(MessageType.ROUTE_DISCOVERY)) {
            Search search = new Search(discovery.source(), discovery.destination());
            if (discoveryHopCounts.size() < MAX_REMEMBERED || discoveryHopCounts.containsKey(search)) {
                // A soft gateway's far node gets the discovery one hop later.
                discoveryHopCounts
                        .computeIfAbsent(search, key -> new BitSet())
                        .set(discovery.hopCount(), discovery.hopCount() + (softGateway ? 2 : 1));
            }
        }
    }

    /** An advertised address counts too: using it too soon is another rule's breach. */
    private void assigned(AddressSet addresses) {
        knowsOwnAddresses &= ownAddresses.size() < MAX_REMEMBERED;
        if (knowsOwnAddresses) {
            ownAddresses.add(addresses.lowest());
        }
    }

    void sent(int link, Message message, Judgement judgement) {
        if (message.is(MessageType.HELLO) && message.source().isAssignable() && knowsOwnAddresses) {
            judgement.require(
                    ownAddresses.contains(message.source()),
                    "AMP-2.3.3-9",
                    "the lowest address that the device was given as source");
        }
        if (message.is(MessageType.POOL_ADVERTISEMENT) && !message.pools().isEmpty()) {
            lastOffers.put(link, AddressSet.of(message.pools()));
        } else if (message.is(MessageType.POOL_ASSIGNED)) {
            judgement.require(
                    AddressSet.of(message.pools()).equals(lastOffers.get(link)),
                    "AMP-3.2.3-1",
                    "the pools last advertised on this link");
        } else if (message instanceof Message.Forwardable reply
                && reply.is(MessageType.ROUTE_REPLY)
                && reply.hopCount() == 0) {
            BitSet counts = discoveryHopCounts.get(new Search(reply.destination(), reply.source()));
            if (counts != null) {
                judgement.require(
                        counts.get(reply.hopLimit()), "AMP-3.5.2-1", "the discovery's hop count as hop limit");
            }
        }
    }
}
