package dev.meshcert.mle.faults;

import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.MleStack;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;

/** Sends each network parameter in an Update of its own. */
final class SplitAnswers extends ForwardingPlatform {
    private final Node node;
    private final OutgoingCounter counter;

    private SplitAnswers(Node node, OutgoingCounter counter) {
        super(node.platform());
        this.node = node;
        this.counter = counter;
    }

    static Stack boot(Node node) {
        OutgoingCounter shared = new OutgoingCounter(node.platform().storage());
        Platform platform = new SplitAnswers(node, shared);
        return new MleStack(
                new Node(platform, new Timers(platform), node.claims(), node.network(), node.address(), node.key()),
                new Parts() {
                    @Override
                    public OutgoingCounter counter(Node inner) {
                        return shared;
                    }
                });
    }

    @Override
    public void transmit(Frame frame) {
        Datagram whole = Datagram.open(frame, node.key()).orElseThrow();
        if (!whole.message().is(Command.UPDATE)) {
            super.transmit(frame);
            return;
        }
        for (Tlv parameter : whole.message().tlvs()) {
            counter.take()
                    .map(next ->
                            whole.withHeader(node.network().header(next)).with(Message.of(Command.UPDATE, parameter)))
                    .ifPresent(part -> super.transmit(part.seal(node.key())));
        }
    }
}
