/* The agent against the rules of docs/agent-protocol.md. Each test starts with request 6, a hello, answered. */
#include <stdio.h>
#include <string.h>

#include "bench.h"

#define REQUEST_SIZE 256
#define EVENT_SIZE 256
#define GREETING(clock)                                                                                                \
    "agent=1 protocol=amp name=toy%20node version=1 clock=" clock " controls=batch,reboot,alarm,count,decline "        \
    "caps=routing"
#define BYTES_16 "000102030405060708090a0b0c0d0e0f"
#define BYTES_64 BYTES_16 BYTES_16 BYTES_16 BYTES_16

#define ASK(request, reply) same(__LINE__, reply, bench_ask(b, request))
#define TYPE(bytes, reply) same(__LINE__, reply, (bench_input(b, bytes, sizeof bytes - 1), bench_reply(b)))

static bench *b;

static void same(int line, const char *expected, const char *got) {
    if (strcmp(expected, got) != 0) {
        bench_fail(__FILE__, line, expected, *got ? got : "nothing");
    }
}

static void power_on(bool real_clock) {
    bench_close(b);
    b = bench_open(REQUEST_SIZE, EVENT_SIZE, real_clock);
}

static void report(const char *verb) {
    mc_event_begin(&b->agent, verb);
    mc_event_end(&b->agent);
}

static void lines_match_the_examples_on_the_protocol_page(void) {
    power_on(true);
    bench_ask(b, "6 hello");
    b->real_time = 1500;
    const char request[] = ">MC 7 rx link=0 data=c100000000000000000000000000000000 *1ebec0ba\n";
    CHECK(strstr(bench_input(b, request, strlen(request)), "\n<MC 7 ok t=1500 n=1 *dc2995f3\n"));
    same(__LINE__, "7 tx i=0 t=1500 link=0 data=c100000000000000000000000000000000|7 ok t=1500 n=1", bench_reply(b));
}

static void only_a_hello_wakes_a_fresh_agent(void) {
    power_on(false);
    ASK("0 poll", "0 booted");
    ASK("1 rx link=0 data=00", "1 booted");
    CHECK(b->handled == 0);
    ASK("40000 hello", "40000 ok t=0 n=0 " GREETING("stepped"));
}

static void a_repeat_gets_the_same_reply_and_runs_nothing(void) {
    ASK("7 rx link=1 data=AB", "7 tx i=0 t=0 link=1 data=ab|7 ok t=0 n=1");
    unsigned runs = b->runs;
    ASK("7 rx link=1 data=AB", "7 tx i=0 t=0 link=1 data=ab|7 ok t=0 n=1");
    ASK("7 reset", "7 tx i=0 t=0 link=1 data=ab|7 ok t=0 n=1");
    CHECK(b->handled == 1 && b->runs == runs);
    ASK("8 poll", "8 ok t=0 n=0");
}

static void a_repeated_step_moves_the_clock_once(void) {
    ASK("7 step ms=10", "7 ok t=10 n=0");
    ASK("7 step ms=10", "7 ok t=10 n=0");
    ASK("8 poll", "8 ok t=10 n=0");
}

static void later_events_wait_for_the_next_reply(void) {
    power_on(true);
    bench_ask(b, "6 hello");
    report("first");
    b->real_time = 5;
    ASK("7 poll", "7 first i=0 t=0|7 ok t=5 n=1");
    b->real_time = 9;
    report("second");
    mc_refuse(&b->agent, "outside a handler");
    ASK("7 poll", "7 first i=0 t=0|7 ok t=5 n=1");
    ASK("8 poll", "8 second i=0 t=9|8 ok t=9 n=1");
}

static void another_number_changes_nothing(void) {
    ASK("9 reset", "9 sequence next=7");
    ASK("5 hello", "5 sequence next=7");
    ASK("6 hello", "6 ok t=0 n=0 " GREETING("stepped"));
    ASK("7 hello", "7 ok t=0 n=0 " GREETING("stepped"));
    CHECK(b->handled == 0);
}

static void zero_follows_the_highest_number(void) {
    power_on(false);
    bench_ask(b, "65535 hello");
    ASK("65536 poll", "");
    ASK("1 poll", "1 sequence next=0");
    ASK("0 poll", "0 ok t=0 n=0");
}

static void reset_and_reboot_answer_and_then_start_anew(void) {
    report("stale");
    ASK("7 rx link=0 data=01 hold=1", "7 stale i=0 t=0|7 ok t=0 n=1");
    report("stale");
    ASK("8 reset seed=1", "8 ok t=0 n=0");
    CHECK(b->restarts == 1 && b->output_at_restart == b->output_length);
    ASK("8 reset seed=1", "8 booted");
    bench_ask(b, "8 hello");
    ASK("9 rx link=0 data=02", "9 tx i=0 t=0 link=0 data=02|9 ok t=0 n=1");
    ASK("10 reboot", "10 ok t=0 n=0");
    ASK("11 poll", "11 booted");
    CHECK(b->restarts == 2);
}

