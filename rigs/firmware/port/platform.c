/* From the stack to the host: what a product would give its radio and its application becomes events. */
#include "port.h"

static uint64_t random_state;

/* A product would use its entropy source. Neither board here has one, and seeded runs repeat. */
void platform_seed(mc_value seed) {
    random_state = 0;
    for (size_t i = 0; i < seed.length; i++) {
        random_state = random_state * 31 + (uint8_t)seed.text[i];
    }
}

uint64_t amp_platform_random(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return random_state ^ random_state >> 32; /* The low bits alone have short periods. */
}

uint32_t amp_platform_now(void) {
    return mc_now(&port_agent);
}

static void begin_event(const amp_node *node, const char *verb) {
    mc_event_begin(&port_agent, verb);
    if (node == &port_nodes[1]) {
        mc_event_number(&port_agent, "node", 1);
    }
}

static void add_address(const char *field, amp_address address) {
    uint8_t bytes[sizeof address];
    amp_put_big_endian(bytes, sizeof bytes, address);
    mc_event_bytes(&port_agent, field, bytes, sizeof bytes);
}

void amp_platform_transmit(amp_node *node, unsigned link, const uint8_t *frame, size_t length) {
    if (burst_takes(link, frame, length)) {
        return;
    }
    if (link == INNER_LINK) {
        soft_gateway_pass(node, frame, length);
    } else {
        mc_transmit(&port_agent, link, frame, length, NULL);
    }
}

void amp_platform_deliver(amp_node *node, amp_address source, const uint8_t *data, size_t length) {
    begin_event(node, "deliver");
    add_address("src", source);
    mc_event_bytes(&port_agent, "data", data, length);
    mc_event_end(&port_agent);
}

void amp_platform_acknowledged(amp_node *node, amp_address destination, uint16_t code) {
    if (burst_is_running()) {
        return;
    }
    begin_event(node, "acked");
    add_address("dst", destination);
    mc_event_number(&port_agent, "code", code);
    mc_event_end(&port_agent);
}

void amp_platform_located(amp_node *node, amp_address destination, unsigned hops) {
    begin_event(node, "located");
    add_address("dst", destination);
    mc_event_number(&port_agent, "hops", hops);
    mc_event_end(&port_agent);
}

void amp_platform_address_changed(amp_node *node, amp_address address) {
    begin_event(node, "address");
    add_address("value", address);
    mc_event_end(&port_agent);
}

void amp_platform_power_off(amp_node *node) {
    begin_event(node, "off");
    mc_event_end(&port_agent);
}
