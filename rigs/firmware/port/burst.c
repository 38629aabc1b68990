/* The burst action of docs/amp.md: uses up identification codes with no round trip to the host for each. */
#include "port.h"

#define MAX_COUNT 4096

static struct {
    bool running;
    uint16_t code_to_keep;
    bool kept;
    unsigned link; /* Where the last discarded datagram went, or AMP_NO_LINK. */
    amp_message ack;
} burst;

bool burst_is_running(void) {
    return burst.running;
}

bool burst_takes(unsigned link, const uint8_t *frame, size_t length) {
    amp_message sent;
    if (!burst.running || !amp_decode(frame, length, &sent) || sent.type != AMP_ACKNOWLEDGED_DATAGRAM) {
        return false;
    }
    if (sent.code == burst.code_to_keep) {
        burst.kept = true;
        return false;
    }
    burst.link = link;
    burst.ack = (amp_message){
        .type = AMP_DATAGRAM_ACK,
        .source = sent.destination,
        .destination = sent.source,
        .code = sent.code,
    };
    return true;
}

static void acknowledge(amp_node *node) {
    uint8_t frame[AMP_MAX_MESSAGE];
    amp_receive(node, burst.link, frame, amp_encode(&burst.ack, frame));
}

void burst_handle(mc_agent *agent) {
    amp_node *node = &port_nodes[0];
    amp_address destination = port_read_address("dst");
    uint64_t count = mc_number(mc_field(agent, "count"), MAX_COUNT);
    burst.code_to_keep = (uint16_t)mc_number(mc_field(agent, "keep"), UINT16_MAX);
    bool acknowledges = port_read_option("ack");
    if (!mc_ok(agent)) {
        return;
    }
    burst.running = true;
    burst.kept = false;
    uint64_t sent = 0;
    for (; sent < count && !burst.kept; sent++) {
        burst.link = AMP_NO_LINK;
        if (amp_send(node, destination, NULL, 0, true)) {
            break;
        }
        if (acknowledges && burst.link != AMP_NO_LINK) {
            acknowledge(node);
        }
    }
    burst.running = false;
    mc_event_begin(agent, "burst-done");
    mc_event_number(agent, "sent", sent);
    mc_event_end(agent);
}
