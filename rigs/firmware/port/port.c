/* From the host to the stack: the agent's port, and a handler for each command of docs/amp.md. */
#include "port.h"

#include "firmware.h"

#define MAX_RX 1100 /* More than a message, so that the stack's own limit is tested. */
#define MAX_MIN_FRAME 64
#define REPLY_MS 50

#define TEXT(number) #number
#define TIMER(name, milliseconds) " timer." name "=" TEXT(milliseconds)

mc_agent port_agent;
amp_node port_nodes[2];

static amp_node *link_owner[INNER_LINK];
static bool started;
static uint8_t data[MAX_RX];

amp_address port_read_address(const char *field) {
    uint8_t bytes[sizeof(amp_address)] = {0};
    mc_bytes(mc_field(&port_agent, field), bytes, sizeof bytes, sizeof bytes);
    return amp_get_big_endian(bytes, sizeof bytes);
}

bool port_read_option(const char *field) {
    return mc_has(&port_agent, field) && mc_flag(mc_field(&port_agent, field));
}

static unsigned read_link(mc_agent *agent) {
    return (unsigned)mc_number(mc_field(agent, "link"), INNER_LINK - 1);
}

/* AMP stores nothing, so a power cycle forgets as much as a factory reset. */
static void on_reboot(mc_agent *agent) {
    (void)agent;
    started = false;
    amp_init(&port_nodes[0]);
    amp_init(&port_nodes[1]);
    soft_gateway_reset();
    for (unsigned link = 0; link < INNER_LINK; link++) {
        link_owner[link] = NULL;
    }
}

static void on_reset(mc_agent *agent) {
    platform_seed(mc_field(agent, "seed"));
    on_reboot(agent);
}

static void on_link(mc_agent *agent) {
    unsigned link = read_link(agent);
    bool up = mc_flag(mc_field(agent, "up"));
    bool gateway = port_read_option("gateway");
    amp_node *node = &port_nodes[port_read_option("node")];
    uint64_t min_frame = mc_has(agent, "min-frame") ? mc_number(mc_field(agent, "min-frame"), MAX_MIN_FRAME) : 0;
    if (!mc_ok(agent) || up == (link_owner[link] != NULL)) {
        return;
    }
    if (up) {
        link_owner[link] = node;
        amp_link_up(node, link, gateway, (uint8_t)min_frame);
    } else {
        amp_link_down(link_owner[link], link);
        link_owner[link] = NULL;
    }
}

static void on_start(mc_agent *agent) {
    bool soft_gateway = port_read_option("soft-gateway");
    bool initial = mc_has(agent, "pool-start");
    amp_range pool;
    if (initial && !amp_assignable(port_read_address("pool-start"), port_read_address("pool-size"), &pool)) {
        mc_refuse(agent, "the pool has no assignable address");
    }
    if (started) {
        mc_refuse(agent, "the stack is already started");
    }
    if (!mc_ok(agent)) {
        return;
    }
    started = true;
    if (soft_gateway) {
        amp_link_up(&port_nodes[0], INNER_LINK, true, 0);
        amp_link_up(&port_nodes[1], INNER_LINK, true, 0);
        amp_start(&port_nodes[1], NULL);
    }
    amp_start(&port_nodes[0], initial ? &pool : NULL);
}

static void on_rx(mc_agent *agent) {
    unsigned link = read_link(agent);
    size_t length = mc_bytes(mc_field(agent, "data"), data, 0, sizeof data);
    if (mc_ok(agent) && link_owner[link]) {
        amp_receive(link_owner[link], link, data, length);
        soft_gateway_deliver();
    }
}

static void on_send(mc_agent *agent) {
    amp_address destination = port_read_address("dst");
    size_t length = mc_bytes(mc_field(agent, "data"), data, 0, sizeof data);
    bool acknowledged = port_read_option("ack");
    const char *refusal = mc_ok(agent) ? amp_send(&port_nodes[0], destination, data, length, acknowledged) : NULL;
    if (refusal) {
        mc_refuse(agent, refusal);
    }
}

static void on_locate(mc_agent *agent) {
    amp_address destination = port_read_address("dst");
    const char *refusal = mc_ok(agent) ? amp_locate(&port_nodes[0], destination) : NULL;
    if (refusal) {
        mc_refuse(agent, refusal);
    }
}

static void on_shutdown(mc_agent *agent) {
    (void)agent;
    amp_shut_down(&port_nodes[0]);
    amp_shut_down(&port_nodes[1]);
}

static void on_rebalance(mc_agent *agent) {
    (void)agent;
    amp_rebalance(&port_nodes[0]);
}

static const mc_command commands[] = {
    {"reset", on_reset},
    {"reboot", on_reboot},
    {"link", on_link},
    {"start", on_start},
    {"rx", on_rx},
    {"send", on_send},
    {"burst", burst_handle},
    {"locate", on_locate},
    {"shutdown", on_shutdown},
    {"rebalance", on_rebalance},
    {NULL, NULL},
};

static uint32_t run(mc_agent *agent) {
    (void)agent;
    uint32_t first, second;
    do {
        first = amp_run(&port_nodes[0]);
        second = amp_run(&port_nodes[1]);
    } while (soft_gateway_deliver());
    return first < second ? first : second;
}

static void put(mc_agent *agent, char character) {
    (void)agent;
    board_put(character);
}

static uint32_t board_clock(mc_agent *agent) {
    (void)agent;
    return board_milliseconds();
}

static char request_buffer[2 * MC_REQUEST_SIZE(MAX_RX)]; /* One frame held, and the one that releases it. */
static uint8_t event_buffer[16 * 1024];

static mc_port port = {
    .protocol = "amp",
    .name = board_name,
    .version = "1.0",
    .claims = "caps=routing,rebalancing,temporary-address,gateway,soft-gateway value.links=8"
              TIMER("reply", REPLY_MS)
              TIMER("offer-wait", AMP_OFFER_WAIT_MS)
              TIMER("temporary-wait", AMP_TEMPORARY_WAIT_MS)
              TIMER("hello-interval", AMP_MAX_HELLO_INTERVAL_MS)
              TIMER("goodbye-wait", AMP_GOODBYE_WAIT_MS)
              TIMER("route-timeout", AMP_ROUTE_TIMEOUT_MS)
              TIMER("discovery-wait", AMP_DISCOVERY_WAIT_MS),
    .commands = commands,
    .put = put,
    .run = run,
    .request_buffer = request_buffer,
    .request_size = sizeof request_buffer,
    .event_buffer = event_buffer,
    .event_size = sizeof event_buffer,
};

void firmware_init(bool real_clock) {
    port.clock = real_clock ? board_clock : NULL;
    mc_init(&port_agent, &port);
}

void firmware_input(const void *bytes, size_t length) {
    mc_input(&port_agent, bytes, length);
}

uint32_t firmware_idle(void) {
    return port.clock ? run(&port_agent) : MC_NEVER;
}
