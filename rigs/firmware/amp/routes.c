/* The routing table: the neighbours, and routes learnt from passing traffic, which time out (2.4 to 2.4.3). */
#include "internal.h"

static amp_route *entry_for(amp_node *node, amp_address destination) {
    for (amp_route *route = node->routes; route < node->routes + AMP_ROUTES; route++) {
        if (route->expiry.running && route->destination == destination) {
            return route;
        }
    }
    return NULL;
}

/* A free entry, or else the one that has gone unused for longest. */
static amp_route *spare_entry(amp_node *node) {
    amp_route *oldest = node->routes;
    for (amp_route *route = node->routes; route < node->routes + AMP_ROUTES; route++) {
        if (!route->expiry.running) {
            return route;
        }
        if ((int32_t)(route->expiry.due - oldest->expiry.due) < 0) {
            oldest = route;
        }
    }
    return oldest;
}

amp_path routes_find(amp_node *node, amp_address destination) {
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (node->links[link].peer == destination) {
            return (amp_path){link, 1};
        }
    }
    const amp_route *route = entry_for(node, destination);
    return route ? (amp_path){route->link, route->distance} : (amp_path){AMP_NO_LINK, UINT16_MAX};
}

amp_path routes_use(amp_node *node, amp_address destination) {
    amp_route *route = entry_for(node, destination);
    if (route) {
        timer_start(node, &route->expiry, AMP_ROUTE_TIMEOUT_MS);
    }
    return routes_find(node, destination);
}

void routes_learn(amp_node *node, amp_address destination, amp_path path) {
    amp_path known = routes_find(node, destination);
    if (path.distance < known.distance) {
        amp_route *route = known.link == AMP_NO_LINK ? spare_entry(node) : entry_for(node, destination);
        route->destination = destination;
        route->distance = (uint16_t)path.distance;
        route->link = (uint8_t)path.link;
        timer_start(node, &route->expiry, AMP_ROUTE_TIMEOUT_MS);
    } else if (path.distance == known.distance && path.link == known.link) {
        routes_use(node, destination);
    }
}

void routes_remove_to(amp_node *node, amp_range range) {
    for (amp_link *link = node->links; link < node->links + AMP_LINKS; link++) {
        if (amp_contains(range, link->peer)) {
            link->peer = AMP_UNSPECIFIED;
        }
    }
    for (amp_route *route = node->routes; route < node->routes + AMP_ROUTES; route++) {
        if (amp_contains(range, route->destination)) {
            route->expiry.running = false;
        }
    }
}

void routes_remove_over(amp_node *node, unsigned link) {
    node->links[link].peer = AMP_UNSPECIFIED;
    for (amp_route *route = node->routes; route < node->routes + AMP_ROUTES; route++) {
        if (route->link == link) {
            route->expiry.running = false;
        }
    }
}

void routes_learn_neighbour(amp_node *node, unsigned link, amp_address address) {
    amp_route *longer = entry_for(node, address);
    if (longer) {
        longer->expiry.running = false;
    }
    node->links[link].peer = address;
}

void routes_run(amp_node *node) {
    for (amp_route *route = node->routes; route < node->routes + AMP_ROUTES; route++) {
        timer_fires(node, &route->expiry); /* A stopped timer is a free entry. */
    }
}
