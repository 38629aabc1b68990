/* ZAL/AL, the parent's side: reserve half of the free space, advertise it, then assign or free it (2.3.4). */
#include "internal.h"

bool allocation_offer(amp_node *node, unsigned link, amp_address to) {
    allocation_cancel_offer(node, link);
    if (has_assigned_address(node)) {
        pools_reserve(&node->pools, pools_available(&node->pools) / 2, link);
    }
    node->links[link].offered_to = to;
    amp_pool_list list;
    pools_list_reserved(&node->pools, link, &list);
    link_send_pools(node, link, AMP_POOL_ADVERTISEMENT, to, &list);
    return list.count > 0;
}

void allocation_on_accepted(amp_node *node, unsigned link, const amp_message *message) {
    amp_address child = message->source;
    if (message->destination == AMP_UNSPECIFIED || child != node->links[link].offered_to) {
        return;
    }
    amp_pool_list list;
    pools_list_reserved(&node->pools, link, &list);
    if (list.count == 0) {
        link_send_pools(node, link, AMP_POOL_ADVERTISEMENT, child, &list); /* 2.3.3: the offer no longer stands. */
        return;
    }
    pools_change(&node->pools, link, AMP_RESERVED, AMP_ASSIGNED);
    if (child == AMP_UNSPECIFIED) {
        neighbour_learn(node, link, amp_get_big_endian(list.bytes, sizeof child)); /* It takes the lowest. */
    }
    link_send_pools(node, link, AMP_POOL_ASSIGNED, child, &list);
}

void allocation_cancel_offer(amp_node *node, unsigned link) {
    pools_change(&node->pools, link, AMP_RESERVED, AMP_AVAILABLE);
}

/* The child is gone and may no longer use its pools, so they are safe to assign again. */
void allocation_reclaim(amp_node *node, unsigned link) {
    allocation_cancel_offer(node, link);
    for (size_t i = 0; i < node->pools.count; i++) {
        if (node->pools.entries[i].to_link == link) {
            routes_remove_to(node, node->pools.entries[i].range);
        }
    }
    pools_change(&node->pools, link, AMP_ASSIGNED, AMP_AVAILABLE);
}
