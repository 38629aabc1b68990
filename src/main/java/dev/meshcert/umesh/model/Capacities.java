package dev.meshcert.umesh.model;

import java.util.stream.Stream;

/**
 * What the device has shown of its tables, which a power cycle does not change. Its own searches may share the table of
 * requests, and those that it relays and answers may as well have one each.
 */
record Capacities(Capacity relayed, Capacity owned, Capacity routes) {
    private static final int LEAST_REQUESTS = 2;
    private static final int LEAST_ROUTES = 4;

    Capacities(Timing timing) {
        this(
                new Capacity(LEAST_REQUESTS, timing),
                new Capacity(LEAST_REQUESTS, timing),
                new Capacity(LEAST_ROUTES, timing));
    }

    void emptied() {
        Stream.of(relayed, owned, routes).forEach(Capacity::freed);
    }
}
