/* Which links may carry what (2.6), and putting messages on them. */
#include "internal.h"

bool link_is_open(const amp_node *node, unsigned link) {
    const amp_link *state = &node->links[link];
    return state->up && !state->departed && (!state->gateway || has_assigned_address(node));
}

bool link_is_in_domain(const amp_node *node, unsigned link) {
    return link_is_open(node, link) && !node->links[link].gateway;
}

/* A gateway works only once the HELLOs have crossed it. */
bool link_carries_traffic(const amp_node *node, unsigned link) {
    const amp_link *state = &node->links[link];
    return link_is_open(node, link) && (!state->gateway || state->peer != AMP_UNSPECIFIED);
}

void link_transmit(amp_node *node, unsigned link, const amp_message *message) {
    uint8_t frame[AMP_MAX_MESSAGE];
    size_t length = amp_encode(message, frame);
    while (length < node->links[link].min_frame) {
        frame[length++] = 0;
    }
    amp_platform_transmit(node, link, frame, length);
}

void link_send(amp_node *node, unsigned link, amp_type type, amp_address destination) {
    link_transmit(node, link, &(amp_message){.type = type, .source = node->address, .destination = destination});
}

void link_send_pools(amp_node *node, unsigned link, amp_type type, amp_address destination, const amp_pool_list *list) {
    amp_message message = {
        .type = type,
        .source = node->address,
        .destination = destination,
        .pools = list->bytes,
        .pool_count = list->count,
    };
    link_transmit(node, link, &message);
}

void link_flood(amp_node *node, const amp_message *message, unsigned except_link) {
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (link != except_link && link_carries_traffic(node, link)) {
            link_transmit(node, link, message);
        }
    }
}
