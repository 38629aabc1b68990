package dev.meshcert.umesh.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Timers;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.stack.Neighbours.Neighbour;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;

/** uORP: gives each message to the node's part as source, relay or owner. */
final class Router {
    private final Bytes ownAddress;
    private final Ranking ranking;
    private final Neighbours neighbours = new Neighbours();
    private final Routes routes;
    private final Searches searches;
    private final Relay relay;
    private final Responder responder;

    Router(Platform platform, Timers timers, Parts parts, Bytes ownAddress, boolean checksFirstCopy, Outbox outbox) {
        this.ownAddress = ownAddress;
        this.ranking = parts.ranking();
        this.routes = new Routes(platform, parts, outbox);
        this.searches = new Searches(platform, parts, timers, routes, outbox);
        this.relay = new Relay(parts, checksFirstCopy, routes, outbox);
        this.responder = new Responder(parts, timers, routes, outbox);
    }

    void receive(Tid stid, RoutingMessage message) {
        Neighbour sender = neighbours.get(stid);
        if (message instanceof Request request) {
            receiveRequest(sender, request);
        } else if (message instanceof Reply reply) {
            searches.receive(sender, reply);
            relay.receive(sender, reply);
        } else if (message instanceof RouteError error) {
            routes.receive(stid, error);
        }
    }

    private void receiveRequest(Neighbour sender, Request request) {
        if (searches.owns(request.id())) {
            return;
        }
        Request arrived = request.with(request.constraints().stream()
                .map(constraint -> constraint.withValue(ranking.accumulate(constraint, sender.quality())))
                .toList());
        if (arrived.address().equals(ownAddress)) {
            responder.receive(sender, arrived);
        } else {
            relay.receive(sender, arrived);
        }
    }

    void rename(Tid from, Tid to) {
        neighbours.rename(from, to);
    }

    void act(Input.Action action) {
        Fields fields = action.fields();
        switch (action.name()) {
            case Actions.DISCOVER -> searches.start(Formats.address(fields), Formats.constraints(fields));
            case Actions.LINK_QUALITY ->
                neighbours.rate(
                        Formats.tid(fields, Field.TID),
                        new LinkQuality(
                                fields.integer(Field.COST, 0, Metric.MAX_COST),
                                Formats.integer(fields, Field.BANDWIDTH)));
            case Actions.LABELLED_DATA ->
                routes.switchData(Formats.tid(fields, Field.STID), Formats.integer(fields, Field.LABEL));
            case Actions.NEIGHBOUR_LOST -> routes.loseNeighbour(Formats.tid(fields, Field.TID));
            default -> throw new RefusedException("uMesh has no action '" + action.name() + "'");
        }
    }
}
