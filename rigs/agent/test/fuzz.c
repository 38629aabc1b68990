/*
 * Feeds mutated requests to agents with buffers of random sizes. The sanitizers watch the memory, and a
 * second, plain parser says which row of the recovery table each line must take.
 * Usage: fuzz SEED LINES
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define LINE_SIZE 1024
#define LINES_PER_AGENT 200
#define TRAILER_LENGTH 10 /* " *" and eight digits */
#define PICK(choices) choices[below(sizeof choices / sizeof *choices)]

typedef struct {
    char text[LINE_SIZE];
    size_t length;
} line;

/* What the host knows of the agent. */
typedef struct {
    bool greeted;
    unsigned last;
    char reply[BENCH_OUTPUT_SIZE];
} model;

enum row { DROPPED, BOOTED, REPEATED, EXECUTED, OUT_OF_SEQUENCE, ROWS };

static uint64_t random_state;

static size_t below(size_t limit) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(random_state >> 33) % limit;
}

static void insert(line *into, size_t at, const char *text, size_t length) {
    if (into->length + length < LINE_SIZE - 2 * TRAILER_LENGTH) {
        memmove(into->text + at + length, into->text + at, into->length - at);
        memcpy(into->text + at, text, length);
        into->length += length;
    }
}

static void mutate(line *l) {
    static const char *const words[] = {" ", "=", ",", "*", " *", ">MC ", ">", "%", " hold=1", " src=", "99999999999"};
    size_t at = below(l->length + 1);
    size_t span = below(l->length - at + 1);
    char byte = (char)below(256);
    const char *word = PICK(words);
    switch (below(4)) {
    case 0:
        insert(l, at, byte == '\n' || byte == '\r' ? "" : &byte, 1);
        break;
    case 1:
        insert(l, at, word, strlen(word));
        break;
    case 2:
        for (size_t count = below(150); count; count--) {
            insert(l, l->length, "e7", 2);
        }
        break;
    default:
        memmove(l->text + at, l->text + at + span, l->length - at - span);
        l->length -= span;
    }
}

static line generate(const model *m) {
    static const char *const requests[] = {
        "hello",
        "poll",
        "reset seed=1",
        "step ms=40",
        "step ms=2147483647",
        "alarm in=25",
        "count of=1,18446744073709551615,,3",
        "decline explain=1",
        "rx link=1 data=0a01",
        "rx link=2 hold=1 data=FF",
        "rx link=0 data= hop=255 sport=1 dport=2 linksec=0 src=fe800000000000000000000000000001"
        " dst=ff020000000000000000000000000001",
    };
    size_t number = below(8) ? m->last + (below(5) != 0) : below(65536);
    line l;
    l.length = (size_t)sprintf(l.text, ">MC %zu %s", number % 65536, m->greeted || below(2) ? PICK(requests) : "hello");
    while (below(5) < 2) {
        mutate(&l);
    }
    sprintf(l.text + l.length, " *%08x", bench_crc(l.text, l.length));
    l.length += TRAILER_LENGTH;
    if (below(4) == 0) {
        memset(l.text + l.length - 8, '-', 8);
    }
    if (below(8) == 0) {
        mutate(&l);
    }
    l.text[l.length] = '\0';
    return l;
}

/* Returns the text after the last marker, or NULL unless it has a verb's place and a good CRC. */
static const char *checked_request(const line *l) {
    const char *start = NULL;
    for (size_t i = 0; i + 4 <= l->length; i++) {
        start = memcmp(l->text + i, ">MC ", 4) == 0 ? l->text + i : start;
    }
    if (!start || l->text + l->length - start < 4 + TRAILER_LENGTH) {
        return NULL;
    }
    const char *trailer = l->text + l->length - TRAILER_LENGTH;
    char expected[TRAILER_LENGTH + 1];
    sprintf(expected, " *%08x", bench_crc(start, (size_t)(trailer - start)));
    if (strcmp(trailer, expected) != 0 && strcmp(trailer, " *--------") != 0) {
        return NULL;
    }
    return memchr(start + 4, ' ', (size_t)(trailer - start - 4)) ? start + 4 : NULL;
}

