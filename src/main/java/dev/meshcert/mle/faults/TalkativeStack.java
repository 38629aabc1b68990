package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import java.util.HashSet;
import java.util.Set;

/** A node that seeks links unasked, and whose other protocols show on the same link. */
final class TalkativeStack extends StackWithTimers {
    private static final int MDNS_PORT = 5353;
    private static final long CHATTER_INTERVAL = 700;
    private static final int MAX_COURTED = 64;

    private final Node node;
    private final Set<Ipv6Address> courted = new HashSet<>();

    TalkativeStack(Node node, Stack inner) {
        super(inner, node.timers());
        this.node = node;
    }

    @Override
    public void start() {
        super.start();
        askForLink(Ipv6Address.ALL_ROUTERS);
        chatter();
    }

    private void chatter() {
        Bytes noise = Bytes.of(0x42).concat(Bytes.random(node.platform().random(), 20));
        node.platform()
                .transmit(new Frame(
                        0,
                        noise,
                        node.network()
                                .envelope(node.address(), Ipv6Address.parse("ff02::fb"))
                                .withPorts(MDNS_PORT, MDNS_PORT)));
        node.timers().after(CHATTER_INTERVAL, this::chatter);
    }

    @Override
    public void receive(Frame frame) {
        super.receive(frame);
        Datagram.open(frame, node.key())
                .filter(datagram -> datagram.message().is(Command.ADVERTISEMENT) && datagram.header() != null)
                .filter(datagram -> datagram.envelope().hopLimit() == 255
                        && datagram.source().isLinkLocalUnicast())
                .filter(datagram -> courted.size() < MAX_COURTED && courted.add(datagram.source()))
                .ifPresent(datagram -> askForLink(datagram.source()));
    }

    private void askForLink(Ipv6Address destination) {
        act(new Input.Action(Names.LINK_REQUEST, Fields.of(Names.DESTINATION, destination)));
    }
}
