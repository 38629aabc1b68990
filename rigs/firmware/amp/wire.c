#include "wire.h"

/* What follows the common header, in this order. */
enum { HOPS = 1, CODE = 2, PAYLOAD = 4, POOLS = 8, CAPACITY = 16, UNKNOWN = 32 };

static unsigned parts_of(amp_type type) {
    switch (type) {
    case AMP_POOL_ACCEPTED:
    case AMP_BIN_CAPACITY_REQUEST:
    case AMP_HELLO:
    case AMP_GOODBYE:
    case AMP_GOODBYE_ACK:
        return 0;
    case AMP_POOL_ADVERTISEMENT:
    case AMP_POOL_ASSIGNED:
    case AMP_POOL_REVOKED:
        return POOLS;
    case AMP_BIN_CAPACITY_REPLY:
        return CAPACITY;
    case AMP_DATAGRAM:
        return HOPS | PAYLOAD;
    case AMP_ACKNOWLEDGED_DATAGRAM:
        return HOPS | CODE | PAYLOAD;
    case AMP_DATAGRAM_ACK:
        return HOPS | CODE;
    case AMP_ROUTE_DISCOVERY:
    case AMP_ROUTE_REPLY:
        return HOPS;
    }
    return UNKNOWN;
}

uint64_t amp_get_big_endian(const uint8_t *bytes, size_t length) {
    uint64_t number = 0;
    for (size_t i = 0; i < length; i++) {
        number = number << 8 | bytes[i];
    }
    return number;
}

uint8_t *amp_put_big_endian(uint8_t *bytes, size_t length, uint64_t number) {
    for (size_t i = length; i > 0; i--, number >>= 8) {
        bytes[i - 1] = (uint8_t)number;
    }
    return bytes + length;
}

typedef struct {
    const uint8_t *at;
    size_t left;
    bool cut_short;
} reader;

static const uint8_t *read_bytes(reader *in, size_t length) {
    if (length > in->left) {
        in->cut_short = true;
        return NULL;
    }
    in->at += length;
    in->left -= length;
    return in->at - length;
}

static uint64_t read_number(reader *in, size_t length) {
    const uint8_t *bytes = read_bytes(in, length);
    return bytes ? amp_get_big_endian(bytes, length) : 0;
}

static bool only_padding_is_left(const reader *in) {
    for (size_t i = 0; i < in->left; i++) {
        if (in->at[i]) {
            return false;
        }
    }
    return true;
}

bool amp_decode(const uint8_t *frame, size_t length, amp_message *message) {
    reader in = {frame, length, false};
    *message = (amp_message){.type = (amp_type)read_number(&in, 1)};
    message->source = read_number(&in, 8);
    message->destination = read_number(&in, 8);
    unsigned parts = parts_of(message->type);
    if (parts & HOPS) {
        message->hop_count = (uint8_t)read_number(&in, 1);
        message->hop_limit = (uint8_t)read_number(&in, 1);
    }
    if (parts & CODE) {
        message->code = (uint16_t)read_number(&in, 2);
    }
    if (parts & PAYLOAD) {
        message->payload_length = (size_t)read_number(&in, 2);
        message->payload = read_bytes(&in, message->payload_length);
    }
    if (parts & POOLS) {
        message->pool_count = in.left ? (size_t)read_number(&in, 1) : 0;
        message->pools = read_bytes(&in, message->pool_count * AMP_POOL_BYTES);
        if (!message->pool_count && message->type != AMP_POOL_ADVERTISEMENT) {
            return false;
        }
    }
    if (parts & CAPACITY) {
        message->capacity = read_number(&in, 8);
    }
    return parts != UNKNOWN && length <= AMP_MAX_MESSAGE && !in.cut_short && only_padding_is_left(&in);
}

static uint8_t *put_bytes(uint8_t *at, const uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        *at++ = bytes[i];
    }
    return at;
}

size_t amp_encode(const amp_message *message, uint8_t frame[AMP_MAX_MESSAGE]) {
    unsigned parts = parts_of(message->type);
    uint8_t *at = amp_put_big_endian(frame, 1, message->type);
    at = amp_put_big_endian(at, 8, message->source);
    at = amp_put_big_endian(at, 8, message->destination);
    if (parts & HOPS) {
        *at++ = message->hop_count;
        *at++ = message->hop_limit;
    }
    if (parts & CODE) {
        at = amp_put_big_endian(at, 2, message->code);
    }
    if (parts & PAYLOAD) {
        at = amp_put_big_endian(at, 2, message->payload_length);
        at = put_bytes(at, message->payload, message->payload_length);
    }
    if ((parts & POOLS) && message->pool_count) {
        *at++ = (uint8_t)message->pool_count;
        at = put_bytes(at, message->pools, message->pool_count * AMP_POOL_BYTES);
    }
    if (parts & CAPACITY) {
        at = amp_put_big_endian(at, 8, message->capacity);
    }
    return (size_t)(at - frame);
}

bool amp_assignable(amp_address start, uint64_t size, amp_range *range) {
    amp_address last = start + (size - 1);
    range->first = start == AMP_UNSPECIFIED ? 1 : start;
    range->last = amp_is_temporary(last) ? AMP_FIRST_TEMPORARY - 1 : last;
    return size > 0 && last >= start && range->first <= range->last;
}

bool amp_listed_pool(const amp_message *message, size_t index, amp_range *range) {
    const uint8_t *pool = message->pools + index * AMP_POOL_BYTES;
    return amp_assignable(amp_get_big_endian(pool, 8), amp_get_big_endian(pool + 8, 8), range);
}

void amp_list_pool(amp_pool_list *list, amp_range range) {
    uint8_t *at = list->bytes + list->count++ * AMP_POOL_BYTES;
    at = amp_put_big_endian(at, 8, range.first);
    amp_put_big_endian(at, 8, amp_size(range));
}
