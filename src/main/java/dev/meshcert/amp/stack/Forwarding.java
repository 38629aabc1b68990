package dev.meshcert.amp.stack;

import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bytes.Bytes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Learns from data and routing messages, and moves them on (sections 2.4.2 and 2.4.4). */
final class Forwarding {
    private final Node node;

    Forwarding(Node node) {
        this.node = node;
    }

    /** Returns whether the message is one for this node to act on. */
    boolean receive(Link link, Forwardable message) {
        if (message.source().equals(node.address())) {
            return false;
        }
        boolean detour = message.is(MessageType.ROUTE_DISCOVERY)
                && node.routes
                        .find(message.source())
                        .filter(known -> known.distance() < message.distance())
                        .isPresent();
        node.routes.learn(message.source(), new Route(link.number(), message.distance()));
        if (detour) {
            return false;
        }
        if (message.destination().equals(node.address())) {
            return true;
        }
        if (message.hopCount() < message.hopLimit()) {
            dispatch(message.withHops(message.hopCount() + 1, message.hopLimit()), link);
        }
        return false;
    }

    void originate(Forwardable message) {
        dispatch(message, null);
    }

    /** Along the route if there is one, or else on every link, but never back the way it came. */
    private void dispatch(Forwardable message, @Nullable Link arrival) {
        Optional<Route> route = node.routes
                .use(message.destination())
                .filter(found -> !(message.is(MessageType.ROUTE_DISCOVERY) && node.parts.floodsEveryDiscovery()));
        Bytes frame = node.parts.format().encode(message);
        for (Link link : node.links.values()) {
            if (link.isOpen()
                    && !link.equals(arrival)
                    && (route.isEmpty() || route.get().link() == link.number())) {
                node.send(link, frame);
            }
        }
    }
}
