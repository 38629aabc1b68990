package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Timers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Route discovery (section 2.4.1): holds the node's own datagrams until there is a route for them. */
final class Discovery {
    static final int TRIES = 3;
    private static final int MAX_WAITING = 64;

    private static final class Search {
        final List<Forwardable> datagrams = new ArrayList<>();
        Timers.@Nullable Timer retry;
        boolean reportsDistance;
    }

    private final Node node;
    private final Forwarding forwarding;
    private final Consumer<Forwardable> onUnsent;
    private final Map<Address, Search> searches = new HashMap<>();

    Discovery(Node node, Forwarding forwarding, Consumer<Forwardable> onUnsent) {
        this.node = node;
        this.forwarding = forwarding;
        this.onUnsent = onUnsent;
    }

    void send(Forwardable datagram) {
        Address destination = datagram.destination();
        if (!node.parts.has(Terms.ROUTING) || node.routes.find(destination).isPresent()) {
            forwarding.originate(datagram);
            return;
        }
        if (searches.values().stream()
                        .mapToInt(search -> search.datagrams.size())
                        .sum()
                == MAX_WAITING) {
            onUnsent.accept(datagram);
            throw new RefusedException(MAX_WAITING + " datagrams wait for routes already");
        }
        Search search = searches.computeIfAbsent(destination, key -> new Search());
        search.datagrams.add(datagram);
        if (search.retry == null) {
            ask(destination, search, 0);
        }
    }

    /** Section 1.3: tells the application how far away a node is, after a discovery if there is no route. */
    void locate(Address destination) {
        if (node.routes.find(destination).isPresent()) {
            reportDistance(destination);
            return;
        }
        if (searches.size() >= MAX_WAITING) {
            throw new RefusedException(MAX_WAITING + " discoveries are under way already");
        }
        Search search = searches.computeIfAbsent(destination, key -> new Search());
        search.reportsDistance = true;
        if (search.retry == null) {
            ask(destination, search, 0);
        }
    }

    private void reportDistance(Address destination) {
        int hops =
                node.routes.find(destination).map(RoutingTable.Route::distance).orElse(0);
        node.platform.report(
                Agent.LOCATED, Fields.of(Agent.DESTINATION, destination.hex()).with(Agent.HOPS, hops));
    }

    /** Section 3.5.2: the reply may take as many hops as the discovery did. */
    void answer(Forwardable discovery) {
        forwarding.originate(
                Forwardable.of(MessageType.ROUTE_REPLY, node.address(), discovery.source(), discovery.hopCount()));
    }

    /** Any message from a destination brings a route, not only its reply. */
    void heardFrom(Address source) {
        if (searches.containsKey(source) && node.routes.find(source).isPresent()) {
            end(source, forwarding::originate);
        }
    }

    /** What waits bears an address that the node no longer has. */
    void abandonAll() {
        List.copyOf(searches.keySet()).forEach(destination -> end(destination, onUnsent));
    }

    private void ask(Address destination, Search search, int attempt) {
        if (attempt == TRIES) {
            end(destination, onUnsent);
            return;
        }
        forwarding.originate(Forwardable.of(
                MessageType.ROUTE_DISCOVERY, node.address(), destination, node.parts.discoveryHopLimit(attempt)));
        search.retry =
                node.timers.after(node.parts.timing().discoveryRetry(), () -> ask(destination, search, attempt + 1));
    }

    private void end(Address destination, Consumer<Forwardable> fate) {
        Search search = searches.remove(destination);
        if (search != null && search.retry != null) {
            search.retry.cancel();
            search.datagrams.forEach(fate);
            if (search.reportsDistance) {
                reportDistance(destination);
            }
        }
    }
}
