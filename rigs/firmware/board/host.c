/* The firmware as a POSIX process, with the agent on standard input and output or on UDP. */
#define _POSIX_C_SOURCE 200809L
#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "firmware.h"

#define USAGE "usage: amp-node [--stdio | --udp ADDRESS:PORT] [--clock stepped|real]\n"
#define EXIT_USAGE 2
#define MAX_DATAGRAM 65536

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} endpoint;

const char board_name[] = "amp-node on the host";

static int udp_socket = -1;
static endpoint requester;
static socklen_t requester_size;

uint32_t board_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000 + (uint32_t)(now.tv_nsec / 1000000);
}

/* On UDP each line is one datagram. If one is lost, the host asks again. */
void board_put(char character) {
    static char line[MAX_DATAGRAM];
    static size_t length;
    if (udp_socket < 0) {
        putchar(character);
        return;
    }
    line[length++] = character;
    if (character == '\n' || length == sizeof line) {
        sendto(udp_socket, line, length, 0, &requester.any, requester_size);
        length = 0;
    }
}

/* Numeric addresses only, since a static program has no resolver. Returns the size, or 0. */
static socklen_t parse_endpoint(const char *text, endpoint *parsed) {
    char host[INET6_ADDRSTRLEN];
    char digits[6];
    char extra;
    bool v6 = text[0] == '[';
    int parts = v6 ? sscanf(text, "[%45[^]]]:%5[0-9]%c", host, digits, &extra)
                   : sscanf(text, "%45[^:]:%5[0-9]%c", host, digits, &extra);
    if (parts != 2 || atoi(digits) > UINT16_MAX) {
        return 0;
    }
    uint16_t port = htons((uint16_t)atoi(digits));
    if (v6) {
        parsed->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = port};
        return inet_pton(AF_INET6, host, &parsed->v6.sin6_addr) == 1 ? sizeof parsed->v6 : 0;
    }
    parsed->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = port};
    return inet_pton(AF_INET, host, &parsed->v4.sin_addr) == 1 ? sizeof parsed->v4 : 0;
}

static void listen_on(const char *text) {
    endpoint local;
    socklen_t size = parse_endpoint(text, &local);
    if (size == 0) {
        fprintf(stderr, "amp-node: --udp takes a numeric address and a port, such as 127.0.0.1:4700 or [::1]:4700\n");
        exit(EXIT_USAGE);
    }
    udp_socket = socket(local.any.sa_family, SOCK_DGRAM, 0);
    if (udp_socket < 0 || bind(udp_socket, &local.any, size) < 0 || getsockname(udp_socket, &local.any, &size) < 0) {
        fprintf(stderr, "amp-node: cannot listen on %s: %s\n", text, strerror(errno));
        exit(EXIT_FAILURE);
    }
    unsigned port = ntohs(local.any.sa_family == AF_INET ? local.v4.sin_port : local.v6.sin6_port);
    printf("amp-node: listening on udp://%.*s:%u\n", (int)(strrchr(text, ':') - text), text, port);
    fflush(stdout);
}

/* Returns false at the end of standard input. */
static bool take_input(void) {
    static char input[MAX_DATAGRAM];
    requester_size = sizeof requester;
    ssize_t length = udp_socket < 0 ? read(STDIN_FILENO, input, sizeof input)
                                    : recvfrom(udp_socket, input, sizeof input, 0, &requester.any, &requester_size);
    if (length > 0) {
        firmware_input(input, (size_t)length);
        fflush(stdout);
    }
    return length > 0 || udp_socket >= 0;
}

/* A container's first process has no default action for signals. */
static void quit(int signal_number) {
    _exit(128 + signal_number);
}

int main(int argc, char **argv) {
    const char *udp = NULL;
    bool real_clock = false;
    for (int i = 1; i < argc; i++) {
        const char *value = i + 1 < argc ? argv[i + 1] : "";
        if (strcmp(argv[i], "--udp") == 0 && *value) {
            udp = argv[++i];
        } else if (strcmp(argv[i], "--clock") == 0 && (strcmp(value, "real") == 0 || strcmp(value, "stepped") == 0)) {
            real_clock = strcmp(argv[++i], "real") == 0;
        } else if (strcmp(argv[i], "--stdio") != 0) {
            fputs(USAGE, stderr);
            return EXIT_USAGE;
        }
    }
    signal(SIGTERM, quit);
    signal(SIGINT, quit);
    firmware_init(real_clock);
    if (udp) {
        listen_on(udp);
    }
    struct pollfd input = {.fd = udp ? udp_socket : STDIN_FILENO, .events = POLLIN};
    for (;;) {
        uint32_t idle = firmware_idle();
        if (poll(&input, 1, idle > INT_MAX ? -1 : (int)idle) > 0 && !take_input()) {
            return EXIT_SUCCESS;
        }
    }
}
