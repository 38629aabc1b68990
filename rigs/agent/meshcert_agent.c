/* The device's side of docs/agent-protocol.md, version 1. */
#include "meshcert_agent.h"

#define MARKER 0x3e4d4320UL /* ">MC " */
#define CRC_START 0xffffffffUL
#define CRC_WORD_LENGTH 9 /* "*" and eight digits */
#define MAX_STEP 0x7fffffffUL

/* A queued event is text, but byte fields stay binary behind this tag and a length, to halve the RAM. */
#define BYTES_TAG 1
#define MAX_BYTES 0xffffU

/* Where text goes: to the host or to the event queue. */
typedef void sink(mc_agent *agent, char character);

static uint32_t crc_add(uint32_t crc, char character) {
    crc ^= (uint8_t)character;
    for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) ? 0xedb88320UL : 0);
    }
    return crc;
}

/* ---- Writing text ---- */

static void write_raw(mc_agent *agent, sink *to, const char *text) {
    while (*text) {
        to(agent, *text++);
    }
}

static void write_hex(mc_agent *agent, sink *to, uint8_t byte) {
    static const char digits[] = "0123456789abcdef";
    to(agent, digits[byte >> 4]);
    to(agent, digits[byte & 15]);
}

static void write_escaped(mc_agent *agent, sink *to, const char *text) {
    for (; *text; text++) {
        uint8_t byte = (uint8_t)*text;
        if (byte <= ' ' || byte > '~' || byte == '%' || byte == '*' || byte == '<' || byte == '>') {
            to(agent, '%');
            write_hex(agent, to, byte);
        } else {
            to(agent, *text);
        }
    }
}

/* Divides by ten in 16-bit pieces, because 64-bit division would link in a large library routine. */
static void write_decimal(mc_agent *agent, sink *to, uint64_t number) {
    char digits[20];
    size_t count = 0;
    do {
        uint32_t rest = 0;
        for (int piece = 0; piece < 4; piece++) {
            rest = rest << 16 | (uint32_t)(number >> 48);
            number = number << 16 | rest / 10;
            rest %= 10;
        }
        digits[count++] = (char)('0' + rest);
    } while (number);
    while (count) {
        to(agent, digits[--count]);
    }
}

static void write_name(mc_agent *agent, sink *to, const char *name) {
    if (!name) {
        to(agent, ',');
        return;
    }
    to(agent, ' ');
    write_raw(agent, to, name);
    to(agent, '=');
}

static void write_number_field(mc_agent *agent, sink *to, const char *name, uint64_t number) {
    write_name(agent, to, name);
    write_decimal(agent, to, number);
}

static void write_text_field(mc_agent *agent, sink *to, const char *name, const char *text) {
    write_name(agent, to, name);
    write_escaped(agent, to, text);
}

/* ---- The event queue ---- */

static void to_queue(mc_agent *agent, char character) {
    if (agent->queue.used < agent->port->event_size) {
        agent->port->event_buffer[agent->queue.used++] = (uint8_t)character;
    } else {
        agent->queue.overflowed = true;
    }
}

void mc_event_begin(mc_agent *agent, const char *verb) {
    agent->queue.event_start = agent->queue.used;
    agent->queue.overflowed = false;
    write_raw(agent, to_queue, verb);
    mc_event_number(agent, "t", mc_now(agent));
}

void mc_event_number(mc_agent *agent, const char *name, uint64_t number) {
    write_number_field(agent, to_queue, name, number);
}

void mc_event_text(mc_agent *agent, const char *name, const char *text) {
    write_text_field(agent, to_queue, name, text);
}

void mc_event_bytes(mc_agent *agent, const char *name, const void *bytes, size_t length) {
    if (length >= MAX_BYTES) {
        agent->queue.overflowed = true;
        return;
    }
    write_name(agent, to_queue, name);
    to_queue(agent, BYTES_TAG);
    to_queue(agent, (char)(length >> 8));
    to_queue(agent, (char)length);
    for (size_t i = 0; i < length; i++) {
        to_queue(agent, ((const char *)bytes)[i]);
    }
}

void mc_event_end(mc_agent *agent) {
    to_queue(agent, '\n');
    if (agent->queue.overflowed) {
        agent->queue.used = agent->queue.event_start;
        agent->queue.lost++;
    } else {
        agent->queue.count++;
    }
}

