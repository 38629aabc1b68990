package dev.meshcert.umesh.stack;

import dev.meshcert.umesh.stack.Neighbours.Neighbour;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.List;
import java.util.Map;

/** Other nodes' discoveries: the forwarding rules of "RREQ messages", and the second stage of "RREP messages". */
final class Relay {
    /** The best copy so far, and whether a reply has passed since. */
    private record Pending(Request best, Neighbour previous, boolean answered) {}

    private final Ranking ranking;
    private final boolean checksFirstCopy;
    private final Routes routes;
    private final Outbox outbox;
    private final Map<Long, Pending> pending;

    Relay(Parts parts, boolean checksFirstCopy, Routes routes, Outbox outbox) {
        this.ranking = parts.ranking();
        this.pending = new BoundedMap<>(parts.mostPendingRequests());
        this.checksFirstCopy = checksFirstCopy;
        this.routes = routes;
        this.outbox = outbox;
    }

    /** The request's values already include the link that it came over. */
    void receive(Neighbour sender, Request request) {
        if (deservesForwarding(request)) {
            pending.put(request.id(), new Pending(request, sender, false));
            outbox.send(null, request);
        }
    }

    private boolean deservesForwarding(Request request) {
        Pending known = pending.get(request.id());
        if (known == null) {
            return !checksFirstCopy || ranking.passesAll(request.constraints());
        }
        return !known.answered()
                && ranking.improves(request.constraints(), known.best().constraints());
    }

    void receive(Neighbour sender, Reply reply) {
        Pending known = pending.get(reply.id());
        if (known == null || known.answered()) {
            return;
        }
        pending.put(reply.id(), new Pending(known.best(), known.previous(), true));
        long label = routes.add(known.best().address(), known.previous(), new Routes.Onward(sender, reply.label()));
        List<Attribute> properties = reply.properties().stream()
                .map(property -> property.withReserved(0))
                .toList();
        outbox.send(known.previous().tid(), new Reply(reply.id(), label, properties));
    }
}
