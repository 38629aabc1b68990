/* Route discovery, and the datagrams that wait for it (2.4.1, 3.5). */
#include "internal.h"

#define DISCOVERIES 3

static void discover(amp_node *node, amp_waiting_datagram *datagram) {
    amp_message request = {
        .type = AMP_ROUTE_DISCOVERY,
        .source = node->address,
        .destination = datagram->destination,
        .hop_limit = UINT8_MAX,
    };
    link_flood(node, &request, AMP_NO_LINK);
    datagram->discoveries++;
    timer_start(node, &datagram->retry, AMP_DISCOVERY_WAIT_MS / DISCOVERIES);
}

static void remove_waiting(amp_node *node, size_t index) {
    node->waiting.count--;
    for (size_t i = index; i < node->waiting.count; i++) {
        node->waiting.datagrams[i] = node->waiting.datagrams[i + 1];
    }
}

/* The datagram never left, so its code is not in flight. */
static void abandon(amp_node *node, size_t index) {
    const amp_waiting_datagram *datagram = &node->waiting.datagrams[index];
    if (datagram->only_locates) {
        amp_platform_located(node, datagram->destination, 0);
    } else if (datagram->acknowledged) {
        datagram_free_code(node, datagram->destination, datagram->code);
    }
    remove_waiting(node, index);
}

bool discovery_hold(amp_node *node, const amp_message *datagram) {
    if (node->waiting.count == AMP_WAITING_DATAGRAMS) {
        return false;
    }
    amp_waiting_datagram *held = &node->waiting.datagrams[node->waiting.count++];
    held->destination = datagram->destination;
    held->acknowledged = datagram->type == AMP_ACKNOWLEDGED_DATAGRAM;
    held->code = datagram->code;
    held->only_locates = datagram->type == AMP_ROUTE_DISCOVERY;
    held->discoveries = 0;
    held->length = datagram->payload_length;
    for (size_t i = 0; i < held->length; i++) {
        held->data[i] = datagram->payload[i];
    }
    discover(node, held);
    return true;
}

static bool report_distance(amp_node *node, amp_address destination) {
    amp_path path = routes_find(node, destination);
    if (path.link != AMP_NO_LINK) {
        amp_platform_located(node, destination, path.distance);
    }
    return path.link != AMP_NO_LINK;
}

/* 1.3: the upper layer may ask whether a node can be reached, and how far away it is. */
const char *amp_locate(amp_node *node, amp_address destination) {
    const char *refusal = datagram_refusal(node, destination);
    if (refusal || report_distance(node, destination)) {
        return refusal;
    }
    amp_message question = {.type = AMP_ROUTE_DISCOVERY, .destination = destination};
    return discovery_hold(node, &question) ? NULL : "too many discoveries are under way";
}

void discovery_answer(amp_node *node, unsigned link, const amp_message *request) {
    amp_message reply = {
        .type = AMP_ROUTE_REPLY,
        .source = node->address,
        .destination = request->source,
        .hop_limit = request->hop_count,
    };
    link_transmit(node, link, &reply);
}

/* Any message from the destination gives a route, not only a ROUTE_REPLY. */
void discovery_send_routed(amp_node *node) {
    for (size_t i = 0; i < node->waiting.count;) {
        const amp_waiting_datagram *held = &node->waiting.datagrams[i];
        amp_message datagram = {
            .type = held->acknowledged ? AMP_ACKNOWLEDGED_DATAGRAM : AMP_DATAGRAM,
            .destination = held->destination,
            .code = held->code,
            .payload = held->data,
            .payload_length = held->length,
        };
        if (held->only_locates ? report_distance(node, held->destination) : forwarding_originate(node, datagram)) {
            remove_waiting(node, i);
        } else {
            i++;
        }
    }
}

void discovery_abandon_all(amp_node *node) {
    while (node->waiting.count > 0) {
        abandon(node, node->waiting.count - 1);
    }
}

void discovery_run(amp_node *node) {
    for (size_t i = node->waiting.count; i-- > 0;) {
        amp_waiting_datagram *datagram = &node->waiting.datagrams[i];
        if (!timer_fires(node, &datagram->retry)) {
            continue;
        }
        if (datagram->discoveries < DISCOVERIES) {
            discover(node, datagram);
        } else {
            abandon(node, i);
        }
    }
}
