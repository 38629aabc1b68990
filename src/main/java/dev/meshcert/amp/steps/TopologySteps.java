package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import java.util.List;

/** Who is around the device, and how its links and its power come and go. */
public final class TopologySteps {
    private final Network network;
    private final Boot boot;
    private final Lookout lookout;
    private final Session session;

    public TopologySteps(Network network, Boot boot, Lookout lookout) {
        this.network = network;
        this.boot = boot;
        this.lookout = lookout;
        this.session = network.session;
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
        names.forEach(name -> announce(network.peer(name)));
    }

    @When("a link to {names} comes up")
    public void newLink(List<String> names) {
        session.profile().require(Controls.LINK);
        neighbours(names);
    }

    @Given("{string} is the present address of {node}")
    public void nameAddress(String name, Address address) {
        network.nameFarNode(name, address);
    }

    @Given("{string} differs from {node} only in its highest bit")
    public void nameNearMiss(String name, Address address) {
        network.nameFarNode(name, new Address(address.bits() ^ Long.MIN_VALUE));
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
        Peer peer = network.add(name, options);
        peer.silent = silent;
        if (addressed) {
            peer.takeAddress(Peer.usualAddress(peer.link));
        }
        if (boot.hasStarted()) {
            network.stimulus(session.link(peer.link, true, options));
            lookout.settle();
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

    @Given("the silent gateway {names}")
    public void silentGateway(List<String> names) {
        names.forEach(name -> connect(name, Fields.of(Agent.GATEWAY, true), true, true));
    }

    @Given("the device is a soft gateway")
    public void softGateway() {
        boot.configure(Fields.of(Agent.SOFT_GATEWAY, true));
    }

    @Given("the device has started as the initial node with {pools}")
    public void initialNode(List<Pool> pools) {
        boot.configure(Agent.initialNode(pools.get(0)));
        network.configured = AddressSet.of(pools);
        network.device = pools.get(0).start();
        boot.startIfStopped();
        lookout.settle();
    }

    @When("the device starts")
    public void start() {
        boot.startIfStopped();
    }

    @When("the device reboots")
    public void reboot() {
        session.profile().require(Controls.REBOOT);
        session.reboot();
        boot.powerOn();
    }

    @When("the device is reset, and starts again")
    public void reset() {
        session.profile().require(Controls.RESET);
        session.factoryReset();
        boot.powerOn();
    }

    @When("the link to {peer} goes down")
    public void dropLink(Peer peer) {
        session.profile().require(Controls.LINK);
        peer.leave();
        network.stimulus(session.link(peer.link, false, Fields.NONE));
    }

    @When("the link to {peer} comes back, with another node at its end")
    public void raiseLink(Peer peer) {
        lookout.settle();
        peer.gone = false;
        peer.takeAddress(peer.address().plus(1));
        session.link(peer.link, true, peer.linkOptions);
        announce(peer);
    }

    @When("the link to {peer} comes back, with a newcomer at its end")
    public void raiseLinkToNewcomer(Peer peer) {
        lookout.settle();
        peer.gone = false;
        loseAddress(peer);
        network.stimulus(session.link(peer.link, true, peer.linkOptions));
        lookout.settle();
    }

    @When("the link to {peer} comes back as a gateway")
    public void raiseGateway(Peer peer) {
        peer.linkOptions = Fields.of(Agent.GATEWAY, true);
        raiseLink(peer);
    }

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

    @When("{peer} announces itself")
    public void announce(Peer peer) {
        peer.gone = false;
        network.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), Address.UNSPECIFIED));
        lookout.settle();
    }

    @When("{peer} gets its address elsewhere, and tells the device")
    public void joinElsewhere(Peer peer) {
        peer.takeAddress(Peer.usualAddress(peer.link));
        network.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), network.device));
        lookout.settle();
    }

    /** Counts from the last stimulus, or from the last message found after it. */
    @When("{timer} passes")
    public void timerPasses(Long millis) {
        session.waitUntil(since() + millis + network.reply() + session.tolerance());
    }

    @When("{timer} passes {int} times")
    public void timerPassesOften(Long millis, int times) {
        timerPasses(millis * times);
    }

    @When("half of {timer} passes")
    public void halfPasses(Long millis) {
        session.waitUntil(since() + millis / 2);
    }

    /** Two of these outlast the timer. One stays well within three quarters of it, whatever the reply time. */
    @When("just over half of {timer} passes")
    public void overHalfPasses(Long millis) {
        session.waitUntil(since() + millis * 11 / 20);
    }

    @When("the rest of {timer} passes")
    public void restPasses(Long millis) {
        timerPasses(millis - millis / 2);
    }

    private long since() {
        return network.mark().time() + lookout.lead();
    }
}
