package dev.meshcert.umesh.stack;

import dev.meshcert.device.Timers;
import dev.meshcert.umesh.stack.Neighbours.Neighbour;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.List;
import java.util.Map;

/** "RREP messages": the owner of an address answers the best copy of a request for it. */
final class Responder {
    private record Offer(Request request, Timers.Timer reply) {}

    private final Parts parts;
    private final Timers timers;
    private final Routes routes;
    private final Outbox outbox;
    private final Map<Long, Offer> best = new BoundedMap<>();

    Responder(Parts parts, Timers timers, Routes routes, Outbox outbox) {
        this.parts = parts;
        this.timers = timers;
        this.routes = routes;
        this.outbox = outbox;
    }

    /** A reply freezes every node on its way, so it waits a little for a better copy. */
    void receive(Neighbour sender, Request request) {
        Offer known = best.get(request.id());
        if (known != null
                && parts.ranking()
                        .improves(request.constraints(), known.request().constraints())) {
            known.reply().cancel();
        } else if (known != null || !parts.ranking().passesAll(request.constraints())) {
            return;
        }
        Offer offer = new Offer(request, timers.after(parts.replyDelay(), () -> answer(sender, request)));
        best.put(request.id(), offer);
    }

    private void answer(Neighbour previous, Request request) {
        List<Attribute> properties = request.constraints().stream()
                .map(constraint -> new Attribute(constraint.type(), constraint.value()))
                .distinct()
                .toList();
        long label = routes.add(request.address(), previous, null);
        outbox.send(previous.tid(), new Reply(request.id(), label, properties));
    }
}
