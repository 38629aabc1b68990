/* Who is at the other end of each link: HELLO and GOODBYE (2.3.3, 2.3.6, 2.6, 3.1). */
#include "internal.h"

/*
 * Inside a domain, a neighbour shows that it has lost its address by asking for a new one. A temporary
 * address, or one beyond a gateway, changes with no such warning, so there a HELLO is believed.
 */
bool neighbour_is_sender(const amp_node *node, unsigned link, const amp_message *message) {
    const amp_link *state = &node->links[link];
    if (message->source == AMP_UNSPECIFIED || message->source == state->peer) {
        return true;
    }
    if (message->source == node->address) {
        return false;
    }
    bool may_have_changed = state->gateway || amp_is_temporary(state->peer);
    return state->peer == AMP_UNSPECIFIED || (may_have_changed && message->type == AMP_HELLO);
}

void neighbour_learn(amp_node *node, unsigned link, amp_address address) {
    routes_learn_neighbour(node, link, address);
    node->links[link].departed = false;
}

/* To a neighbour whose address is unknown, this is an announcement. */
void neighbour_greet(amp_node *node, unsigned link) {
    if (node->address != AMP_UNSPECIFIED && link_is_open(node, link)) {
        link_send(node, link, AMP_HELLO, node->links[link].peer);
    }
}

static void on_request(amp_node *node, unsigned link) {
    amp_link *state = &node->links[link];
    if (state->gateway) {
        return;
    }
    /* A neighbour keeps its temporary address while it asks. */
    neighbour_learn(node, link, amp_is_temporary(state->peer) ? state->peer : AMP_UNSPECIFIED);
    if (!allocation_offer(node, link, AMP_UNSPECIFIED)) {
        amp_rebalance(node);
    }
}

void neighbour_on_hello(amp_node *node, unsigned link, const amp_message *message) {
    if (message->source == AMP_UNSPECIFIED) {
        on_request(node, link);
        return;
    }
    allocation_cancel_offer(node, link);
    if (message->destination == AMP_UNSPECIFIED) {
        neighbour_greet(node, link);
    }
}

void neighbour_on_goodbye(amp_node *node, unsigned link, const amp_message *message) {
    /* A repeated GOODBYE may be for an address that the first one revoked. */
    bool knows_us = message->destination == node->address || message->destination == AMP_UNSPECIFIED;
    amp_message ack = {
        .type = AMP_GOODBYE_ACK,
        .source = knows_us ? node->address : AMP_UNSPECIFIED,
        .destination = message->source,
    };
    link_transmit(node, link, &ack);
    node->links[link].departed = true;
    neighbour_lost(node, link);
}

void neighbour_lost(amp_node *node, unsigned link) {
    amp_link *state = &node->links[link];
    state->awaits_capacity = false;
    state->awaits_spare_pools = false;
    state->awaits_goodbye_ack = false;
    routes_remove_over(node, link);
    if (node->power == AMP_RUNNING) {
        allocation_reclaim(node, link);
        acquisition_drop_offer(node, link);
        revocation_on_neighbour_lost(node, link);
    }
}
