package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;

/** The service to the application (section 2.5), on top of forwarding and discovery. */
final class Datagrams {
    private final Node node;
    private final Forwarding forwarding;
    private final Discovery discovery;
    private final CodesInFlight codes = new CodesInFlight();

    Datagrams(Node node) {
        this.node = node;
        this.forwarding = new Forwarding(node);
        this.discovery = new Discovery(node, forwarding, this::unsent);
    }

    void send(Address destination, Bytes data, boolean acknowledged) {
        MessageType type = acknowledged ? MessageType.ACKNOWLEDGED_DATAGRAM : MessageType.DATAGRAM;
        requireOtherNode(destination);
        if (data.length() > type.maxPayload()) {
            throw new RefusedException(type + " holds at most " + type.maxPayload() + " bytes");
        }
        discovery.send(Forwardable.of(type, node.address(), destination, node.parts.hopLimit())
                .withContent(acknowledged ? codes.take(destination) : 0, data));
    }

    void locate(Address destination) {
        requireOtherNode(destination);
        discovery.locate(destination);
    }

    private void requireOtherNode(Address destination) {
        if (!node.address().isValid()) {
            throw new RefusedException("the node has no address");
        }
        if (!destination.isValid() || destination.equals(node.address())) {
            throw new RefusedException(destination + " is not the address of another node");
        }
    }

    void receive(Link link, Forwardable message) {
        if (forwarding.receive(link, message)) {
            accept(message);
        }
        discovery.heardFrom(message.source());
    }

    void addressChanged() {
        discovery.abandonAll();
    }

    private void accept(Forwardable message) {
        Address source = message.source();
        if (message.type().hasPayload()) {
            node.platform.report(
                    Agent.DELIVER, Fields.of(Agent.SOURCE, source.hex()).with(Agent.DATA, message.payload()));
        }
        if (message.is(MessageType.ACKNOWLEDGED_DATAGRAM)) {
            // The way back may be longer than the node's usual limit.
            forwarding.originate(message.acknowledgement(Math.max(node.parts.hopLimit(), message.hopCount())));
        } else if (message.is(MessageType.DATAGRAM_ACK) && codes.free(source, message.code())) {
            node.platform.report(
                    Agent.ACKED, Fields.of(Agent.DESTINATION, source.hex()).with(Agent.CODE, message.code()));
        } else if (message.is(MessageType.ROUTE_DISCOVERY)) {
            discovery.answer(message);
        }
    }

    private void unsent(Forwardable datagram) {
        if (datagram.type().hasCode()) {
            codes.free(datagram.destination(), datagram.code());
        }
    }
}
