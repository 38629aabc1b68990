package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Timers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;

/** What a node's mechanisms share: its address, links, tables and timers, and the way to send. */
final class Node {
    final Platform platform;
    final Parts parts;
    final Timers timers;
    final Map<Integer, Link> links = new TreeMap<>();
    final PoolLedger pools = new PoolLedger();
    final RoutingTable routes;
    private Address address = Address.UNSPECIFIED;
    private Address lastAssigned = Address.UNSPECIFIED;

    Node(Platform platform, Parts parts) {
        this.platform = platform;
        this.parts = parts;
        this.timers = new Timers(platform);
        this.routes = parts.routingTable(new RoutingTable.Context(
                platform::now, this::linkTo, parts.timing().routeTimeout(), Terms.routeAlwaysMoves(parts.settings())));
    }

    /** Assigned, temporary or unspecified. */
    Address address() {
        return address;
    }

    /** Neighbours go on writing to a revoked address until they hear of the next one. */
    boolean isKnownAs(Address name) {
        return name.equals(address) || name.equals(lastAssigned);
    }

    boolean hasJoined() {
        return address.isAssignable();
    }

    /** Section 2.4: routes do not outlive the node's place in the network. */
    void changeAddress(Address next) {
        address = next;
        if (hasJoined()) {
            lastAssigned = next;
        }
        routes.clear();
        platform.report(Agent.ADDRESS, Fields.of(Agent.VALUE, next.hex()));
    }

    Link link(int number) {
        return Objects.requireNonNull(links.get(number));
    }

    List<Link> openLinks() {
        List<Link> open = new ArrayList<>(links.values());
        open.removeIf(link -> !link.isOpen());
        return open;
    }

    /** Section 2.3.2: the links on which addresses may be managed. */
    List<Link> domainLinks() {
        return openLinks().stream().filter(link -> !link.isGateway()).toList();
    }

    private OptionalInt linkTo(Address neighbour) {
        for (Link link : links.values()) {
            if (link.peer().equals(neighbour)) {
                return OptionalInt.of(link.number());
            }
        }
        return OptionalInt.empty();
    }

    void send(Link link, Message message) {
        send(link, parts.format().encode(message));
    }

    void send(Link link, Bytes message) {
        platform.transmit(new Frame(link.number(), WireFormat.padded(message, link.minFrame())));
    }

    /** Sends a header from this node to the link's neighbour. */
    void signal(Link link, MessageType type) {
        send(link, new Message.Signal(type, address, link.peer()));
    }

    void sendPools(Link link, MessageType type, Address destination, AddressSet addresses) {
        send(link, new Message.PoolList(type, address, destination, addresses.pools()));
    }
}
