/* The application's datagrams, their acknowledgements, and the identification codes in flight (2.5, 3.4). */
#include "internal.h"

static amp_code *find_code(amp_node *node, amp_address destination, uint16_t code) {
    for (amp_code *entry = node->codes.in_flight; entry < node->codes.in_flight + AMP_CODES_IN_FLIGHT; entry++) {
        if (entry->destination == destination && entry->code == code) {
            return entry;
        }
    }
    return NULL;
}

static bool take_code(amp_node *node, amp_address destination, uint16_t *code) {
    amp_code *entry = find_code(node, AMP_UNSPECIFIED, 0);
    if (!entry) {
        return false;
    }
    do {
        *code = node->codes.next++;
    } while (find_code(node, destination, *code));
    *entry = (amp_code){destination, *code};
    return true;
}

bool datagram_free_code(amp_node *node, amp_address destination, uint16_t code) {
    amp_code *entry = find_code(node, destination, code);
    if (entry) {
        *entry = (amp_code){AMP_UNSPECIFIED, 0};
    }
    return entry != NULL;
}

const char *datagram_refusal(const amp_node *node, amp_address destination) {
    if (node->power != AMP_RUNNING || node->address == AMP_UNSPECIFIED) {
        return "the node has no address";
    }
    if (!amp_names_a_node(destination) || destination == node->address) {
        return "the destination is no other node";
    }
    return NULL;
}

const char *amp_send(amp_node *node, amp_address destination, const uint8_t *data, size_t length, bool acknowledged) {
    const char *refusal = datagram_refusal(node, destination);
    if (refusal) {
        return refusal;
    }
    if (length > (acknowledged ? AMP_MAX_ACKNOWLEDGED_PAYLOAD : AMP_MAX_PAYLOAD)) {
        return "the data is too long";
    }
    amp_message datagram = {
        .type = acknowledged ? AMP_ACKNOWLEDGED_DATAGRAM : AMP_DATAGRAM,
        .destination = destination,
        .payload = data,
        .payload_length = length,
    };
    if (acknowledged && !take_code(node, destination, &datagram.code)) {
        return "no identification code is free";
    }
    if (forwarding_originate(node, datagram) || discovery_hold(node, &datagram)) {
        return NULL;
    }
    if (acknowledged) {
        datagram_free_code(node, destination, datagram.code);
    }
    return "too many datagrams wait for a route";
}

void datagram_receive(amp_node *node, const amp_message *message) {
    if (message->type == AMP_DATAGRAM_ACK) {
        if (datagram_free_code(node, message->source, message->code)) {
            amp_platform_acknowledged(node, message->source, message->code);
        }
        return;
    }
    amp_platform_deliver(node, message->source, message->payload, message->payload_length);
    if (message->type == AMP_ACKNOWLEDGED_DATAGRAM) {
        amp_message ack = {.type = AMP_DATAGRAM_ACK, .destination = message->source, .code = message->code};
        forwarding_originate(node, ack);
    }
}
