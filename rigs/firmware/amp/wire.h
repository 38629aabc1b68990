/* AMP's addresses and messages, and their bytes (sections 2.3.1 and 3). */
#ifndef AMP_WIRE_H
#define AMP_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define AMP_MAX_MESSAGE 1024
#define AMP_MAX_LISTED_POOLS 62
#define AMP_MAX_PAYLOAD 1003
#define AMP_MAX_ACKNOWLEDGED_PAYLOAD 1001
#define AMP_POOL_BYTES 16

typedef uint64_t amp_address;

#define AMP_UNSPECIFIED ((amp_address)0)
#define AMP_FIRST_TEMPORARY ((amp_address)0xff << 56)
#define AMP_INVALID UINT64_MAX

/* A pool by its two ends, so that no sum can overflow. */
typedef struct {
    amp_address first;
    amp_address last;
} amp_range;

typedef enum {
    AMP_POOL_ADVERTISEMENT = 0xa1,
    AMP_POOL_ACCEPTED = 0xa2,
    AMP_POOL_ASSIGNED = 0xa3,
    AMP_POOL_REVOKED = 0xa4, /* The draft prints 0xa5 twice and skips this one. */
    AMP_BIN_CAPACITY_REQUEST = 0xa5,
    AMP_BIN_CAPACITY_REPLY = 0xa6,
    AMP_HELLO = 0xc1,
    AMP_GOODBYE = 0xc2,
    AMP_GOODBYE_ACK = 0xc3,
    AMP_DATAGRAM = 0xd1,
    AMP_ACKNOWLEDGED_DATAGRAM = 0xd2,
    AMP_DATAGRAM_ACK = 0xd3,
    AMP_ROUTE_DISCOVERY = 0xf1,
    AMP_ROUTE_REPLY = 0xf2
} amp_type;

/* Members that a type lacks are zero. */
typedef struct {
    amp_type type;
    amp_address source;
    amp_address destination;
    uint8_t hop_count;
    uint8_t hop_limit;
    uint16_t code;
    uint64_t capacity;
    const uint8_t *payload;
    size_t payload_length;
    const uint8_t *pools; /* As on the wire; see amp_listed_pool. */
    size_t pool_count;
} amp_message;

/* The pools of a message that is being built. */
typedef struct {
    uint8_t bytes[AMP_MAX_LISTED_POOLS * AMP_POOL_BYTES];
    size_t count;
} amp_pool_list;

/* The message points into the frame. False if the frame is malformed. */
bool amp_decode(const uint8_t *frame, size_t length, amp_message *message);

size_t amp_encode(const amp_message *message, uint8_t frame[AMP_MAX_MESSAGE]);

/* The assignable part of a pool. False if it has none, or runs past the last address. */
bool amp_assignable(amp_address start, uint64_t size, amp_range *range);

/* As amp_assignable, for a pool of a message. */
bool amp_listed_pool(const amp_message *message, size_t index, amp_range *range);

void amp_list_pool(amp_pool_list *list, amp_range range);

uint64_t amp_get_big_endian(const uint8_t *bytes, size_t length);

/* Returns the byte after the number. */
uint8_t *amp_put_big_endian(uint8_t *bytes, size_t length, uint64_t number);

static inline bool amp_is_addressing(amp_type type) {
    return type >> 4 == 0xa;
}

static inline bool amp_is_forwardable(amp_type type) {
    return type >> 4 == 0xd || type >> 4 == 0xf;
}

static inline bool amp_is_temporary(amp_address address) {
    return address >= AMP_FIRST_TEMPORARY;
}

static inline bool amp_names_a_node(amp_address address) {
    return address != AMP_UNSPECIFIED && address != AMP_INVALID;
}

static inline uint64_t amp_size(amp_range range) {
    return range.last - range.first + 1;
}

static inline bool amp_contains(amp_range range, amp_address address) {
    return range.first <= address && address <= range.last;
}

static inline bool amp_overlap(amp_range a, amp_range b) {
    return a.first <= b.last && b.first <= a.last;
}

#endif
