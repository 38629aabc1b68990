package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import java.util.List;

/** Who is around the device, and how its links and its power come and go. */
public final class TopologySteps {
    private final Peers peers;
    private final DeviceStarter starter;
    private final Expectations expectations;
    private final Session session;

    public TopologySteps(Peers peers, DeviceStarter starter, Expectations expectations) {
        this.peers = peers;
        this.starter = starter;
        this.expectations = expectations;
        this.session = peers.session;
    }

    /** Nodes that have an address, and nothing to offer unless a step says so. */
    @Given("the neighbour(s) {names}")
    public void neighbours(List<String> names) {
        names.forEach(name -> connect(name, Fields.NONE, true));
    }

    /** Nodes without an address. */
    @Given("the newcomer(s) {names}")
    public void newcomers(List<String> names) {
        names.forEach(name -> connect(name, Fields.NONE, false));
    }

    @Given("the gateway {names}")
    public void gateway(List<String> names) {
        names.forEach(name -> connect(name, Fields.of(Agent.GATEWAY, true), true));
    }

    /** Completes the handshake, whichever side begins it. */
    @Given("the gateway {names} is open")
    public void openGateway(List<String> names) {
        gateway(names);
        names.forEach(name -> announce(peers.peer(name)));
    }

    @When("a link to {names} comes up")
    public void newLink(List<String> names) {
        session.profile().require(Controls.LINK);
        neighbours(names);
    }

    @Given("{string} is the present address of {node}")
    public void nameAddress(String name, Address address) {
        peers.nameFarNode(name, address);
    }

    @Given("{string} differs from {node} only in its highest bit")
    public void nameNearMiss(String name, Address address) {
        peers.nameFarNode(name, new Address(address.bits() ^ Long.MIN_VALUE));
    }

    @Given("the neighbour(s) {names} of its second node")
    public void secondNodesNeighbours(List<String> names) {
        names.forEach(name -> connect(name, Fields.of(Agent.NODE, 1), true));
    }

    @Given("the neighbour {names}, whose link takes no frame under {int} bytes")
    public void paddedNeighbour(List<String> names, int length) {
        names.forEach(name -> connect(name, Fields.of(Agent.MIN_FRAME, length), true));
    }

    private void connect(String name, Fields options, boolean addressed) {
        connect(name, options, addressed, false);
    }

    private void connect(String name, Fields options, boolean addressed, boolean silent) {
        if (!options.equals(Fields.NONE)) {
            session.profile().require(Controls.LINK);
        }
        Peer peer = peers.add(name, options);
        peer.silent = silent;
        if (addressed) {
            peer.takeAddress(Peer.usualAddress(peer.link));
        }
        if (starter.hasStarted()) {
            peers.stimulus(session.link(peer.link, true, options));
            expectations.settle();
        }
    }

    /** A node that lets the steps speak for it. */
    @Given("the silent neighbour(s) {names}")
    public void silentNeighbours(List<String> names) {
        names.forEach(name -> connect(name, Fields.NONE, true, true));
    }

    @When("{peer} falls silent")
    public void fallSilent(Peer peer) {
        peer.silent = true;
    }

    @When("{peer} answers again")
    public void answerAgain(Peer peer) {
        peer.silent = false;
    }

    @Given("the silent gateway {names}")
    public void silentGateway(List<String> names) {
        names.forEach(name -> connect(name, Fields.of(Agent.GATEWAY, true), true, true));
    }

    @Given("the device is a soft gateway")
    public void softGateway() {
        starter.configure(Fields.of(Agent.SOFT_GATEWAY, true));
    }

    @Given("the device has started as the initial node with {pools}")
    public void initialNode(List<Pool> pools) {
        starter.configure(Agent.initialNode(pools.get(0)));
        peers.configured = AddressSet.of(pools);
        peers.device = pools.get(0).start();
        starter.startIfStopped();
        expectations.settle();
    }

    @When("the device starts")
    public void start() {
        starter.startIfStopped();
    }

    @When("the device reboots")
    public void reboot() {
        session.profile().require(Controls.REBOOT);
        session.reboot();
        starter.powerOn();
    }

    @When("the device is reset, and starts again")
    public void reset() {
        session.profile().require(Controls.RESET);
        session.factoryReset();
        starter.powerOn();
    }

    @When("the link to {peer} goes down")
    public void dropLink(Peer peer) {
        session.profile().require(Controls.LINK);
        peer.leave();
        peer.down = true;
        peers.stimulus(session.link(peer.link, false, Fields.NONE));
    }

    /** Nothing is said over it, and no time passes. */
    @When("the link to {peer} comes back")
    public void raise(Peer peer) {
        session.profile().require(Controls.LINK);
        peer.gone = false;
        peer.down = false;
        try {
            peers.stimulus(session.link(peer.link, true, peer.linkOptions));
        } catch (RefusedException | UnsupportedException e) {
            peer.gone = true;
            peer.down = true;
            peer.linkOptions = Fields.NONE;
            throw e;
        }
    }

    @When("the link to {peer} is raised as a gateway")
    public void raiseAsGateway(Peer peer) {
        raiseAs(peer, Fields.of(Agent.GATEWAY, true));
    }

    @When("the link to {peer} is raised inside the domain")
    public void raiseInDomain(Peer peer) {
        raiseAs(peer, Fields.NONE);
    }

    @When("the link to {peer} is raised, and takes no frame under {int} bytes")
    public void raisePadded(Peer peer, int length) {
        raiseAs(peer, Fields.of(Agent.MIN_FRAME, length));
    }

    private void raiseAs(Peer peer, Fields options) {
        if (!peer.down) {
            throw Undecided.inconclusive("the link to " + peer + " is up already");
        }
        peer.linkOptions = options;
        raise(peer);
    }

    @When("the link to {peer} comes back, with another node at its end")
    public void raiseLink(Peer peer) {
        expectations.settle();
        peer.takeAddress(peer.address().plus(1));
        raise(peer);
        announce(peer);
    }

    @Deprecated
    @When("the link to {peer} comes back, with a newcomer at its end")
    public void raiseLinkToNewcomer(Peer peer) {
        expectations.settle();
        loseAddress(peer);
        raise(peer);
        expectations.settle();
    }

    @Deprecated
    @When("the link to {peer} comes back as a gateway")
    public void raiseGateway(Peer peer) {
        peer.linkOptions = Fields.of(Agent.GATEWAY, true);
        raiseLink(peer);
    }

    @Deprecated
    @When("the link to {peer} comes back inside the domain, with a newcomer at its end")
    public void raiseDomainLink(Peer peer) {
        peer.linkOptions = Fields.NONE;
        raiseLinkToNewcomer(peer);
    }

    /** The device learns of it only when the neighbour asks for another. */
    @When("{peer} loses its address")
    public void loseAddress(Peer peer) {
        peer.takeAddress(Address.UNSPECIFIED);
    }

    /** The device learns of it only from the neighbour's next message. */
    @When("{peer} takes the address {node}")
    public void takeAddress(Peer peer, Address address) {
        peer.takeAddress(address);
    }

    @When("{peer} announces itself")
    public void announce(Peer peer) {
        peer.gone = false;
        peers.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), Address.UNSPECIFIED));
        expectations.settle();
    }

    @When("{peer} gets its address elsewhere, and tells the device")
    public void joinElsewhere(Peer peer) {
        peer.takeAddress(Peer.usualAddress(peer.link));
        peers.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), peers.device));
        expectations.settle();
    }
}
