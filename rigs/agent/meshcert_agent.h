/*
 * The meshcert agent: lets the host stand in for a protocol stack's link layer and application.
 * C99, with no heap, operating system or C library. See docs/port-the-agent.md.
 *
 * Nothing here locks: call every function from one thread, and none from an interrupt.
 */
#ifndef MESHCERT_AGENT_H
#define MESHCERT_AGENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What mc_port.run returns when no timer is set. */
#define MC_NEVER UINT32_MAX

/* The smallest request buffer that mc_init takes. */
#define MC_MIN_REQUEST_SIZE 64

/* A request buffer that holds an rx of this many bytes, IPv6 fields included. */
#define MC_REQUEST_SIZE(frame_bytes) (2 * (frame_bytes) + 192)

typedef struct mc_agent mc_agent;

/* ---- The port: what the firmware gives the agent ---- */

/* Handles one verb: reset, reboot, link, start, rx or an action. The reply is ok unless it refuses. */
typedef struct {
    const char *verb;
    void (*handle)(mc_agent *agent);
} mc_command;

/* Fill it by member name. Later versions only add members at the end, for which zero means absent. */
typedef struct {
    const char *protocol; /* "amp", "mle" or "umesh" */
    const char *name;     /* The firmware's identity, as any text. */
    const char *version;
    const char *claims; /* Optional. More greeting fields, sent as they are: "caps=a,b timer.x=500". */

    /* Ends with a NULL verb. The greeting's controls are derived from it. */
    const mc_command *commands;

    /* Sends one character to the host. It may block or buffer, but must not drop. */
    void (*put)(mc_agent *agent, char character);

    /*
     * Runs the stack until it is idle, timers due at mc_now included, and returns the milliseconds
     * until it must run again, or MC_NEVER. Too early does no harm, and 0 counts as 1. It is called
     * after each request, also before start. Optional with a real clock, which ignores the result.
     */
    uint32_t (*run)(mc_agent *agent);

    /* A real clock, in milliseconds. Leave it NULL for a stepped clock, which the agent keeps. */
    uint32_t (*clock)(mc_agent *agent);

    /* Optional. Called after the last put of the ok for reset or reboot. It need not return. */
    void (*restart)(mc_agent *agent);

    char *request_buffer; /* See MC_REQUEST_SIZE. Held frames wait here too. */
    size_t request_size;
    uint8_t *event_buffer; /* An event takes its byte fields' lengths plus the text of the rest. */
    size_t event_size;

    void *context; /* The firmware's own; see mc_context. */

    /* For MLE: rx and tx carry whole 802.15.4 frames without their FCS, and no envelope. */
    bool whole_frames;
} mc_port;

/* Keeps the port, which must outlive the agent. False if a required member is missing or too small. */
bool mc_init(mc_agent *agent, const mc_port *port);

/* Takes bytes from the host, in pieces of any size. Handlers run and replies go out from here. */
void mc_input(mc_agent *agent, const void *bytes, size_t length);

/* The time in milliseconds, modulo 2^32. With a stepped clock, the stack must use no other. */
uint32_t mc_now(mc_agent *agent);

void *mc_context(const mc_agent *agent);

/* ---- Reading a request, in a handler ---- */

/* A field's value or a part of it, without a final NUL. It is valid until the handler returns. */
typedef struct {
    const char *text; /* NULL if the field is absent. */
    size_t length;
    const char *name;
    mc_agent *agent;
} mc_value;

/* The name must be a constant, because a refusal quotes it. */
mc_value mc_field(mc_agent *agent, const char *name);

bool mc_has(mc_agent *agent, const char *name);

bool mc_equals(mc_value value, const char *text);

/* Removes and returns the list's first item. The list is used up when its length is 0. */
mc_value mc_take(mc_value *list, char separator);

/* On an absent or malformed value these three return 0 and refuse the request, naming the field. */
uint64_t mc_number(mc_value value, uint64_t max);
bool mc_flag(mc_value value);
/* Returns the length. Over max the answer is too-long, since the limit is the port's, not the stack's. */
size_t mc_bytes(mc_value value, uint8_t *bytes, size_t min, size_t max);

/* What IPv6, UDP and the link layer say about a frame, for protocols that run over them. */
typedef struct {
    uint8_t source[16];
    uint8_t destination[16];
    uint16_t source_port;
    uint16_t destination_port;
    uint8_t hop_limit;
    bool link_secured;
} mc_envelope;

void mc_read_envelope(mc_agent *agent, mc_envelope *envelope);

/* True until the request is refused. Read every field, check this once, and then act. */
bool mc_ok(const mc_agent *agent);

/* The first refusal counts. The reason is NULL or a constant, because the reply may be repeated. */
void mc_refuse(mc_agent *agent, const char *why);

/* Says that the firmware lacks an option of this request, so that the scenario is not run. */
void mc_unsupported(mc_agent *agent);

/* ---- Queueing events, at any time. One that does not fit is reported to the host as lost. ---- */

/* A frame for the link layer. The envelope is NULL unless the frame is a UDP payload. */
void mc_transmit(mc_agent *agent, unsigned link, const void *frame, size_t length, const mc_envelope *envelope);

/*
 * Any other event: begin, add its fields, and end, with no other event or input in between.
 * A NULL name adds an item to the previous field, which makes that a list.
 */
void mc_event_begin(mc_agent *agent, const char *verb);
void mc_event_number(mc_agent *agent, const char *name, uint64_t number);
void mc_event_bytes(mc_agent *agent, const char *name, const void *bytes, size_t length);
void mc_event_text(mc_agent *agent, const char *name, const char *text);
void mc_event_end(mc_agent *agent);

/* ---- Private: here only so that the firmware can allocate it ---- */

struct mc_agent {
    const mc_port *port;
    uint32_t stepped_time;
    bool greeted;
    struct {
        bool open;
        uint32_t recent; /* The last four characters. */
        uint32_t crc;
        uint32_t crc_before_word;
        char word[9];
        uint8_t word_length;
        size_t length; /* Since the marker, stored or not. */
        size_t held;   /* The held requests, which come first in the buffer. */
    } line;
    mc_value fields;
    struct {
        size_t used;
        size_t event_start;
        bool overflowed;
        uint32_t count; /* These two count since the kept reply. */
        uint32_t lost;
    } queue;
    struct {
        uint16_t number;
        bool greets;
        size_t size; /* Its events come first in the queue. */
        uint32_t time;
        uint32_t lost;
        const char *error;
        const char *why;
        const char *bad_field;
    } reply;
    uint32_t output_crc;
};

#ifdef __cplusplus
}
#endif

#endif
