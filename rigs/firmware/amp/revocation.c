/* Giving up pools that came over a link, and passing the news down to the children that hold parts of them (2.3.6). */
#include "internal.h"

/* With no message, the link itself is lost, and with it everything that came over it. */
static bool is_revoked(const amp_pool *pool, unsigned link, const amp_message *message) {
    if (pool->from_link != link) {
        return false; /* 5.3: only the link that gave a pool can take it back. */
    }
    for (size_t i = 0; message && i < message->pool_count; i++) {
        amp_range listed;
        if (amp_listed_pool(message, i, &listed) && amp_overlap(listed, pool->range)) {
            return true;
        }
    }
    return !message;
}

static void tell_child(amp_node *node, unsigned child_link, unsigned link, const amp_message *message) {
    amp_address child = node->links[child_link].peer;
    amp_pool_list list = {.count = 0};
    for (size_t i = 0; i < node->pools.count; i++) {
        const amp_pool *pool = &node->pools.entries[i];
        if (pool->state != AMP_ASSIGNED || pool->to_link != child_link || !is_revoked(pool, link, message)) {
            continue;
        }
        if (list.count == AMP_MAX_LISTED_POOLS) {
            link_send_pools(node, child_link, AMP_POOL_REVOKED, child, &list);
            list.count = 0;
        }
        amp_list_pool(&list, pool->range);
    }
    if (list.count > 0) {
        link_send_pools(node, child_link, AMP_POOL_REVOKED, child, &list);
    }
}

static void revoke(amp_node *node, unsigned link, const amp_message *message) {
    bool spoils_offer[AMP_LINKS] = {false};
    bool loses_address = false;
    for (unsigned child_link = 0; child_link < AMP_LINKS; child_link++) {
        tell_child(node, child_link, link, message);
    }
    for (size_t i = node->pools.count; i-- > 0;) {
        amp_pool pool = node->pools.entries[i];
        if (is_revoked(&pool, link, message)) {
            loses_address |= pool.state == AMP_OWN;
            if (pool.state == AMP_RESERVED) {
                spoils_offer[pool.to_link] = true;
            }
            routes_remove_to(node, pool.range);
            pools_remove(&node->pools, i);
        }
    }
    /* 3.2.3: an offer is assigned whole or not at all. */
    for (unsigned child_link = 0; child_link < AMP_LINKS; child_link++) {
        if (spoils_offer[child_link]) {
            allocation_cancel_offer(node, child_link);
        }
    }
    if (loses_address) {
        acquisition_lose_address(node);
    }
}

/* Lets a part of an entry be revoked. If the table is too full for that, all of the entry goes, which is safe. */
static void cut_at(amp_pools *pools, unsigned link, amp_address address) {
    for (size_t i = 0; i < pools->count; i++) {
        if (pools->entries[i].from_link == link && amp_contains(pools->entries[i].range, address)) {
            pools_split(pools, address);
            return;
        }
    }
}

void revocation_on_revoked(amp_node *node, unsigned link, const amp_message *message) {
    const amp_offer *offer = &node->links[link].offer;
    bool withdraws_offer = false;
    for (size_t i = 0; i < message->pool_count; i++) {
        amp_range listed;
        if (amp_listed_pool(message, i, &listed)) {
            withdraws_offer |= offer->size > 0 && amp_overlap(listed, offer->span);
            cut_at(&node->pools, link, listed.first);
            cut_at(&node->pools, link, listed.last + 1);
        }
    }
    if (withdraws_offer) {
        acquisition_drop_offer(node, link);
    }
    revoke(node, link, message);
}

void revocation_on_neighbour_lost(amp_node *node, unsigned link) {
    revoke(node, link, NULL);
}
