/* The link inside a soft gateway (2.6). It is a queue, because a node must not be called while it is sending. */
#include "port.h"

#define QUEUE_LENGTH (AMP_WAITING_DATAGRAMS + 3) /* A new route can free every waiting datagram at once. */

typedef struct {
    amp_node *to;
    size_t length;
    uint8_t bytes[AMP_MAX_MESSAGE];
} inner_frame;

static inner_frame queue[QUEUE_LENGTH];
static size_t head;
static size_t count;

void soft_gateway_reset(void) {
    count = 0;
}

void soft_gateway_pass(const amp_node *from, const uint8_t *frame, size_t length) {
    if (count == QUEUE_LENGTH) {
        return;
    }
    inner_frame *slot = &queue[(head + count++) % QUEUE_LENGTH];
    slot->to = &port_nodes[from == &port_nodes[0]];
    slot->length = length;
    for (size_t i = 0; i < length; i++) {
        slot->bytes[i] = frame[i];
    }
}

bool soft_gateway_deliver(void) {
    bool any = count > 0;
    while (count > 0) {
        amp_receive(queue[head].to, INNER_LINK, queue[head].bytes, queue[head].length);
        head = (head + 1) % QUEUE_LENGTH;
        count--;
    }
    return any;
}
