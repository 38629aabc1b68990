/* The node's entry points: each hands its input to the mechanism that it is for. */
#include "internal.h"

void amp_init(amp_node *node) {
    *node = (amp_node){.power = AMP_STOPPED};
}

void amp_start(amp_node *node, const amp_range *pool) {
    node->power = AMP_RUNNING;
    node->codes.next = (uint16_t)amp_platform_random(); /* Codes from before a restart may still be in flight. */
    if (pool) {
        pools_add(&node->pools, *pool, AMP_NO_LINK);
        pools_take_own(&node->pools, pool->first);
        acquisition_settle(node, pool->first, AMP_NO_LINK);
    } else {
        acquisition_start(node);
    }
}

void amp_link_up(amp_node *node, unsigned link, bool gateway, uint8_t min_frame) {
    if (node->links[link].up) {
        return;
    }
    node->links[link] = (amp_link){.up = true, .gateway = gateway, .min_frame = min_frame};
    if (node->power == AMP_RUNNING) {
        neighbour_greet(node, link);
        acquisition_on_link_up(node, link);
    }
}

void amp_link_down(amp_node *node, unsigned link) {
    if (node->links[link].up) {
        node->links[link].up = false;
        neighbour_lost(node, link);
    }
}

static bool is_for_us(const amp_node *node, const amp_message *message) {
    bool may_be_late = message->type == AMP_GOODBYE || message->type == AMP_POOL_ACCEPTED;
    return message->destination == AMP_UNSPECIFIED || message->destination == node->address ||
           (may_be_late && message->destination == node->revoked_address && !has_assigned_address(node));
}

/* 2.6, 3.1 and 3.2: what a neighbour may say on this link. */
static bool is_admissible(const amp_node *node, unsigned link, const amp_message *message) {
    if (node->links[link].gateway && (amp_is_addressing(message->type) || !has_assigned_address(node))) {
        return false;
    }
    return message->source != AMP_INVALID && is_for_us(node, message) && neighbour_is_sender(node, link, message);
}

static void receive_from_neighbour(amp_node *node, unsigned link, const amp_message *message) {
    bool in_acquisition = message->destination == AMP_UNSPECIFIED;
    bool sender_may_leave = message->type == AMP_GOODBYE_ACK || message->type == AMP_POOL_REVOKED;
    if (message->source != AMP_UNSPECIFIED && !sender_may_leave) {
        neighbour_learn(node, link, message->source);
    }
    switch (message->type) {
    case AMP_HELLO:
        neighbour_on_hello(node, link, message);
        break;
    case AMP_GOODBYE:
        neighbour_on_goodbye(node, link, message);
        break;
    case AMP_POOL_ADVERTISEMENT:
        (in_acquisition ? acquisition_on_advertisement : rebalancing_on_advertisement)(node, link, message);
        break;
    case AMP_POOL_ACCEPTED:
        allocation_on_accepted(node, link, message);
        break;
    case AMP_POOL_ASSIGNED:
        (in_acquisition ? acquisition_on_assigned : rebalancing_on_assigned)(node, link, message);
        break;
    case AMP_POOL_REVOKED:
        revocation_on_revoked(node, link, message);
        break;
    case AMP_BIN_CAPACITY_REQUEST:
        rebalancing_on_request(node, link, message);
        break;
    case AMP_BIN_CAPACITY_REPLY:
        rebalancing_on_reply(node, link, message);
        break;
    default:
        break;
    }
}

void amp_receive(amp_node *node, unsigned link, const uint8_t *frame, size_t length) {
    amp_message message;
    if (node->power == AMP_STOPPED || !node->links[link].up || !amp_decode(frame, length, &message)) {
        return;
    }
    bool forwardable = amp_is_forwardable(message.type);
    if (!forwardable && !is_admissible(node, link, &message)) {
        return;
    }
    if (node->power == AMP_LEAVING) {
        shutdown_receive(node, link, &message);
        return;
    }
    (forwardable ? forwarding_receive : receive_from_neighbour)(node, link, &message);
    discovery_send_routed(node);
}

uint32_t amp_run(amp_node *node) {
    node->time_to_next_timer = AMP_NEVER;
    if (node->power == AMP_RUNNING) {
        routes_run(node);
        acquisition_run(node);
        discovery_run(node);
    } else if (node->power == AMP_LEAVING) {
        shutdown_run(node);
    }
    return node->time_to_next_timer;
}
