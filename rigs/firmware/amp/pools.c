/* The list of pools that a node holds, each with its state, its origin and its holder (2.3.4, 2.3.5). */
#include "internal.h"

static bool insert(amp_pools *pools, size_t index, amp_pool pool) {
    if (pools->count == AMP_POOL_ENTRIES) {
        return false;
    }
    for (size_t i = pools->count++; i > index; i--) {
        pools->entries[i] = pools->entries[i - 1];
    }
    pools->entries[index] = pool;
    return true;
}

void pools_remove(amp_pools *pools, size_t index) {
    pools->count--;
    for (size_t i = index; i < pools->count; i++) {
        pools->entries[i] = pools->entries[i + 1];
    }
}

/* The first entry that does not lie wholly below the address. */
static size_t index_from(const amp_pools *pools, amp_address address) {
    size_t index = 0;
    while (index < pools->count && pools->entries[index].range.last < address) {
        index++;
    }
    return index;
}

static void join_available(amp_pools *pools) {
    for (size_t i = pools->count; i-- > 1;) {
        amp_pool *low = &pools->entries[i - 1];
        const amp_pool *high = &pools->entries[i];
        if (low->state == AMP_AVAILABLE && high->state == AMP_AVAILABLE && low->from_link == high->from_link &&
            low->range.last + 1 == high->range.first) {
            low->range.last = high->range.last;
            pools_remove(pools, i);
        }
    }
}

/* Adds only what the list lacks, so no address is ever in it twice. What does not fit goes unused. */
void pools_add(amp_pools *pools, amp_range range, unsigned from_link) {
    while (range.first <= range.last) {
        size_t index = index_from(pools, range.first);
        amp_range part = range;
        if (index < pools->count && amp_overlap(pools->entries[index].range, range)) {
            amp_range held = pools->entries[index].range;
            part.last = held.first - 1;
            range.first = held.last + 1;
        } else {
            range.first = range.last + 1;
        }
        if (part.first <= part.last) {
            insert(pools, index, (amp_pool){part, AMP_AVAILABLE, (uint8_t)from_link, AMP_NO_LINK});
        }
    }
}

void pools_add_listed(amp_pools *pools, const amp_message *message, unsigned from_link) {
    for (size_t i = 0; i < message->pool_count; i++) {
        amp_range range;
        if (amp_listed_pool(message, i, &range)) {
            pools_add(pools, range, from_link);
        }
    }
}

bool pools_split(amp_pools *pools, amp_address address) {
    size_t index = index_from(pools, address);
    if (index == pools->count || pools->entries[index].range.first >= address) {
        return true;
    }
    amp_pool upper = pools->entries[index];
    upper.range.first = address;
    if (!insert(pools, index + 1, upper)) {
        return false;
    }
    pools->entries[index].range.last = address - 1;
    return true;
}

bool pools_take_own(amp_pools *pools, amp_address address) {
    if (!pools_split(pools, address) || !pools_split(pools, address + 1)) {
        return false;
    }
    size_t index = index_from(pools, address);
    amp_pool *pool = &pools->entries[index];
    if (index == pools->count || pool->range.first != address || pool->state != AMP_AVAILABLE) {
        return false;
    }
    pool->state = AMP_OWN;
    return true;
}

uint64_t pools_available(const amp_pools *pools) {
    uint64_t total = 0;
    for (size_t i = 0; i < pools->count; i++) {
        if (pools->entries[i].state == AMP_AVAILABLE) {
            total += amp_size(pools->entries[i].range);
        }
    }
    return total;
}

/* From the top down. It reserves less if one message cannot list it all, or the table is too full to split. */
void pools_reserve(amp_pools *pools, uint64_t size, unsigned to_link) {
    size_t listed = 0;
    for (size_t i = pools->count; i-- > 0 && size > 0 && listed < AMP_MAX_LISTED_POOLS;) {
        amp_pool *pool = &pools->entries[i];
        if (pool->state != AMP_AVAILABLE) {
            continue;
        }
        if (amp_size(pool->range) > size) {
            if (!pools_split(pools, pool->range.last - size + 1)) {
                return;
            }
            pool++;
        }
        pool->state = AMP_RESERVED;
        pool->to_link = (uint8_t)to_link;
        size -= amp_size(pool->range);
        listed++;
    }
}

void pools_list_reserved(const amp_pools *pools, unsigned to_link, amp_pool_list *list) {
    list->count = 0;
    for (size_t i = 0; i < pools->count; i++) {
        const amp_pool *pool = &pools->entries[i];
        if (pool->state == AMP_RESERVED && pool->to_link == to_link) {
            amp_list_pool(list, pool->range);
        }
    }
}

void pools_change(amp_pools *pools, unsigned to_link, amp_pool_state from, amp_pool_state to) {
    for (size_t i = 0; i < pools->count; i++) {
        amp_pool *pool = &pools->entries[i];
        if (pool->state == from && pool->to_link == to_link) {
            pool->state = to;
            pool->to_link = to == AMP_AVAILABLE ? AMP_NO_LINK : pool->to_link;
        }
    }
    join_available(pools);
}
