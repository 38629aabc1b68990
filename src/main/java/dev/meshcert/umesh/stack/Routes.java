package dev.meshcert.umesh.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Neighbours.Neighbour;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The label table, and "RERR (route error) messages". */
final class Routes {
    /** A next hop, and the label that it gave. */
    record Onward(Neighbour neighbour, long label) {}

    /** A route has no previous hop at its source, and no next hop at its end. */
    private record Route(
            long label,
            Bytes address,
            @Nullable Neighbour previous,
            @Nullable Onward next) {}

    private final Platform platform;
    private final Parts parts;
    private final Outbox outbox;
    private final Map<Long, Route> byLabel;
    private long allocated;

    Routes(Platform platform, Parts parts, Outbox outbox) {
        this.platform = platform;
        this.parts = parts;
        this.byLabel = new BoundedMap<>(parts.mostRoutes());
        this.outbox = outbox;
    }

    /** Returns the label under which the previous hop reaches the route. */
    long add(Bytes address, @Nullable Neighbour previous, @Nullable Onward next) {
        long label = parts.label(allocated++);
        byLabel.put(label, new Route(label, address, previous, next));
        return label;
    }

    void switchData(Tid sender, long label) {
        Route route = byLabel.get(label);
        if (route == null || route.previous() == null) {
            sendError(sender, RouteError.INVALID_LABEL, label);
            return;
        }
        Fields fields = Fields.of(Field.LABEL, label);
        Onward next = route.next();
        if (next == null) {
            platform.report(Events.ARRIVED, fields);
        } else {
            platform.report(
                    Events.SWITCHED,
                    fields.with(Field.DTID, next.neighbour().tid()).with(Field.OUT, next.label()));
        }
    }

    void loseNeighbour(Tid lost) {
        tearDown(RouteError.BROKEN_LINK, next -> next.neighbour().tid().equals(lost));
    }

    /** Only a route's next hop can call it off. The error travels on towards the source. */
    void receive(Tid sender, RouteError error) {
        List<Long> labels = error.labels(parts.labelParameter());
        tearDown(error.error(), next -> next.neighbour().tid().equals(sender) && labels.contains(next.label()));
    }

    private void tearDown(int error, Predicate<Onward> broken) {
        for (Route route : List.copyOf(byLabel.values())) {
            Onward next = route.next();
            if (next != null && broken.test(next)) {
                byLabel.remove(route.label());
                Neighbour previous = route.previous();
                if (previous == null) {
                    platform.report(Events.ROUTE_LOST, Fields.of(Field.ADDRESS, route.address()));
                } else {
                    sendError(previous.tid(), error, route.label());
                }
            }
        }
    }

    private void sendError(Tid dtid, int error, long label) {
        outbox.send(dtid, new RouteError(error, List.of(new Attribute(parts.labelParameter(), label))));
    }
}
