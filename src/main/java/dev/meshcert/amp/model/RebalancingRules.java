package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import java.util.HashMap;
import java.util.Map;

/** ZAL/DE as the node that takes pools (section 2.3.5). When it does so is the device's own affair. */
final class RebalancingRules {
    /** A neighbour's offer, and when the device accepted it. */
    private static final class Gift {
        final AddressSet addresses;
        long acceptedAt = Clock.LONG_AGO;
        boolean withdrawn;
        boolean doubtful;

        Gift(AddressSet addresses) {
            this.addresses = addresses;
        }
    }

    private final NodeState node;
    private final Map<Integer, Gift> gifts = new HashMap<>();

    RebalancingRules(NodeState node) {
        this.node = node;
    }

    void advertised(Neighbour donor, Message offer, boolean certain) {
        Gift earlier = gifts.get(donor.link);
        if (offer.pools().isEmpty()) {
            withdraw(donor, certain);
            return;
        }
        Gift gift = new Gift(AddressSet.of(offer.pools()));
        gift.doubtful = !certain || (earlier != null && !earlier.withdrawn);
        gifts.put(donor.link, gift);
        node.pools.bar(gift.addresses.minus(node.pools.held()), "AMP-2.3.5-d1");
    }

    void withdraw(Neighbour donor, boolean certain) {
        Gift gift = gifts.get(donor.link);
        if (gift != null) {
            gift.withdrawn |= certain && gift.acceptedAt != Clock.LONG_AGO;
            gift.doubtful = true;
        }
    }

    void addressLost() {
        gifts.values().forEach(gift -> gift.doubtful = true);
    }

    boolean hasOffered(Neighbour donor) {
        return gifts.containsKey(donor.link);
    }

    void assigned(Neighbour donor, Message assignment, boolean certain) {
        AddressSet addresses = AddressSet.of(assignment.pools());
        Gift gift = gifts.remove(donor.link);
        if (addresses.minus(node.pools.receivedOver(donor.link)).isEmpty()) {
            return;
        }
        if (gift == null && donor.last(POOL_ADVERTISEMENT) != null && !node.own.isSettled()) {
            node.lost = true;
        } else if (gift == null
                || gift.withdrawn
                || (gift.acceptedAt == Clock.LONG_AGO
                        && !gift.doubtful
                        && node.clock.isSettled(donor.lastTime(POOL_ADVERTISEMENT)))) {
            node.pools.bar(addresses, gift == null ? "AMP-2.3.3-7" : "AMP-2.3.5-d1");
        } else if (addresses.overlaps(node.pools.held()) || node.own.isNone()) {
            node.lost = true;
        } else {
            node.pools.take(
                    donor.link,
                    assignment.pools(),
                    certain
                            && !gift.doubtful
                            && node.own.isCertain()
                            && addresses.equals(gift.addresses)
                            && node.clock.isJustAfter(gift.acceptedAt));
        }
    }

    void sentAcceptance(Neighbour donor, Message acceptance, OutputReport judgement) {
        Gift gift = gifts.get(donor.link);
        if (gift != null) {
            gift.acceptedAt = node.clock.now;
            judgement.findings().used(Terms.REBALANCING);
            judgement.require(
                    !acceptance.source().isUnspecified(),
                    "AMP-3.2.2-2",
                    "both addresses in an acceptance outside an acquisition");
        } else if (node.clock.isSettled(Math.max(donor.lastTime(POOL_ASSIGNED), donor.raisedAt))) {
            judgement.require(
                    false,
                    node.blame(donor, POOL_ADVERTISEMENT, "AMP-2.3.3-3"),
                    "no acceptance, since no pools were offered to its address");
        }
    }
}
