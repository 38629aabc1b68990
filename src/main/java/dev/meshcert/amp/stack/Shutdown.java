package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Stack;
import java.util.ArrayList;
import java.util.List;

/** A controlled shutdown (section 2.3.6): GOODBYE to every neighbour, until all have answered or the tries run out. */
final class Shutdown {
    private static final int TRIES = 3;

    private final Node node;
    private final List<Link> awaited;
    private int tries;
    private long deadline;

    Shutdown(Node node) {
        this.node = node;
        this.awaited = new ArrayList<>(node.openLinks());
    }

    long nextDeadline() {
        return deadline;
    }

    /** Sends the first GOODBYEs, and runs again at each deadline. */
    void proceed() {
        if (awaited.isEmpty() || tries++ == TRIES) {
            awaited.clear();
            deadline = Stack.NEVER;
            node.platform.report(Agent.OFF, Fields.NONE);
        } else {
            awaited.forEach(link -> node.signal(link, MessageType.GOODBYE));
            deadline = node.platform.now() + node.parts.timing().goodbyeWait();
        }
    }

    void receive(Link link, Message message) {
        if (message.is(MessageType.GOODBYE_ACK)) {
            settled(link);
        } else if (message.is(MessageType.GOODBYE) && deadline != Stack.NEVER) {
            node.signal(link, MessageType.GOODBYE_ACK);
        }
    }

    void settled(Link link) {
        if (awaited.remove(link) && awaited.isEmpty()) {
            proceed();
        }
    }
}
