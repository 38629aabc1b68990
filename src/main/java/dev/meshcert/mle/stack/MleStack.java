package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Stack;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;

/** An MLE node. It hands each message and each action to the mechanism that it concerns. */
public final class MleStack implements Stack {
    private final Node node;
    private final AesCcmKey linkLayerKey;
    private final OutgoingCounter counter;
    private final Neighbours neighbours;
    private final Inbox inbox;
    private final Links links;
    private final Advertiser advertiser;
    private final Parameters parameters;

    public MleStack(Node node, Parts parts) {
        this.node = node;
        linkLayerKey = parts.linkLayerKey(node);
        counter = parts.counter(node);
        neighbours = parts.neighbours(node);
        inbox = parts.inbox(node, neighbours);
        RandomChoices choices = parts.choices(node);
        Outbox outbox = new Outbox(node, counter, choices);
        links = new Links(node, neighbours, outbox, parts.requests(node, outbox, choices));
        advertiser = new Advertiser(node, neighbours, outbox, choices);
        parameters = parts.parameters(node, outbox);
    }

    @Override
    public void start() {
        if (node.has(Names.ADVERTISEMENTS)) {
            advertiser.advertisePeriodically();
        }
    }

    @Override
    public void link(Input.Link change) {
        // The radio is one shared medium, which is always up.
    }

    @Override
    public void receive(Frame frame) {
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            return;
        }

        if (envelope.linkSecured() && envelope.destination().equals(node.address())) {
            links.onSecuredUnicast(envelope.source());
        }
        if (envelope.destinationPort() == node.network().port()) {
            inbox.admit(frame).ifPresent(this::dispatch);
        }
    }

    private void dispatch(Datagram datagram) {
        Message message = datagram.message();
        Neighbour sender = neighbours.heard(datagram.source());
        if (message.is(Command.LINK_REQUEST)) {
            links.onRequest(datagram, sender);
        } else if (message.accepts()) {
            links.onAccept(datagram, sender);
        } else if (message.is(Command.LINK_REJECT)) {
            links.onReject(datagram, sender);
        } else if (message.is(Command.UPDATE)) {
            parameters.onUpdate(message);
        }
        LinkQuality.in(message).ifPresent(quality -> advertiser.onLinkQuality(datagram, quality, sender));
        if (node.network().numbering().asksForParameters(message)) {
            parameters.onRequest(datagram);
        }
    }

    @Override
    public void act(Input.Action action) {
        Fields fields = action.fields();
        switch (action.name()) {
            case Names.LINK_REQUEST -> links.request(destinationIn(fields));
            case Names.REQUEST_PARAMETERS -> parameters.request(destinationIn(fields));
            case Names.SET_PARAMETER ->
                parameters.announce(new NetworkParameter(
                        fields.integer(Names.ID, 0, 255),
                        fields.parsed(Names.DELAY, "a 32-bit number", MleStack::unsigned32),
                        fields.bytes(Names.VALUE)));
            case Names.SET_COUNTER ->
                counter.advanceTo(
                        new FrameCounter(fields.parsed(Names.VALUE, "a 32-bit number", MleStack::unsigned32)));
            case Names.SET_KEY -> {
                if (node.keys().change(fields)) {
                    neighbours.forgetAll();
                }
            }
            case Names.KEY_CHECK ->
                node.platform().report(Names.KEY_CHECK, Fields.of(Names.VALUES, linkLayerKey.checkValue()));
            default -> throw UnsupportedException.lacking(action.name());
        }
    }

    private static long unsigned32(String text) {
        return Integer.toUnsignedLong(Integer.parseUnsignedInt(text));
    }

    private static Ipv6Address destinationIn(Fields fields) {
        Ipv6Address destination = fields.parsed(Names.DESTINATION, "an IPv6 address", Ipv6Address::parse);
        if (!Network.isOneHopDestination(destination)) {
            throw new RefusedException("the destination must be a link-local address, ff02::1 or ff02::2");
        }
        return destination;
    }

    @Override
    public long nextDeadline() {
        return node.timers().nextDeadline();
    }

    @Override
    public void runTimers() {
        node.timers().runDue();
    }
}
