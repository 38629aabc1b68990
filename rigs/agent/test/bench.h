/* A host and a toy stack around one agent, for the unit tests and the fuzzer. */
#ifndef BENCH_H
#define BENCH_H

#include "meshcert_agent.h"

#define BENCH_OUTPUT_SIZE 65536

#define CHECK(condition) ((condition) ? (void)0 : bench_fail(__FILE__, __LINE__, #condition, ""))

typedef struct {
    mc_agent agent;
    mc_port port;
    char output[BENCH_OUTPUT_SIZE]; /* All that the agent sent for the last input. */
    size_t output_length;
    uint32_t real_time;
    bool alarm_set;
    uint32_t alarm_time;
    unsigned handled; /* Calls of any handler. */
    unsigned runs;
    unsigned restarts;
    size_t output_at_restart;
} bench;

/* The buffers are on the heap and of exactly these sizes, so that the sanitizer sees any overrun. */
bench *bench_open(size_t request_size, size_t event_size, bool real_clock);
void bench_close(bench *b);

uint32_t bench_crc(const char *text, size_t length);

/* Returns the agent's output, as it is. */
const char *bench_input(bench *b, const char *bytes, size_t length);

/* Adds the marker and the CRC to a request. Returns the reply's lines without theirs, joined by "|". */
const char *bench_ask(bench *b, const char *request);

/* Checks each line's marker, characters and CRC, and strips the output as bench_ask does. */
const char *bench_reply(const bench *b);

void bench_fail(const char *file, int line, const char *expected, const char *got);

#endif
