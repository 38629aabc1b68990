#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FRAME 64

static bench *handling(mc_agent *agent) {
    bench *b = mc_context(agent);
    b->handled++;
    return b;
}

static void on_reset(mc_agent *agent) {
    handling(agent)->alarm_set = false;
    mc_transmit(agent, 0, "", 0, NULL); /* A last word from the stack, which the agent must drop. */
}

/* Echoes the frame. */
static void on_rx(mc_agent *agent) {
    handling(agent);
    uint8_t frame[MAX_FRAME];
    mc_envelope envelope;
    bool over_ipv6 = mc_has(agent, "src");
    unsigned link = (unsigned)mc_number(mc_field(agent, "link"), 3);
    size_t length = mc_bytes(mc_field(agent, "data"), frame, 0, sizeof frame);
    if (over_ipv6) {
        mc_read_envelope(agent, &envelope);
    }
    if (mc_ok(agent)) {
        mc_transmit(agent, link, frame, length, over_ipv6 ? &envelope : NULL);
    }
}

static void on_alarm(mc_agent *agent) {
    bench *b = handling(agent);
    b->alarm_time = mc_now(agent) + (uint32_t)mc_number(mc_field(agent, "in"), INT32_MAX);
    b->alarm_set = mc_ok(agent);
}

/* Reports each number in a list. */
static void on_count(mc_agent *agent) {
    handling(agent);
    mc_value list = mc_field(agent, "of");
    while (list.length) {
        uint64_t number = mc_number(mc_take(&list, ','), UINT64_MAX);
        if (mc_ok(agent)) {
            mc_event_begin(agent, "item");
            mc_event_number(agent, "value", number);
            mc_event_end(agent);
        }
    }
}

static void on_decline(mc_agent *agent) {
    handling(agent);
    if (mc_equals(mc_field(agent, "as"), "unsupported")) {
        mc_unsupported(agent);
    }
    mc_refuse(agent, mc_flag(mc_field(agent, "explain")) ? "100% <busy>" : NULL);
}

static const mc_command commands[] = {
    {"reset", on_reset}, {"reboot", on_reset},    {"rx", on_rx}, {"alarm", on_alarm},
    {"count", on_count}, {"decline", on_decline}, {NULL, NULL},
};

static uint32_t run(mc_agent *agent) {
    bench *b = mc_context(agent);
    b->runs++;
    if (b->alarm_set && b->alarm_time == mc_now(agent)) {
        b->alarm_set = false;
        mc_event_begin(agent, "ring");
        mc_event_end(agent);
    }
    return b->alarm_set ? b->alarm_time - mc_now(agent) : MC_NEVER;
}

static void put(mc_agent *agent, char character) {
    bench *b = mc_context(agent);
    CHECK(b->output_length + 1 < sizeof b->output);
    b->output[b->output_length++] = character;
}

static uint32_t real_time(mc_agent *agent) {
    return ((bench *)mc_context(agent))->real_time;
}

static void restart(mc_agent *agent) {
    bench *b = mc_context(agent);
    b->restarts++;
    b->output_at_restart = b->output_length;
}

bench *bench_open(size_t request_size, size_t event_size, bool real_clock) {
    bench *b = calloc(1, sizeof *b);
    CHECK(b);
    b->port = (mc_port){
        .protocol = "amp",
        .name = "toy node",
        .version = "1",
        .claims = "caps=routing",
        .commands = commands,
        .put = put,
        .run = run,
        .clock = real_clock ? real_time : NULL,
        .restart = restart,
        .request_buffer = malloc(request_size),
        .request_size = request_size,
        .event_buffer = malloc(event_size),
        .event_size = event_size,
        .context = b,
    };
    CHECK(mc_init(&b->agent, &b->port));
    return b;
}

void bench_close(bench *b) {
    free(b->port.request_buffer);
    free(b->port.event_buffer);
    free(b);
}

/* The unit tests pin this to the protocol page's examples. */
uint32_t bench_crc(const char *text, size_t length) {
    static uint32_t table[256];
    for (uint32_t byte = 0; !table[255]; byte++) {
        uint32_t entry = byte;
        for (int bit = 0; bit < 8; bit++) {
            entry = entry % 2 ? entry / 2 ^ 0xedb88320U : entry / 2;
        }
        table[byte] = entry;
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < length; i++) {
        crc = table[(crc ^ (uint8_t)text[i]) & 0xff] ^ crc >> 8;
    }
    return ~crc;
}

const char *bench_input(bench *b, const char *bytes, size_t length) {
    b->output_length = 0;
    mc_input(&b->agent, bytes, length);
    b->output[b->output_length] = '\0';
    return b->output;
}

const char *bench_ask(bench *b, const char *request) {
    char line[1024];
    size_t length = (size_t)sprintf(line, ">MC %s", request);
    length += (size_t)sprintf(line + length, " *%08x\n", bench_crc(line, length));
    bench_input(b, line, length);
    return bench_reply(b);
}

const char *bench_reply(const bench *b) {
    static char reply[BENCH_OUTPUT_SIZE];
    size_t length = 0;
    for (const char *line = b->output; line < b->output + b->output_length;) {
        CHECK(strncmp(line, "<MC ", 4) == 0);
        if (length) {
            reply[length++] = '|';
        }
        const char *at = line + 4;
        for (; strncmp(at, " *", 2) != 0; at++) {
            CHECK(*at >= ' ' && *at <= '~' && !strchr("<>*", *at));
            reply[length++] = *at;
        }
        char end[12];
        sprintf(end, " *%08x\n", bench_crc(line, (size_t)(at - line)));
        CHECK(strncmp(at, end, strlen(end)) == 0);
        line = at + strlen(end);
    }
    reply[length] = '\0';
    return reply;
}

void bench_fail(const char *file, int line, const char *expected, const char *got) {
    fprintf(stderr, "%s:%d:\n  expected %s\n", file, line, expected);
    if (*got) {
        fprintf(stderr, "  got      %s\n", got);
    }
    abort();
}
