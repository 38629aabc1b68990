/* What the mechanisms offer each other, file by file. */
#ifndef AMP_INTERNAL_H
#define AMP_INTERNAL_H

#include "amp.h"

/* timer.c */
void timer_start(amp_node *node, amp_timer *timer, uint32_t milliseconds);
/* True once, when it is due. amp_run must ask this of every timer, which is how it learns when to wake. */
bool timer_fires(amp_node *node, amp_timer *timer);

/* links.c */
bool link_is_open(const amp_node *node, unsigned link);
bool link_is_in_domain(const amp_node *node, unsigned link);
bool link_carries_traffic(const amp_node *node, unsigned link);
void link_transmit(amp_node *node, unsigned link, const amp_message *message);
void link_send(amp_node *node, unsigned link, amp_type type, amp_address destination);
void link_send_pools(amp_node *node, unsigned link, amp_type type, amp_address destination, const amp_pool_list *list);
void link_flood(amp_node *node, const amp_message *message, unsigned except_link);

/* neighbours.c */
bool neighbour_is_sender(const amp_node *node, unsigned link, const amp_message *message);
void neighbour_learn(amp_node *node, unsigned link, amp_address address);
void neighbour_greet(amp_node *node, unsigned link);
void neighbour_on_hello(amp_node *node, unsigned link, const amp_message *message);
void neighbour_on_goodbye(amp_node *node, unsigned link, const amp_message *message);
void neighbour_lost(amp_node *node, unsigned link);

/* pools.c */
void pools_add(amp_pools *pools, amp_range range, unsigned from_link);
void pools_add_listed(amp_pools *pools, const amp_message *message, unsigned from_link);
bool pools_take_own(amp_pools *pools, amp_address address);
uint64_t pools_available(const amp_pools *pools);
void pools_reserve(amp_pools *pools, uint64_t size, unsigned to_link);
void pools_list_reserved(const amp_pools *pools, unsigned to_link, amp_pool_list *list);
void pools_change(amp_pools *pools, unsigned to_link, amp_pool_state from, amp_pool_state to);
/* Makes an entry start at this address, if one holds it. False if the table is full. */
bool pools_split(amp_pools *pools, amp_address address);
void pools_remove(amp_pools *pools, size_t index);

/* acquisition.c */
bool has_assigned_address(const amp_node *node);
void acquisition_start(amp_node *node);
void acquisition_settle(amp_node *node, amp_address address, unsigned parent_link);
void acquisition_lose_address(amp_node *node);
void acquisition_on_link_up(amp_node *node, unsigned link);
void acquisition_on_advertisement(amp_node *node, unsigned link, const amp_message *message);
void acquisition_on_assigned(amp_node *node, unsigned link, const amp_message *message);
void acquisition_drop_offer(amp_node *node, unsigned link);
void acquisition_run(amp_node *node);

/* allocation.c */
/* Returns whether the advertisement had any pools. */
bool allocation_offer(amp_node *node, unsigned link, amp_address to);
void allocation_on_accepted(amp_node *node, unsigned link, const amp_message *message);
void allocation_cancel_offer(amp_node *node, unsigned link);
void allocation_reclaim(amp_node *node, unsigned link);

/* rebalancing.c */
void rebalancing_start_if_short(amp_node *node);
void rebalancing_on_request(amp_node *node, unsigned link, const amp_message *message);
void rebalancing_on_reply(amp_node *node, unsigned link, const amp_message *message);
void rebalancing_on_advertisement(amp_node *node, unsigned link, const amp_message *message);
void rebalancing_on_assigned(amp_node *node, unsigned link, const amp_message *message);

/* revocation.c */
void revocation_on_revoked(amp_node *node, unsigned link, const amp_message *message);
void revocation_on_neighbour_lost(amp_node *node, unsigned link);

/* routes.c */
typedef struct {
    unsigned link; /* AMP_NO_LINK if there is no route. */
    unsigned distance;
} amp_path;
amp_path routes_find(amp_node *node, amp_address destination);
/* As routes_find, and restarts the route's timeout. */
amp_path routes_use(amp_node *node, amp_address destination);
void routes_learn(amp_node *node, amp_address destination, amp_path path);
void routes_learn_neighbour(amp_node *node, unsigned link, amp_address address);
void routes_remove_to(amp_node *node, amp_range range);
void routes_remove_over(amp_node *node, unsigned link);
void routes_run(amp_node *node);

/* forwarding.c */
void forwarding_receive(amp_node *node, unsigned link, const amp_message *message);
/* Sends a message of this node's along its route. False if there is none. */
bool forwarding_originate(amp_node *node, amp_message message);

/* discovery.c */
/* False if there is no room to hold the datagram. */
bool discovery_hold(amp_node *node, const amp_message *datagram);
void discovery_answer(amp_node *node, unsigned link, const amp_message *request);
void discovery_send_routed(amp_node *node);
void discovery_abandon_all(amp_node *node);
void discovery_run(amp_node *node);

/* datagrams.c */
/* Why nothing can be sent to this destination, or NULL. */
const char *datagram_refusal(const amp_node *node, amp_address destination);
void datagram_receive(amp_node *node, const amp_message *message);
/* False if the code was not in flight. */
bool datagram_free_code(amp_node *node, amp_address destination, uint16_t code);

/* shutdown.c */
void shutdown_receive(amp_node *node, unsigned link, const amp_message *message);
void shutdown_run(amp_node *node);

#endif