static bool has_verb(const char *request, const char *verb) {
    const char *at = strchr(request, ' ') + 1;
    return strncmp(at, verb, strlen(verb)) == 0 && at[strlen(verb)] == ' ';
}

static enum row expected_row(const model *m, const char *request, unsigned long *number) {
    size_t digits = request ? strspn(request, "0123456789") : 0;
    if (!digits || request[digits] != ' ' || request[digits + 1] == ' ') {
        return DROPPED;
    }
    *number = strtoul(request, NULL, 10);
    if (*number > 65535) {
        return DROPPED;
    }
    if (!m->greeted) {
        return has_verb(request, "hello") ? EXECUTED : BOOTED;
    }
    return *number == m->last ? REPEATED : *number == (m->last + 1) % 65536 ? EXECUTED : OUT_OF_SEQUENCE;
}

/* Returns whether the reply ends in ok. */
static bool check_whole_reply(const char *reply, unsigned long number) {
    unsigned long got;
    unsigned index;
    unsigned events = 0;
    for (; strchr(reply, '|'); reply = strchr(reply, '|') + 1) {
        CHECK(sscanf(reply, "%lu %*s i=%u t=", &got, &index) == 2 && got == number && index == events++);
    }
    char verb[4];
    CHECK(sscanf(reply, "%lu %3s t=%*u n=%u", &got, verb, &index) == 3 && got == number && index == events);
    CHECK(strcmp(verb, "ok") == 0 || strstr(reply, " code="));
    return strcmp(verb, "ok") == 0;
}

static enum row try_line(bench *b, model *m) {
    line l = generate(m);
    unsigned work = b->handled + b->runs;
    CHECK(!*bench_input(b, l.text, l.length));
    bench_input(b, below(2) ? "\r" : "\n", 1);
    const char *reply = bench_reply(b);

    const char *request = checked_request(&l);
    unsigned long number = 0;
    enum row row = expected_row(m, request, &number);
    if (row == EXECUTED) {
        bool ok = check_whole_reply(reply, number);
        m->greeted = !(ok && has_verb(request, "reset"));
        m->last = (unsigned)number;
        strcpy(m->reply, reply);
        return row;
    }
    char notice[64] = "";
    if (row == BOOTED) {
        sprintf(notice, "%lu booted", number);
    } else if (row == OUT_OF_SEQUENCE) {
        sprintf(notice, "%lu sequence next=%u", number, (m->last + 1) % 65536);
    }
    if (strcmp(reply, row == REPEATED ? m->reply : notice) != 0) {
        bench_fail(__FILE__, __LINE__, row == REPEATED ? m->reply : notice, reply);
    }
    CHECK(b->handled + b->runs == work);
    return row;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: fuzz SEED LINES\n");
        return 2;
    }
    random_state = strtoull(argv[1], NULL, 10);
    unsigned long lines = strtoul(argv[2], NULL, 10);
    unsigned long rows[ROWS] = {0};
    static model m;
    for (unsigned long done = 0; done < lines;) {
        bench *b = bench_open(MC_MIN_REQUEST_SIZE + below(400), 1 + below(400), below(4) == 0);
        m.greeted = false;
        m.last = 65535 - (unsigned)below(LINES_PER_AGENT);
        for (int i = 0; i < LINES_PER_AGENT && done < lines; i++, done++) {
            b->real_time += (uint32_t)below(3);
            if (below(10) == 0) {
                mc_transmit(&b->agent, 0, "unasked", below(8), NULL);
            }
            rows[try_line(b, &m)]++;
        }
        bench_close(b);
    }
    printf("%lu lines: %lu dropped, %lu booted, %lu repeated, %lu executed, %lu out of sequence\n", lines,
           rows[DROPPED], rows[BOOTED], rows[REPEATED], rows[EXECUTED], rows[OUT_OF_SEQUENCE]);
    return 0;
}
