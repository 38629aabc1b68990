package dev.meshcert.umesh.model;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the device has shown of itself, which a power cycle does not change. Its own searches may share the table of
 * requests, and those that it relays and answers may as well have one each.
 */
record ShownLimits(TableCapacity relayed, TableCapacity owned, TableCapacity routes, Set<String> dutiesMet) {
    private static final int LEAST_REQUESTS = 2;
    private static final int LEAST_ROUTES = 4;

    ShownLimits(Timing timing) {
        this(
                new TableCapacity(LEAST_REQUESTS, timing),
                new TableCapacity(LEAST_REQUESTS, timing),
                new TableCapacity(LEAST_ROUTES, timing),
                new HashSet<>());
    }

    void emptied() {
        Stream.of(relayed, owned, routes).forEach(TableCapacity::freed);
    }
}