void mc_transmit(mc_agent *agent, unsigned link, const void *frame, size_t length, const mc_envelope *envelope) {
    mc_event_begin(agent, "tx");
    mc_event_number(agent, "link", link);
    mc_event_bytes(agent, "data", frame, length);
    if (envelope) {
        mc_event_bytes(agent, "src", envelope->source, sizeof envelope->source);
        mc_event_bytes(agent, "dst", envelope->destination, sizeof envelope->destination);
        mc_event_number(agent, "hop", envelope->hop_limit);
        mc_event_number(agent, "sport", envelope->source_port);
        mc_event_number(agent, "dport", envelope->destination_port);
        mc_event_number(agent, "linksec", envelope->link_secured);
    }
    mc_event_end(agent);
}

static void clear_new_event_counts(mc_agent *agent) {
    agent->queue.count = 0;
    agent->queue.lost = 0;
}

static void forget_reply(mc_agent *agent) {
    uint8_t *queue = agent->port->event_buffer;
    agent->queue.used -= agent->reply.size;
    for (size_t i = 0; i < agent->queue.used; i++) {
        queue[i] = queue[agent->reply.size + i];
    }
    agent->reply.size = 0;
    agent->reply.error = NULL;
}

static void keep_reply(mc_agent *agent) {
    agent->reply.size = agent->queue.used;
    agent->reply.lost = agent->queue.lost;
    clear_new_event_counts(agent);
}

/* ---- Refusals ---- */

static void fail(mc_agent *agent, const char *error, const char *why, const char *bad_field) {
    /* Outside a handler there is no request to fail, and the kept reply must not change. */
    if (agent->fields.text && mc_ok(agent)) {
        agent->reply.error = error;
        agent->reply.why = why;
        agent->reply.bad_field = bad_field;
    }
}

static void fail_too_long(mc_agent *agent) {
    fail(agent, "too-long", NULL, NULL);
}

static void refuse_value(const mc_value *value) {
    fail(value->agent, "refused", value->text ? "bad field " : "missing field ", value->name);
}

void mc_refuse(mc_agent *agent, const char *why) {
    fail(agent, "refused", why, NULL);
}

void mc_unsupported(mc_agent *agent) {
    fail(agent, "unsupported", NULL, NULL);
}

bool mc_ok(const mc_agent *agent) {
    return !agent->reply.error;
}

/* ---- Reading fields ---- */

