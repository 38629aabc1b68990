package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;

/** Which messages a node looks at, going by their link and their addresses. */
final class Admission {
    private Admission() {}

    static boolean admits(Node node, Link link, Message message) {
        if (link.isGateway() && !mayCrossGateway(node, message)) {
            return false;
        }
        if (!link.isOpen() && !message.is(MessageType.HELLO) && !message.is(MessageType.GOODBYE)) {
            return false;
        }
        if (message.type().isForwardable()) {
            // Section 3.1: the header is fully populated.
            return message.source().isValid()
                    && message.destination().isValid()
                    && node.address().isValid();
        }
        return isFromPeer(link, message) && isForNode(node, message.destination());
    }

    /** Section 2.6: a gateway is for nodes that have addresses, and never for managing them. */
    private static boolean mayCrossGateway(Node node, Message message) {
        return node.hasJoined() && !message.type().isAddressing() && !message.isRequest();
    }

    /** Section 3.1. A HELLO or an answer to a request is how a neighbour tells of a new address. */
    private static boolean isFromPeer(Link link, Message message) {
        Address source = message.source();
        boolean introduces = link.peer().isUnspecified()
                || message.is(MessageType.HELLO)
                || (message.is(MessageType.POOL_ADVERTISEMENT)
                        && message.destination().isUnspecified());
        return source.isUnspecified() || source.equals(link.peer()) || (introduces && source.isValid());
    }

    private static boolean isForNode(Node node, Address destination) {
        return destination.isUnspecified() || node.isKnownAs(destination);
    }
}
