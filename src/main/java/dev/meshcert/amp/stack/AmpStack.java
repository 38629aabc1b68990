package dev.meshcert.amp.stack;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Stack;
import org.jspecify.annotations.Nullable;

/** One AMP node. It hands each frame, link change and action to the mechanism that it concerns. */
final class AmpStack implements Stack {
    private final Node node;
    private final AddressSet initialPool;
    private final Acquisition acquisition;
    private final Allocation allocation;
    private final Rebalancing rebalancing;
    private final Revocation revocation;
    private final Datagrams datagrams;
    private boolean started;
    private @Nullable Shutdown shutdown;

    /** The pool is empty for any node but a domain's initial one. */
    AmpStack(Platform platform, Parts parts, AddressSet initialPool) {
        this.node = new Node(platform, parts);
        this.initialPool = initialPool;
        this.datagrams = new Datagrams(node);
        this.allocation = new Allocation(node);
        this.rebalancing = new Rebalancing(node, allocation);
        this.acquisition = new Acquisition(node, this::joined);
        this.revocation = new Revocation(node, this::addressLost);
    }

    @Override
    public void start() {
        started = true;
        if (initialPool.isEmpty()) {
            acquisition.begin();
        } else {
            acquisition.beginWith(initialPool);
        }
    }

    private void joined() {
        datagrams.addressChanged();
        rebalancing.startIfShort();
    }

    private void addressLost() {
        rebalancing.withdrawAll();
        datagrams.addressChanged();
        acquisition.begin();
    }

    @Override
    public void link(Input.Link change) {
        if (change.up()) {
            linkUp(new Link(change, node.parts.has(Terms.GATEWAY)));
            return;
        }
        Link link = node.links.remove(change.link());
        if (link == null) {
            return;
        }
        if (shutdown == null) {
            neighbourLeft(link);
        } else {
            shutdown.settled(link);
        }
    }

    private void linkUp(Link link) {
        node.links.put(link.number(), link);
        if (!started || shutdown != null) {
            return;
        }
        if (node.hasJoined()) {
            node.signal(link, MessageType.HELLO);
        } else if (!link.isGateway()) {
            acquisition.linkUp(link);
        }
    }

    private void neighbourLeft(Link link) {
        acquisition.withdraw(link);
        rebalancing.withdraw(link);
        revocation.neighbourLeft(link);
    }

    @Override
    public void receive(Frame frame) {
        Link link = node.links.get(frame.link());
        Message message;
        try {
            message = node.parts.format().decode(frame.data());
        } catch (MalformedException e) {
            return;
        }
        if (link == null || !Admission.admits(node, link, message)) {
            return;
        }
        if (shutdown != null) {
            shutdown.receive(link, message);
        } else if (message instanceof Message.Forwardable forwardable) {
            datagrams.receive(link, forwardable);
        } else {
            receiveFromNeighbour(link, message);
        }
    }

    private void receiveFromNeighbour(Link link, Message message) {
        if (message.source().isValid() || message.isRequest()) {
            link.meet(message.source());
        }
        switch (message.type()) {
            case HELLO -> hello(link, message);
            case GOODBYE -> {
                node.signal(link, MessageType.GOODBYE_ACK);
                neighbourLeft(link);
            }
            case POOL_ACCEPTED -> {
                allocation.accepted(link, message);
                rebalancing.startIfShort();
            }
            case POOL_REVOKED -> {
                AddressSet listed = AddressSet.of(message.pools());
                acquisition.revoked(link, listed);
                revocation.revokedBy(link, listed);
            }
            case POOL_ADVERTISEMENT, POOL_ASSIGNED -> offered(link, message);
            case BIN_CAPACITY_REQUEST, BIN_CAPACITY_REPLY -> rebalancing.receive(link, message);
            default -> {
                // A GOODBYE_ACK matters only during a shutdown.
            }
        }
    }

    /** Section 2.3.3: a HELLO is a request, an announcement that wants an answer, or that answer. */
    private void hello(Link link, Message hello) {
        if (hello.isRequest()) {
            allocation.offer(link, hello.source());
            return;
        }
        allocation.declined(link);
        if (hello.isAnnouncement() && node.address().isValid() && !acquisition.isBargaining()) {
            node.signal(link, MessageType.HELLO);
        }
    }

    private void offered(Link link, Message message) {
        if (node.hasJoined()) {
            rebalancing.receive(link, message);
        } else if (message.is(MessageType.POOL_ADVERTISEMENT)) {
            acquisition.advertised(link, message);
        } else {
            acquisition.assigned(link, message);
        }
    }

    @Override
    public void act(Input.Action action) {
        if (shutdown != null) {
            throw new RefusedException("the node is shutting down");
        }
        Fields fields = action.fields();
        switch (action.name()) {
            case Agent.SEND ->
                datagrams.send(
                        Agent.address(fields, Agent.DESTINATION), fields.bytes(Agent.DATA), fields.flag(Agent.ACK));
            case Agent.LOCATE -> datagrams.locate(Agent.address(fields, Agent.DESTINATION));
            case Agent.REBALANCE -> rebalancing.start();
            case Agent.SHUTDOWN -> {
                shutdown = new Shutdown(node);
                shutdown.proceed();
            }
            default -> throw new RefusedException("unknown action '" + action.name() + "'");
        }
    }

    @Override
    public long nextDeadline() {
        return shutdown == null ? node.timers.nextDeadline() : shutdown.nextDeadline();
    }

    @Override
    public void runTimers() {
        if (shutdown == null) {
            node.timers.runDue();
        } else if (shutdown.nextDeadline() <= node.platform.now()) {
            shutdown.proceed();
        }
    }
}
