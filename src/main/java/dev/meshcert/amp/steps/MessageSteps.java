package dev.meshcert.amp.steps;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Output;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.function.Predicate;

/** Single messages to and from the device. */
public final class MessageSteps {
    private final Network network;
    private final Lookout lookout;

    public MessageSteps(Network network, Lookout lookout) {
        this.network = network;
        this.lookout = lookout;
    }

    @When("{peer} sends {message}")
    public void send(Peer peer, Sketch sketch) {
        Message message = sketch.build(peer.address());
        network.send(peer, message, sketch.shape(network.frame(peer, message)));
    }

    /** No stimulus of its own: the next steps judge the reaction to both messages. */
    @When("{peer} also sends {message}")
    public void sendAlso(Peer peer, Sketch sketch) {
        network.answer(peer, sketch.build(peer.address()));
    }

    @When("{peer} sends that again")
    public void repeat(Peer peer) {
        network.send(peer, network.lastSent().message());
    }

    @Then("the device sends {peer} {message}")
    public void sends(Peer peer, Sketch sketch) {
        expect(peer, sketch, network.reply());
    }

    /** The timer runs from the last stimulus, or from the last message found after it. */
    @Then("within {timer} the device sends {peer} {message}")
    public void sendsWithin(Long timer, Peer peer, Sketch sketch) {
        expect(peer, sketch, lookout.lead() + timer + 2 * network.reply());
    }

    private void expect(Peer peer, Sketch sketch, long window) {
        lookout.expect(
                sketch + " on the link to " + peer,
                window,
                heard -> heard.isOn(peer) && sketch.matches(heard.message()));
    }

    /** Finds even a malformed frame, so that the next step can judge its layout. */
    @When("the device sends {peer} a frame of type {type}")
    public void sendsFrame(Peer peer, MessageType type) {
        lookout.expectOutput(
                "a frame of type " + type + " on the link to " + peer,
                network.reply(),
                lookout.framesOfType(type).and(Lookout.on(peer)));
    }

    @Then("it is {message}")
    public void is(Sketch sketch) {
        lookout.check(sketch.toString(), sketch::matches);
    }

    /** For a MUST on the form of a message that the device only should send. */
    @Then("any {type} for {peer} is {message}")
    public void anyIs(MessageType type, Peer peer, Sketch sketch) {
        Predicate<Output> right =
                lookout.frames(heard -> sketch.matches(heard.message()) || isFloodedPast(peer, heard));
        lookout.forbid(
                sketch + ", or no " + type,
                lookout.framesOfType(type).and(Lookout.on(peer)).and(right.negate()));
    }

    private boolean isFloodedPast(Peer peer, Heard heard) {
        return heard.message().type().isForwardable()
                && network.peers().stream()
                        .anyMatch(other -> !other.equals(peer)
                                && other.address().equals(heard.message().destination()));
    }

    @Then("its source is the device's address or {node}")
    public void sourceIs(Address other) {
        lookout.check(
                "the source " + network.device + " or " + other,
                message -> List.of(network.device, other).contains(message.source()));
    }

    @Then("it names both the device and {peer}, unless it revokes the address of that child")
    public void namesBoth(Peer child) {
        Address address = child.assigned.lowest();
        lookout.check(
                "the source " + network.device + " and the destination " + address,
                message -> AddressSet.of(message.pools()).contains(address)
                        || (message.source().equals(network.device)
                                && message.destination().equals(address)));
    }

    /** The device may have revoked a child's address just before. Then that address and {@code ::} both do. */
    @Then("it is for {peer}, by an address that it has or had")
    public void isFor(Peer peer) {
        lookout.check(
                "an address of " + peer + " as destination", message -> peer.aliases.contains(message.destination()));
    }

    @Then("the device sends no {kind}")
    public void sendsNo(Sketch sketch) {
        lookout.forbid("no " + sketch, lookout.frames(heard -> sketch.matches(heard.message())));
    }

    @Then("the device sends {peer} no {kind}")
    public void sendsPeerNo(Peer peer, Sketch sketch) {
        lookout.forbid("no " + sketch + " on the link to " + peer, on(peer, sketch));
    }

    /** For a silence that the next stimulus is meant to end. */
    @Then("for now the device sends {peer} no {kind}")
    public void sendsNoYet(Peer peer, Sketch sketch) {
        lookout.forbid("no " + sketch + " on the link to " + peer, network.mark(), on(peer, sketch), output -> false);
    }

    @Then("so far the device has sent no {kind}")
    public void hasSentNo(Sketch sketch) {
        lookout.forbid(
                "no " + sketch,
                new Mark(0, 0),
                lookout.frames(heard -> sketch.matches(heard.message())),
                output -> false);
    }

    private Predicate<Output> on(Peer peer, Sketch sketch) {
        return lookout.frames(heard -> heard.isOn(peer) && sketch.matches(heard.message()));
    }

    @Then("no addressing message crosses the link to {peer}")
    public void noAddressing(Peer peer) {
        always(
                "no addressing message on the link to " + peer,
                lookout.frames(
                        heard -> heard.isOn(peer) && heard.message().type().isAddressing()));
    }

    /** The draft leaves open whether a temporary address is good enough for a gateway. */
    @Then("so far the device has sent {peer} nothing, but from a temporary address")
    public void unusedLink(Peer peer) {
        lookout.forbid(
                "nothing on the link to " + peer,
                new Mark(0, 0),
                lookout.frames(
                        heard -> heard.isOn(peer) && !heard.message().source().isTemporary()),
                output -> false);
    }

    @Then("every addressing message names only the two ends of its link, or no one")
    public void onlyPeersNamed() {
        always("only :: or the addresses of the link's two ends", lookout.frames(heard -> {
            Message message = heard.message();
            boolean fromDevice =
                    !message.source().isAssignable() || message.source().equals(network.device);
            boolean toPeer = message.destination().isUnspecified()
                    || network.on(heard.link())
                            .map(peer -> peer.aliases.contains(message.destination()))
                            .orElse(true);
            return message.type().isAddressing() && !(fromDevice && toPeer);
        }));
    }

    @Then("no frame is longer than 1024 bytes")
    public void noneTooLong() {
        always(
                "no frame over " + WireFormat.MAX_LENGTH + " bytes",
                output -> output instanceof Output.Transmission sent
                        && sent.frame().data().length() > WireFormat.MAX_LENGTH);
    }

    private void always(String what, Predicate<Output> forbidden) {
        lookout.forbid(what, new Mark(0, 0), forbidden, forbidden);
    }

    @Then("it is filled with zeros to at least {int} bytes")
    public void padded(int length) {
        Heard heard = lookout.lastMessage();
        Bytes frame = heard.output().frame().data();
        if (frame.length() < length) {
            throw Undecided.inconclusive("the device did not pad a frame to its link's least size");
        }
        lookout.check(
                "only zeros after the message",
                message -> WireFormat.padded(network.format.encode(message), frame.length())
                        .equals(frame));
    }
}
