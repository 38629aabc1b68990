/* All that a node remembers, in fixed tables. Only the stack reads it. */
#ifndef AMP_STATE_H
#define AMP_STATE_H

#include "wire.h"

#define AMP_LINKS 9
#define AMP_NO_LINK AMP_LINKS
#define AMP_POOL_ENTRIES 96
#define AMP_ROUTES 32
#define AMP_WAITING_DATAGRAMS 3
#define AMP_CODES_IN_FLIGHT 16

typedef struct {
    bool running;
    uint32_t due;
} amp_timer;

/* What a potential parent has advertised. */
typedef struct {
    uint64_t size;
    amp_range span; /* From its lowest address to its highest. */
} amp_offer;

typedef struct {
    bool up;
    bool gateway;
    uint8_t min_frame;
    bool departed;    /* The neighbour has said GOODBYE. */
    amp_address peer; /* Unspecified until known. It is a route of one hop that never times out (2.4). */

    bool awaits_offer;
    amp_offer offer;
    amp_address offered_to; /* Who our own open offer is for: unspecified in ZAL/AQ. */
    bool awaits_capacity;
    bool awaits_spare_pools;
    bool awaits_goodbye_ack;
} amp_link;

typedef enum { AMP_AVAILABLE, AMP_RESERVED, AMP_ASSIGNED, AMP_OWN } amp_pool_state;

typedef struct {
    amp_range range;
    amp_pool_state state;
    uint8_t from_link; /* AMP_NO_LINK at the initial node. */
    uint8_t to_link;   /* AMP_NO_LINK unless reserved or assigned. */
} amp_pool;

/* Sorted by address, with no overlaps. */
typedef struct {
    amp_pool entries[AMP_POOL_ENTRIES];
    size_t count;
} amp_pools;

typedef struct {
    amp_address destination;
    amp_timer expiry; /* The entry is free unless this runs. */
    uint16_t distance;
    uint8_t link;
} amp_route;

typedef struct {
    amp_address destination;
    bool only_locates; /* The entry holds no datagram: the application wants the distance. */
    bool acknowledged;
    uint16_t code;
    uint8_t discoveries;
    amp_timer retry;
    size_t length;
    uint8_t data[AMP_MAX_PAYLOAD];
} amp_waiting_datagram;

typedef struct {
    amp_address destination; /* Unspecified in a free entry. */
    uint16_t code;
} amp_code;

typedef enum { AMP_STOPPED, AMP_RUNNING, AMP_LEAVING } amp_power;

typedef enum { AMP_SETTLED, AMP_ASKING, AMP_ACCEPTING, AMP_PAUSING } amp_acquisition_phase;

typedef struct {
    amp_power power;
    amp_address address;
    amp_address revoked_address; /* Neighbours that have not heard of the loss still write to it. */
    uint32_t time_to_next_timer;
    amp_link links[AMP_LINKS];
    amp_pools pools;
    amp_route routes[AMP_ROUTES];
    struct {
        amp_acquisition_phase phase;
        amp_timer timer;
        uint32_t asked_at;
        uint32_t interval;
        unsigned parent_link;
    } acquisition;
    struct {
        amp_waiting_datagram datagrams[AMP_WAITING_DATAGRAMS]; /* Oldest first. */
        size_t count;
    } waiting;
    struct {
        amp_code in_flight[AMP_CODES_IN_FLIGHT];
        uint16_t next;
    } codes;
    struct {
        amp_timer timer;
        uint8_t goodbyes;
    } shutdown;
} amp_node;

#endif
