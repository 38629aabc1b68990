package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** Two whole nodes in one device, which share nothing but an inner gateway link (section 2.6). */
final class SoftGateway implements Stack {
    private static final int INNER_LINK = -1;

    private final Queue<Runnable> inTransit = new ArrayDeque<>();
    private final List<Stack> nodes;
    private int nodesOff;

    SoftGateway(Platform platform, Parts parts) {
        nodes = List.of(
                new AmpStack(new Side(platform, 0), parts, AddressSet.EMPTY),
                new AmpStack(new Side(platform, 1), parts, AddressSet.EMPTY));
    }

    @Override
    public void start() {
        onBoth(node -> node.link(new Input.Link(INNER_LINK, true, Fields.of(Agent.GATEWAY, true))));
        onBoth(Stack::start);
    }

    @Override
    public void link(Input.Link change) {
        if (change.up()) {
            nodes.get(change.options().flag(Agent.NODE) ? 1 : 0).link(change);
        } else {
            onBoth(node -> node.link(change));
        }
    }

    /** A node passes over what comes on a link that is not its own. */
    @Override
    public void receive(Frame frame) {
        onBoth(node -> node.receive(frame));
    }

    @Override
    public void act(Input.Action action) {
        if (action.name().equals(Agent.SHUTDOWN)) {
            onBoth(node -> node.act(action));
        } else {
            nodes.get(0).act(action);
            carry();
        }
    }

    @Override
    public long nextDeadline() {
        return Math.min(nodes.get(0).nextDeadline(), nodes.get(1).nextDeadline());
    }

    @Override
    public void runTimers() {
        onBoth(Stack::runTimers);
    }

    private void onBoth(Consumer<Stack> call) {
        nodes.forEach(call);
        carry();
    }

    /** Frames cross only once their sender is idle, as between separate nodes. */
    private void carry() {
        while (!inTransit.isEmpty()) {
            inTransit.remove().run();
        }
    }

    private final class Side extends ForwardingPlatform {
        private final int index;

        Side(Platform board, int index) {
            super(board);
            this.index = index;
        }

        @Override
        public void transmit(Frame frame) {
            if (frame.link() == INNER_LINK) {
                inTransit.add(() -> nodes.get(1 - index).receive(frame));
            } else {
                super.transmit(frame);
            }
        }

        @Override
        public void report(String event, Fields fields) {
            if (!event.equals(Agent.OFF)) {
                super.report(event, index == 0 ? fields : fields.with(Agent.NODE, index));
            } else if (++nodesOff == nodes.size()) {
                super.report(event, fields);
            }
        }
    }
}
