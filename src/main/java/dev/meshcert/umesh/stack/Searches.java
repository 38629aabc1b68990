package dev.meshcert.umesh.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Timers;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Neighbours.Neighbour;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.List;
import java.util.Map;

/** "Route discovery process": the node's own discoveries, with a widening circle and a doubling wait. */
final class Searches {
    static final int ATTEMPTS = 4;

    /** One discovery, across its attempts. */
    private static final class Search {
        private final Bytes address;
        private final List<Constraint> wanted;
        private boolean answered;

        private Search(Bytes address, List<Constraint> wanted) {
            this.address = address;
            this.wanted = wanted;
        }
    }

    private final Platform platform;
    private final Parts parts;
    private final Timers timers;
    private final Routes routes;
    private final Outbox outbox;
    private final Map<Long, Search> byRequestId = new BoundedMap<>();

    Searches(Platform platform, Parts parts, Timers timers, Routes routes, Outbox outbox) {
        this.platform = platform;
        this.parts = parts;
        this.timers = timers;
        this.routes = routes;
        this.outbox = outbox;
    }

    void start(Bytes address, List<Constraint> wanted) {
        attempt(new Search(address, wanted), 0);
    }

    boolean owns(long requestId) {
        return byRequestId.containsKey(requestId);
    }

    private void attempt(Search search, int attempt) {
        if (search.answered) {
            return;
        }
        if (attempt == ATTEMPTS) {
            platform.report(Events.NO_ROUTE, Fields.of(Field.ADDRESS, search.address));
            return;
        }
        // Neighbours would take a retry under the old id for a copy that is no better.
        long id = parts.drawRequestId(platform);
        byRequestId.put(id, search);
        outbox.send(null, new Request(id, search.address, constraints(search.wanted, attempt)));
        timers.after(parts.searchWait(attempt), () -> attempt(search, attempt + 1));
    }

    /** A hop limit could hide the best route by another measure, so only a search without constraints gets one. */
    private List<Constraint> constraints(List<Constraint> wanted, int attempt) {
        if (wanted.isEmpty()) {
            return List.of(
                    new Constraint(Metric.HOPS, Constraint.Function.MIN, 0, 0),
                    new Constraint(Metric.HOPS, Constraint.Function.AT_MOST, 0, parts.searchRadius(attempt)));
        }
        return wanted.stream()
                .map(constraint ->
                        constraint.withValue(constraint.type() == Metric.BANDWIDTH ? Dialect.MAX_INTEGER : 0))
                .toList();
    }

    void receive(Neighbour sender, Reply reply) {
        Search search = byRequestId.get(reply.id());
        if (search == null || search.answered) {
            return;
        }
        search.answered = true;
        routes.add(search.address, null, new Routes.Onward(sender, reply.label()));
        platform.report(
                Events.ROUTE,
                Fields.of(Field.ADDRESS, search.address)
                        .with(Field.DTID, sender.tid())
                        .with(Field.LABEL, reply.label()));
    }
}