static void an_overflow_is_counted_once_and_keeps_whole_events(void) {
    static const uint8_t frame[EVENT_SIZE];
    report("before");
    mc_transmit(&b->agent, 0, frame, sizeof frame, NULL);
    mc_transmit(&b->agent, 0, frame, sizeof frame, NULL);
    report("after");
    ASK("7 poll", "7 before i=0 t=0|7 after i=1 t=0|7 ok t=0 n=2 lost=2");
    mc_transmit(&b->agent, 0, frame, sizeof frame, NULL);
    ASK("7 poll", "7 before i=0 t=0|7 after i=1 t=0|7 ok t=0 n=2 lost=2");
    ASK("8 step ms=100", "8 ok t=0 n=0 lost=1");
    ASK("9 poll", "9 ok t=0 n=0");
}

static void damaged_lines_get_no_answer(void) {
    TYPE(">MC 7 poll *00000000\n", "");
    TYPE(">MC 7 poll\n", "");
    TYPE(">MC 7 poll *---------\n", "");
    TYPE(">MC *--------\n", "");
    TYPE(">MC 7 *--------\n", "");
    TYPE(">MC x poll *--------\n", "");
    TYPE("<MC 7 poll *--------\n", "");
    ASK("7 poll", "7 ok t=0 n=0");
}

static void noise_line_ends_and_letter_case_do_no_harm(void) {
    TYPE("\0\xff boot >MC 7 res>MC 7 poll *--------\r\n", "7 ok t=0 n=0");
    TYPE(">MC 8 po", "");
    TYPE("ll new=field *--------\r", "8 ok t=0 n=0");
    TYPE(">MC 7 rx link=0 data=c100000000000000000000000000000000 *1EBEC0BA\n", "7 sequence next=9");
}

static void a_long_request_is_answered_and_uses_its_number(void) {
    ASK("7 rx link=0 data=" BYTES_64 BYTES_64, "7 err t=0 n=0 code=too-long");
    CHECK(b->handled == 0);
    ASK("8 rx link=0 data=" BYTES_64 "00", "8 err t=0 n=0 code=too-long");
    ASK("9 poll", "9 ok t=0 n=0");
}

static void refusals_say_why_and_are_repeated(void) {
    ASK("7 dance", "7 err t=0 n=0 code=unsupported");
    ASK("8 decline as=unsupported", "8 err t=0 n=0 code=unsupported");
    ASK("9 decline explain=0", "9 err t=0 n=0 code=refused");
    ASK("10 decline explain=1", "10 err t=0 n=0 code=refused why=100%25%20%3cbusy%3e");
    ASK("10 decline explain=1", "10 err t=0 n=0 code=refused why=100%25%20%3cbusy%3e");
}

static void a_wrong_field_is_named(void) {
    ASK("7 rx uplink=0 linked=0 data=00", "7 err t=0 n=0 code=refused why=missing%20field%20link");
    ASK("8 rx link=4 data=00", "8 err t=0 n=0 code=refused why=bad%20field%20link");
    ASK("9 rx link= data=00", "9 err t=0 n=0 code=refused why=bad%20field%20link");
    ASK("10 rx link=0 data=0", "10 err t=0 n=0 code=refused why=bad%20field%20data");
    ASK("11 rx link=0 data=0g", "11 err t=0 n=0 code=refused why=bad%20field%20data");
    ASK("12 rx link=0 data=00 hold=2", "12 err t=0 n=0 code=refused why=bad%20field%20hold");
    ASK("13 step ms=2147483648", "13 err t=0 n=0 code=refused why=bad%20field%20ms");
    ASK("14 rx data= link=0", "14 tx i=0 t=0 link=0 data=|14 ok t=0 n=1");
}

static void numbers_have_64_bits_and_come_in_lists(void) {
    ASK("7 count of=0,18446744073709551615",
        "7 item i=0 t=0 value=0|7 item i=1 t=0 value=18446744073709551615|7 ok t=0 n=2");
    ASK("8 count of=18446744073709551616", "8 err t=0 n=0 code=refused why=bad%20field%20of");
}

static void any_bytes_lists_and_text_survive_the_queue(void) {
    mc_event_begin(&b->agent, "note");
    mc_event_bytes(&b->agent, "raw", "\n\1 \0", 4);
    mc_event_bytes(&b->agent, NULL, "\xff", 1);
    mc_event_text(&b->agent, "text", "a\n\1*\xc3\xa9");
    mc_event_end(&b->agent);
    ASK("7 poll", "7 note i=0 t=0 raw=0a012000,ff text=a%0a%01%2a%c3%a9|7 ok t=0 n=1");
}

#define ENVELOPE "src=" BYTES_16 " dst=ff020000000000000000000000000001 hop=255 sport=19788 dport=65535 linksec=1"

