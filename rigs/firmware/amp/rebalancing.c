/*
 * ZAL/DE (2.3.5). The draft gives the messages and leaves the algorithm to a paper, so this rule is our own:
 * a node with twice the target offers half of it to a neighbour that asks for its capacity or reports less
 * than the target, and a node accepts such an offer while it has less than the target.
 */
#include "internal.h"

#define TARGET_CAPACITY 12

static void offer_if_plenty(amp_node *node, unsigned link, amp_address to) {
    if (pools_available(&node->pools) >= 2 * TARGET_CAPACITY) {
        allocation_offer(node, link, to);
    }
}

static bool is_between_addressed_nodes(const amp_node *node, const amp_message *message) {
    return has_assigned_address(node) && message->destination == node->address && message->source != AMP_UNSPECIFIED;
}

void amp_rebalance(amp_node *node) {
    if (node->power != AMP_RUNNING || !has_assigned_address(node)) {
        return;
    }
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        amp_link *state = &node->links[link];
        if (link_is_in_domain(node, link) && state->peer != AMP_UNSPECIFIED && !amp_is_temporary(state->peer)) {
            state->awaits_capacity = true;
            link_send(node, link, AMP_BIN_CAPACITY_REQUEST, state->peer);
        }
    }
}

void rebalancing_start_if_short(amp_node *node) {
    if (pools_available(&node->pools) < TARGET_CAPACITY) {
        amp_rebalance(node);
    }
}

void rebalancing_on_request(amp_node *node, unsigned link, const amp_message *message) {
    if (!is_between_addressed_nodes(node, message)) {
        return;
    }
    amp_message reply = {
        .type = AMP_BIN_CAPACITY_REPLY,
        .source = node->address,
        .destination = message->source,
        .capacity = pools_available(&node->pools),
    };
    link_transmit(node, link, &reply);
    offer_if_plenty(node, link, message->source);
}

void rebalancing_on_reply(amp_node *node, unsigned link, const amp_message *message) {
    if (!is_between_addressed_nodes(node, message) || !node->links[link].awaits_capacity) {
        return;
    }
    node->links[link].awaits_capacity = false;
    if (message->capacity < TARGET_CAPACITY) {
        offer_if_plenty(node, link, message->source);
    }
}

void rebalancing_on_advertisement(amp_node *node, unsigned link, const amp_message *message) {
    if (!is_between_addressed_nodes(node, message)) {
        return;
    }
    bool accepts = message->pool_count > 0 && pools_available(&node->pools) < TARGET_CAPACITY;
    node->links[link].awaits_spare_pools = accepts;
    if (message->pool_count > 0) {
        link_send(node, link, accepts ? AMP_POOL_ACCEPTED : AMP_HELLO, message->source);
    }
}

void rebalancing_on_assigned(amp_node *node, unsigned link, const amp_message *message) {
    if (is_between_addressed_nodes(node, message) && node->links[link].awaits_spare_pools) {
        node->links[link].awaits_spare_pools = false;
        pools_add_listed(&node->pools, message, link);
    }
}
