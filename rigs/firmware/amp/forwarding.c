/* Data and routing messages: learn from each, then take it, pass it on or drop it (2.4.2, 2.4.4, 3.1). */
#include "internal.h"

/* Lets a path grow a little, yet bounds the flood if a node on the way has lost the route. */
#define SPARE_HOPS 8

static void forward(amp_node *node, unsigned arrival_link, amp_message message) {
    unsigned link = routes_find(node, message.destination).link;
    if (message.hop_count >= message.hop_limit || link == arrival_link) {
        return;
    }
    message.hop_count++;
    if (link == AMP_NO_LINK || message.type == AMP_ROUTE_DISCOVERY) {
        link_flood(node, &message, arrival_link);
    } else {
        link_transmit(node, routes_use(node, message.destination).link, &message);
    }
}

void forwarding_receive(amp_node *node, unsigned link, const amp_message *message) {
    if (!amp_names_a_node(message->source) || !amp_names_a_node(message->destination)) {
        return;
    }
    if (node->address == AMP_UNSPECIFIED || message->source == node->address || !link_carries_traffic(node, link)) {
        return;
    }
    amp_path back = {link, message->hop_count + 1u};
    routes_learn(node, message->source, back);
    if (message->type == AMP_ROUTE_DISCOVERY && back.distance > routes_find(node, message->source).distance) {
        return;
    }
    if (message->destination != node->address) {
        forward(node, link, *message);
    } else if (message->type == AMP_ROUTE_DISCOVERY) {
        discovery_answer(node, link, message);
    } else if (message->type != AMP_ROUTE_REPLY) {
        datagram_receive(node, message);
    }
}

bool forwarding_originate(amp_node *node, amp_message message) {
    amp_path path = routes_use(node, message.destination);
    if (path.link == AMP_NO_LINK) {
        return false;
    }
    unsigned limit = path.distance + SPARE_HOPS;
    message.source = node->address;
    message.hop_count = 0;
    message.hop_limit = limit < UINT8_MAX ? (uint8_t)limit : UINT8_MAX;
    link_transmit(node, path.link, &message);
    return true;
}