static void the_ipv6_fields_go_both_ways(void) {
    ASK("7 rx link=0 data=ff " ENVELOPE, "7 tx i=0 t=0 link=0 data=ff " ENVELOPE "|7 ok t=0 n=1");
    ASK("8 rx link=0 data=ff src=fe80", "8 err t=0 n=0 code=refused why=bad%20field%20src");
    CHECK(sizeof "65535 rx link=65535 hold=1 data= " ENVELOPE <= MC_REQUEST_SIZE(0));
}

static void held_frames_arrive_in_order_before_the_stack_runs(void) {
    unsigned runs = b->runs;
    ASK("7 rx link=0 data=01 hold=1", "7 ok t=0 n=0");
    ASK("7 rx link=0 data=01 hold=1", "7 ok t=0 n=0");
    ASK("8 rx hold=1 link=1 data=02", "8 ok t=0 n=0");
    CHECK(b->handled == 0 && b->runs == runs);
    ASK("9 rx link=2 data=03 hold=0",
        "9 tx i=0 t=0 link=0 data=01|9 tx i=1 t=0 link=1 data=02|9 tx i=2 t=0 link=2 data=03|9 ok t=0 n=3");
    CHECK(b->runs == runs + 1);
}

static void held_frames_leave_room_for_a_reset(void) {
    ASK("7 rx link=0 hold=1 data=" BYTES_64, "7 ok t=0 n=0");
    ASK("8 rx link=0 hold=1 data=" BYTES_16, "8 err t=0 n=0 code=too-long");
    ASK("9 reset seed=18446744073709551615", "9 ok t=0 n=0");
}

static void a_step_stops_at_the_first_event(void) {
    ASK("7 alarm in=30", "7 ok t=0 n=0");
    ASK("8 step ms=29", "8 ok t=29 n=0");
    ASK("9 step ms=1000", "9 ring i=0 t=30|9 ok t=30 n=1");
    ASK("10 alarm in=5", "10 ok t=30 n=0");
    ASK("11 step ms=5", "11 ring i=0 t=35|11 ok t=35 n=1");
    ASK("12 alarm in=0", "12 ring i=0 t=35|12 ok t=35 n=1");
}

static void the_stepped_clock_wraps(void) {
    ASK("7 step ms=2147483647", "7 ok t=2147483647 n=0");
    ASK("8 step ms=2147483647", "8 ok t=4294967294 n=0");
    ASK("9 alarm in=5", "9 ok t=4294967294 n=0");
    ASK("10 step ms=100", "10 ring i=0 t=3|10 ok t=3 n=1");
}

static void a_real_clock_cannot_be_stepped(void) {
    power_on(true);
    ASK("1 hello", "1 ok t=0 n=0 " GREETING("real"));
    ASK("2 step ms=1", "2 err t=0 n=0 code=unsupported");
}

static void whole_frames_are_declared_only_if_the_port_says_so(void) {
    CHECK(!strstr(bench_ask(b, "7 hello"), "frames="));
    b->port.whole_frames = true;
    CHECK(strstr(bench_ask(b, "8 hello"), " frames=802.15.4 "));
}

static void an_incomplete_port_is_refused(void) {
    mc_agent agent;
    mc_port port = b->port;
    port.run = NULL;
    CHECK(!mc_init(&agent, &port));
    port = b->port;
    port.request_size = MC_MIN_REQUEST_SIZE - 1;
    CHECK(!mc_init(&agent, &port));
}

static void (*const tests[])(void) = {
    lines_match_the_examples_on_the_protocol_page,
    only_a_hello_wakes_a_fresh_agent,
    a_repeat_gets_the_same_reply_and_runs_nothing,
    a_repeated_step_moves_the_clock_once,
    later_events_wait_for_the_next_reply,
    another_number_changes_nothing,
    zero_follows_the_highest_number,
    reset_and_reboot_answer_and_then_start_anew,
    an_overflow_is_counted_once_and_keeps_whole_events,
    damaged_lines_get_no_answer,
    noise_line_ends_and_letter_case_do_no_harm,
    a_long_request_is_answered_and_uses_its_number,
    refusals_say_why_and_are_repeated,
    a_wrong_field_is_named,
    numbers_have_64_bits_and_come_in_lists,
    any_bytes_lists_and_text_survive_the_queue,
    the_ipv6_fields_go_both_ways,
    held_frames_arrive_in_order_before_the_stack_runs,
    held_frames_leave_room_for_a_reset,
    a_step_stops_at_the_first_event,
    the_stepped_clock_wraps,
    a_real_clock_cannot_be_stepped,
    an_incomplete_port_is_refused,
    whole_frames_are_declared_only_if_the_port_says_so,
};

int main(void) {
    size_t count = sizeof tests / sizeof *tests;
    for (size_t i = 0; i < count; i++) {
        b = bench_open(REQUEST_SIZE, EVENT_SIZE, false);
        bench_ask(b, "6 hello");
        tests[i]();
        bench_close(b);
    }
    printf("%zu tests passed\n", count);
    return 0;
}