static int hex_digit(char character) {
    if (character >= '0' && character <= '9') {
        return character - '0';
    }
    int letter = character | 0x20;
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

static bool parse_decimal(const mc_value *value, uint64_t max, uint64_t *number) {
    *number = 0;
    for (size_t i = 0; i < value->length; i++) {
        unsigned digit = (unsigned)(value->text[i] - '0');
        if (digit > 9 || *number > UINT64_MAX / 10 || *number * 10 > UINT64_MAX - digit) {
            return false;
        }
        *number = *number * 10 + digit;
    }
    return value->length > 0 && *number <= max;
}

static bool same_text(const char *text, size_t length, const char *constant) {
    size_t i = 0;
    while (i < length && constant[i] && text[i] == constant[i]) {
        i++;
    }
    return i == length && !constant[i];
}

static bool is(const mc_value *value, const char *text) {
    return value->text && same_text(value->text, value->length, text);
}

bool mc_equals(mc_value value, const char *text) {
    return is(&value, text);
}

mc_value mc_take(mc_value *list, char separator) {
    mc_value item = *list;
    item.length = 0;
    while (list->length) {
        list->length--;
        if (*list->text++ == separator) {
            break;
        }
        item.length++;
    }
    return item;
}

mc_value mc_field(mc_agent *agent, const char *name) {
    mc_value rest = agent->fields;
    rest.name = name;
    while (rest.length) {
        mc_value value = mc_take(&rest, ' ');
        mc_value found = mc_take(&value, '=');
        if (is(&found, name)) {
            return value;
        }
    }
    rest.text = NULL;
    return rest;
}

bool mc_has(mc_agent *agent, const char *name) {
    return mc_field(agent, name).text != NULL;
}

uint64_t mc_number(mc_value value, uint64_t max) {
    uint64_t number;
    if (parse_decimal(&value, max, &number)) {
        return number;
    }
    refuse_value(&value);
    return 0;
}

bool mc_flag(mc_value value) {
    return mc_number(value, 1) != 0;
}

size_t mc_bytes(mc_value value, uint8_t *bytes, size_t min, size_t max) {
    size_t length = value.length / 2;
    bool good = value.text && value.length % 2 == 0 && length >= min;
    if (good && length > max) {
        fail_too_long(value.agent);
        return 0;
    }
    for (size_t i = 0; good && i < length; i++) {
        int high = hex_digit(value.text[2 * i]);
        int low = hex_digit(value.text[2 * i + 1]);
        good = high >= 0 && low >= 0;
        bytes[i] = (uint8_t)(high * 16 + low);
    }
    if (good) {
        return length;
    }
    refuse_value(&value);
    return 0;
}

static uint32_t read_number(mc_agent *agent, const char *name, uint32_t max) {
    return (uint32_t)mc_number(mc_field(agent, name), max);
}

void mc_read_envelope(mc_agent *agent, mc_envelope *envelope) {
    const size_t size = sizeof envelope->source;
    mc_bytes(mc_field(agent, "src"), envelope->source, size, size);
    mc_bytes(mc_field(agent, "dst"), envelope->destination, size, size);
    envelope->hop_limit = (uint8_t)read_number(agent, "hop", UINT8_MAX);
    envelope->source_port = (uint16_t)read_number(agent, "sport", UINT16_MAX);
    envelope->destination_port = (uint16_t)read_number(agent, "dport", UINT16_MAX);
    envelope->link_secured = read_number(agent, "linksec", 1) != 0;
}

/* ---- Sending replies ---- */

static void to_host(mc_agent *agent, char character) {
    agent->output_crc = crc_add(agent->output_crc, character);
    agent->port->put(agent, character);
}

static void begin_line(mc_agent *agent, uint16_t number, const char *verb) {
    agent->output_crc = CRC_START;
    write_raw(agent, to_host, "<MC ");
    write_decimal(agent, to_host, number);
    to_host(agent, ' ');
    write_raw(agent, to_host, verb);
}

static void end_line(mc_agent *agent) {
    uint32_t crc = ~agent->output_crc;
    write_raw(agent, to_host, " *");
    for (int shift = 24; shift >= 0; shift -= 8) {
        write_hex(agent, to_host, (uint8_t)(crc >> shift));
    }
    to_host(agent, '\n');
}

/* Returns where the next event starts. */
static const uint8_t *send_event(mc_agent *agent, const uint8_t *at, uint32_t index) {
    begin_line(agent, agent->reply.number, "");
    while (*at != ' ') {
        to_host(agent, (char)*at++);
    }
    write_number_field(agent, to_host, "i", index);
    while (*at != '\n') {
        if (*at == BYTES_TAG) {
            size_t length = (size_t)at[1] << 8 | at[2];
            for (at += 3; length; length--) {
                write_hex(agent, to_host, *at++);
            }
        } else {
            to_host(agent, (char)*at++);
        }
    }
    end_line(agent);
    return at + 1;
}

static bool is_mandatory(const char *verb) {
    size_t length = 0;
    while (verb[length]) {
        length++;
    }
    return same_text(verb, length, "reset") || same_text(verb, length, "link") ||
           same_text(verb, length, "start") || same_text(verb, length, "rx");
}

static void send_greeting(mc_agent *agent) {
    const mc_port *port = agent->port;
    write_raw(agent, to_host, " agent=1");
    write_text_field(agent, to_host, "protocol", port->protocol);
    write_text_field(agent, to_host, "name", port->name);
    write_text_field(agent, to_host, "version", port->version);
    write_text_field(agent, to_host, "clock", port->clock ? "real" : "stepped");
    if (port->whole_frames) {
        write_raw(agent, to_host, " frames=802.15.4");
    }
    write_raw(agent, to_host, " controls=batch");
    for (const mc_command *command = port->commands; command->verb; command++) {
        if (!is_mandatory(command->verb)) {
            to_host(agent, ',');
            write_raw(agent, to_host, command->verb);
        }
    }
    if (port->claims && *port->claims) {
        to_host(agent, ' ');
        write_raw(agent, to_host, port->claims);
    }
}

static void send_error(mc_agent *agent) {
    write_text_field(agent, to_host, "code", agent->reply.error);
    if (agent->reply.why) {
        write_text_field(agent, to_host, "why", agent->reply.why);
    }
    if (agent->reply.bad_field) {
        write_escaped(agent, to_host, agent->reply.bad_field);
    }
}

static void send_reply(mc_agent *agent) {
    const uint8_t *queue = agent->port->event_buffer;
    uint32_t count = 0;
    for (const uint8_t *at = queue; at < queue + agent->reply.size; count++) {
        at = send_event(agent, at, count);
    }
    begin_line(agent, agent->reply.number, mc_ok(agent) ? "ok" : "err");
    write_number_field(agent, to_host, "t", agent->reply.time);
    write_number_field(agent, to_host, "n", count);
    if (agent->reply.lost) {
        write_number_field(agent, to_host, "lost", agent->reply.lost);
    }
    if (!mc_ok(agent)) {
        send_error(agent);
    } else if (agent->reply.greets) {
        send_greeting(agent);
    }
    end_line(agent);
}

/* ---- Executing requests ---- */

uint32_t mc_now(mc_agent *agent) {
    return agent->port->clock ? agent->port->clock(agent) : agent->stepped_time;
}

void *mc_context(const mc_agent *agent) {
    return agent->port->context;
}

/* The stack runs outside any request, so it can neither read fields nor refuse. */
static uint32_t run_stack(mc_agent *agent) {
    agent->fields.text = NULL;
    agent->fields.length = 0;
    return agent->port->run ? agent->port->run(agent) : MC_NEVER;
}

static void step(mc_agent *agent) {
    if (agent->port->clock) {
        mc_unsupported(agent);
        return;
    }
    uint32_t left = read_number(agent, "ms", MAX_STEP);
    uint32_t wait = run_stack(agent);
    while (left && !agent->queue.count && !agent->queue.lost) {
        uint32_t stride = wait == 0 ? 1 : wait < left ? wait : left;
        agent->stepped_time += stride;
        left -= stride;
        wait = run_stack(agent);
    }
    agent->reply.time = agent->stepped_time;
}

static void call_handler(mc_agent *agent, const mc_value *verb) {
    for (const mc_command *command = agent->port->commands; command->verb; command++) {
        if (is(verb, command->verb)) {
            command->handle(agent);
            return;
        }
    }
    mc_unsupported(agent);
}

/* Leaves the request where it is in the buffer, with room behind it for at least a reset. */
static void hold(mc_agent *agent) {
    const mc_port *port = agent->port;
    size_t end = (size_t)(agent->fields.text - port->request_buffer) + agent->fields.length;
    if (port->request_size - end <= MC_MIN_REQUEST_SIZE) {
        fail_too_long(agent);
        return;
    }
    port->request_buffer[end] = '\n';
    agent->line.held = end + 1;
}

/* Hands over the held frames and then this one, with no run of the stack in between. */
static void release(mc_agent *agent, const mc_value *verb) {
    mc_value last = agent->fields;
    mc_value held = last;
    held.text = agent->port->request_buffer;
    held.length = agent->line.held;
    agent->line.held = 0;
    while (held.length) {
        agent->fields = mc_take(&held, '\n');
        call_handler(agent, verb);
    }
    agent->fields = last;
    call_handler(agent, verb);
}

static void receive(mc_agent *agent, const mc_value *verb) {
    bool holds = mc_has(agent, "hold") && read_number(agent, "hold", 1);
    if (holds) {
        hold(agent);
    } else if (mc_ok(agent)) {
        release(agent, verb);
    }
}

static void execute(mc_agent *agent, const mc_value *verb, bool whole) {
    if (agent->reply.greets) {
        return;
    }
    if (!whole) {
        fail_too_long(agent);
    } else if (is(verb, "step")) {
        step(agent);
    } else if (is(verb, "rx")) {
        receive(agent, verb);
    } else if (!is(verb, "poll")) {
        call_handler(agent, verb);
    }
}

static void forget_everything(mc_agent *agent) {
    agent->greeted = false;
    agent->line.held = 0;
    agent->queue.used = 0;
    clear_new_event_counts(agent);
}

static void answer_new_request(mc_agent *agent, uint16_t number, const mc_value *verb, bool whole) {
    forget_reply(agent);
    agent->greeted = true;
    agent->reply.number = number;
    agent->reply.greets = is(verb, "hello");
    agent->reply.time = mc_now(agent);
    execute(agent, verb, whole);

    bool restarts = mc_ok(agent) && (is(verb, "reset") || is(verb, "reboot"));
    if (restarts) {
        forget_everything(agent);
    } else if (!agent->line.held) {
        run_stack(agent);
    }
    keep_reply(agent);
    send_reply(agent);
    if (restarts && agent->port->restart) {
        agent->port->restart(agent);
    }
}

/* The recovery table of the protocol. */
static void answer(mc_agent *agent, uint16_t number, const mc_value *verb, bool whole) {
    uint16_t next = (uint16_t)(agent->reply.number + 1);
    if (agent->greeted ? number == next : is(verb, "hello")) {
        answer_new_request(agent, number, verb, whole);
    } else if (!agent->greeted) {
        begin_line(agent, number, "booted");
        end_line(agent);
    } else if (number == agent->reply.number) {
        send_reply(agent);
    } else {
        begin_line(agent, number, "sequence");
        write_number_field(agent, to_host, "next", next);
        end_line(agent);
    }
}

/* ---- Receiving lines. The CRC is taken on the fly, so even one that is too long gets an answer. ---- */

static bool crc_is_good(const mc_agent *agent) {
    const char *word = agent->line.word;
    if (agent->line.word_length != CRC_WORD_LENGTH || agent->line.length <= CRC_WORD_LENGTH || word[0] != '*') {
        return false;
    }
    uint32_t crc = ~agent->line.crc_before_word;
    int i = CRC_WORD_LENGTH - 1;
    for (; i > 0 && hex_digit(word[i]) == (int)(crc & 15); i--) {
        crc >>= 4;
    }
    return i == 0 || same_text(word, CRC_WORD_LENGTH, "*--------");
}

static void take_line(mc_agent *agent) {
    size_t room = agent->port->request_size - agent->line.held;
    size_t length = agent->line.length - CRC_WORD_LENGTH - 1;
    bool whole = length <= room;
    agent->fields.text = agent->port->request_buffer + agent->line.held;
    agent->fields.length = whole ? length : room;

    mc_value digits = mc_take(&agent->fields, ' ');
    mc_value verb = mc_take(&agent->fields, ' ');
    uint64_t number;
    if (parse_decimal(&digits, UINT16_MAX, &number) && verb.length) {
        answer(agent, (uint16_t)number, &verb, whole);
    }
    agent->fields.text = NULL;
    agent->fields.length = 0;
}

static void open_line(mc_agent *agent) {
    agent->line.open = true;
    agent->line.length = 0;
    agent->line.word_length = 0;
    agent->line.crc = CRC_START;
    for (const char *marker = ">MC "; *marker; marker++) {
        agent->line.crc = crc_add(agent->line.crc, *marker);
    }
}

static void add_to_line(mc_agent *agent, char character) {
    if (agent->line.length < agent->port->request_size - agent->line.held) {
        agent->port->request_buffer[agent->line.held + agent->line.length] = character;
    }
    if (agent->line.length < SIZE_MAX) {
        agent->line.length++;
    }
    if (character == ' ') {
        agent->line.crc_before_word = agent->line.crc;
        agent->line.word_length = 0;
    } else if (agent->line.word_length < CRC_WORD_LENGTH) {
        agent->line.word[agent->line.word_length++] = character;
    } else {
        agent->line.word_length = CRC_WORD_LENGTH + 1;
    }
    agent->line.crc = crc_add(agent->line.crc, character);
}

void mc_input(mc_agent *agent, const void *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        char character = ((const char *)bytes)[i];
        agent->line.recent = agent->line.recent << 8 | (uint8_t)character;
        if (agent->line.recent == MARKER) {
            open_line(agent);
        } else if (agent->line.open && (character == '\n' || character == '\r')) { /* A terminal sends CR alone. */
            agent->line.open = false;
            if (crc_is_good(agent)) {
                take_line(agent);
            }
        } else if (agent->line.open) {
            add_to_line(agent, character);
        }
    }
}

bool mc_init(mc_agent *agent, const mc_port *port) {
    *agent = (mc_agent){.port = port, .fields.agent = agent};
    return port->protocol && port->name && port->version && port->commands && port->put &&
           (port->run || port->clock) && port->request_buffer && port->request_size >= MC_MIN_REQUEST_SIZE &&
           port->event_buffer;
}
