/* An AMP node (draft-schulte-amp-mesh-protocol-00). Comments cite the draft's sections. */
#ifndef AMP_H
#define AMP_H

#include "state.h"

/* The draft leaves all times open. */
#define AMP_OFFER_WAIT_MS 250
#define AMP_TEMPORARY_WAIT_MS 500 /* One round of asking, which a link that comes up prolongs. */
#define AMP_MAX_HELLO_INTERVAL_MS 1000
#define AMP_GOODBYE_WAIT_MS 300
#define AMP_ROUTE_TIMEOUT_MS 2500
#define AMP_DISCOVERY_WAIT_MS 900

#define AMP_NEVER UINT32_MAX

/* ---- What the firmware calls ---- */

void amp_init(amp_node *node);

/* With a pool, this is its domain's initial node. With NULL, it asks its neighbours for an address. */
void amp_start(amp_node *node, const amp_range *pool);

/* Links are below AMP_LINKS, and may change before the start. Frames are padded to min_frame bytes. */
void amp_link_up(amp_node *node, unsigned link, bool gateway, uint8_t min_frame);
void amp_link_down(amp_node *node, unsigned link);

void amp_receive(amp_node *node, unsigned link, const uint8_t *frame, size_t length);

/* Returns NULL, or why it refuses. */
const char *amp_send(amp_node *node, amp_address destination, const uint8_t *data, size_t length, bool acknowledged);

/* Has amp_platform_located called, after a discovery if there is no route. Returns NULL, or why it refuses. */
const char *amp_locate(amp_node *node, amp_address destination);
void amp_rebalance(amp_node *node);
void amp_shut_down(amp_node *node);

/* Runs the timers that are due, and returns the milliseconds until the next. Call it after the calls above. */
uint32_t amp_run(amp_node *node);

/* ---- What the firmware provides. None of these may call the same node back. ---- */

uint32_t amp_platform_now(void);
uint64_t amp_platform_random(void);
void amp_platform_transmit(amp_node *node, unsigned link, const uint8_t *frame, size_t length);
void amp_platform_deliver(amp_node *node, amp_address source, const uint8_t *data, size_t length);
void amp_platform_acknowledged(amp_node *node, amp_address destination, uint16_t code);
void amp_platform_located(amp_node *node, amp_address destination, unsigned hops); /* 0 if it cannot be reached. */
void amp_platform_address_changed(amp_node *node, amp_address address);
void amp_platform_power_off(amp_node *node);

#endif
