/* ZAL/AQ, the child's side: ask every neighbour, accept the largest offer, and wait for it to be assigned (2.3.3). */
#include "internal.h"

bool has_assigned_address(const amp_node *node) {
    return node->address != AMP_UNSPECIFIED && !amp_is_temporary(node->address);
}

static void take_address(amp_node *node, amp_address address, unsigned except_link) {
    node->address = address;
    amp_platform_address_changed(node, address);
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (link != except_link) {
            neighbour_greet(node, link);
        }
    }
}

static void enter(amp_node *node, amp_acquisition_phase phase, uint32_t timeout) {
    node->acquisition.phase = phase;
    timer_start(node, &node->acquisition.timer, timeout);
}

static void ask(amp_node *node, unsigned link) {
    node->links[link].offer.size = 0;
    node->links[link].awaits_offer = link_is_in_domain(node, link);
    if (node->links[link].awaits_offer) {
        link_transmit(node, link, &(amp_message){.type = AMP_HELLO});
    }
}

static void ask_everyone(amp_node *node) {
    node->acquisition.asked_at = amp_platform_now();
    enter(node, AMP_ASKING, AMP_OFFER_WAIT_MS);
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        ask(node, link);
    }
}

/* Nobody has a pool for us. Back off, and use a temporary address meanwhile. */
static void back_off(amp_node *node) {
    uint32_t doubled = 2 * node->acquisition.interval;
    node->acquisition.interval = doubled < AMP_MAX_HELLO_INTERVAL_MS ? doubled : AMP_MAX_HELLO_INTERVAL_MS;
    uint32_t elapsed = amp_platform_now() - node->acquisition.asked_at;
    enter(node, AMP_PAUSING, elapsed < node->acquisition.interval ? node->acquisition.interval - elapsed : 0);
    while (node->address == AMP_UNSPECIFIED) {
        amp_address temporary = AMP_FIRST_TEMPORARY | amp_platform_random();
        if (temporary != AMP_INVALID) {
            take_address(node, temporary, AMP_NO_LINK);
        }
    }
}

static void choose_parent(amp_node *node) {
    unsigned best = 0;
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (node->links[link].peer == AMP_UNSPECIFIED) {
            node->links[link].offer.size = 0; /* It has lost its address since, and its pools with it. */
        }
        if (node->links[link].offer.size > node->links[best].offer.size) {
            best = link;
        }
    }
    if (node->links[best].offer.size == 0) {
        back_off(node);
        return;
    }
    node->acquisition.parent_link = best;
    enter(node, AMP_ACCEPTING, AMP_OFFER_WAIT_MS);
    link_transmit(node, best, &(amp_message){.type = AMP_POOL_ACCEPTED, .destination = node->links[best].peer});
}

static void choose_if_all_have_answered(amp_node *node) {
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (node->links[link].awaits_offer) {
            return;
        }
    }
    choose_parent(node);
}

static amp_offer offer_in(const amp_message *message) {
    amp_offer offer = {0, {AMP_INVALID, AMP_UNSPECIFIED}};
    for (size_t i = 0; i < message->pool_count; i++) {
        amp_range pool;
        if (amp_listed_pool(message, i, &pool)) {
            offer.size = amp_size(pool) > UINT64_MAX - offer.size ? UINT64_MAX : offer.size + amp_size(pool);
            offer.span.first = pool.first < offer.span.first ? pool.first : offer.span.first;
            offer.span.last = pool.last > offer.span.last ? pool.last : offer.span.last;
        }
    }
    return offer;
}

static bool is_accepting_from(const amp_node *node, unsigned link) {
    return node->acquisition.phase == AMP_ACCEPTING && node->acquisition.parent_link == link;
}

void acquisition_start(amp_node *node) {
    node->acquisition.interval = AMP_OFFER_WAIT_MS;
    ask_everyone(node);
}

void acquisition_settle(amp_node *node, amp_address address, unsigned parent_link) {
    node->acquisition.phase = AMP_SETTLED;
    node->acquisition.timer.running = false;
    take_address(node, address, parent_link);
    rebalancing_start_if_short(node);
}

/* The node joins anew, so nothing that it knew of the network may be reused (2.4). */
void acquisition_lose_address(amp_node *node) {
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        allocation_cancel_offer(node, link);
        routes_remove_over(node, link);
        node->links[link].awaits_spare_pools = false;
    }
    discovery_abandon_all(node);
    node->revoked_address = node->address;
    take_address(node, AMP_UNSPECIFIED, AMP_NO_LINK);
    acquisition_start(node);
}

void acquisition_on_link_up(amp_node *node, unsigned link) {
    if (!link_is_in_domain(node, link)) {
        return;
    }
    if (node->acquisition.phase == AMP_ASKING) {
        enter(node, AMP_ASKING, AMP_OFFER_WAIT_MS);
        ask(node, link);
    } else if (node->acquisition.phase == AMP_PAUSING) {
        acquisition_start(node);
    }
}

void acquisition_on_advertisement(amp_node *node, unsigned link, const amp_message *message) {
    amp_offer offer = offer_in(message);
    if (offer.size == 0 || message->source == AMP_UNSPECIFIED) {
        acquisition_drop_offer(node, link);
    } else if (node->acquisition.phase == AMP_ASKING) {
        node->links[link].offer = offer;
        node->links[link].awaits_offer = false;
        choose_if_all_have_answered(node);
    } else if (node->acquisition.phase == AMP_SETTLED) {
        neighbour_greet(node, link); /* Too late: let it free the pools. */
    }
}

void acquisition_on_assigned(amp_node *node, unsigned link, const amp_message *message) {
    if (!is_accepting_from(node, link) || message->source == AMP_UNSPECIFIED) {
        return;
    }
    amp_address lowest = offer_in(message).span.first;
    pools_add_listed(&node->pools, message, link);
    if (lowest != AMP_INVALID && pools_take_own(&node->pools, lowest)) {
        acquisition_settle(node, lowest, link);
    } else {
        acquisition_drop_offer(node, link);
    }
}

void acquisition_drop_offer(amp_node *node, unsigned link) {
    bool was_awaited = node->links[link].awaits_offer;
    node->links[link].offer.size = 0;
    node->links[link].awaits_offer = false;
    if (is_accepting_from(node, link)) {
        choose_parent(node);
    } else if (node->acquisition.phase == AMP_ASKING && was_awaited) {
        choose_if_all_have_answered(node);
    }
}

void acquisition_run(amp_node *node) {
    if (!timer_fires(node, &node->acquisition.timer)) {
        return;
    }
    if (node->acquisition.phase == AMP_ASKING) {
        choose_parent(node);
    } else {
        ask_everyone(node);
    }
}
