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
    private final Peers peers;
    private final Expectations expectations;

    public MessageSteps(Peers peers, Expectations expectations) {
        this.peers = peers;
        this.expectations = expectations;
    }

    @When("{peer} sends {message}")
    public void send(Peer peer, MessageClauses spec) {
        Message message = spec.build(peer.address());
        peers.send(peer, message, spec.shape(peers.frame(peer, message)));
    }

    /** No stimulus of its own: the next steps judge the reaction to both messages. */
    @When("{peer} also sends {message}")
    public void sendAlso(Peer peer, MessageClauses spec) {
        peers.answer(peer, spec.build(peer.address()));
    }

    @When("{peer} sends that again")
    public void repeat(Peer peer) {
        peers.send(peer, peers.lastSent().message());
    }

    @Then("the device sends {peer} {message}")
    public void sends(Peer peer, MessageClauses spec) {
        expect(peer, spec, peers.reply());
    }

    /** The timer runs from the last stimulus, or from the last message found after it. */
    @Then("within {timer} the device sends {peer} {message}")
    public void sendsWithin(Long timer, Peer peer, MessageClauses spec) {
        expect(peer, spec, expectations.lead() + timer + 2 * peers.reply());
    }

    private void expect(Peer peer, MessageClauses spec, long window) {
        expectations.expect(
                spec + " on the link to " + peer, window, heard -> heard.isOn(peer) && spec.matches(heard.message()));
    }

    /** Finds even a malformed frame, so that the next step can judge its layout. */
    @When("the device sends {peer} a frame of type {type}")
    public void sendsFrame(Peer peer, MessageType type) {
        expectations.expectOutput(
                "a frame of type " + type + " on the link to " + peer,
                peers.reply(),
                expectations.framesOfType(type).and(Expectations.on(peer)));
    }

    @Then("it is {message}")
    public void is(MessageClauses spec) {
        expectations.check(spec.toString(), spec::matches);
    }

    /** For a MUST on the form of a message that the device only should send. */
    @Then("any {type} for {peer} is {message}")
    public void anyIs(MessageType type, Peer peer, MessageClauses spec) {
        Predicate<Output> right =
                peers.heard.where(heard -> spec.matches(heard.message()) || isFloodedPast(peer, heard));
        expectations.forbid(
                spec + ", or no " + type,
                expectations.framesOfType(type).and(Expectations.on(peer)).and(right.negate()));
    }

    @Then("the first {type} for {peer}, if there is one, is {message}")
    public void firstIs(MessageType type, Peer peer, MessageClauses spec) {
        if (expectations
                .find(peers.reply(), expectations.framesOfType(type).and(Expectations.on(peer)))
                .isPresent()) {
            is(spec);
        }
    }

    private boolean isFloodedPast(Peer peer, HeardMessage heard) {
        return heard.message().type().isForwardable()
                && peers.all().stream()
                        .anyMatch(other -> !other.equals(peer)
                                && other.address().equals(heard.message().destination()));
    }

    @Deprecated
    @Then("its source is the device's address or {node}")
    public void sourceIs(Address other) {
        expectations.check(
                "the source " + peers.device + " or " + other,
                message -> List.of(peers.device, other).contains(message.source()));
    }

    @Then("it names both the device and {peer}, unless it revokes the address of that child")
    public void namesBoth(Peer child) {
        Address address = child.assigned.lowest();
        expectations.check(
                "the source " + peers.device + " and the destination " + address,
                message -> AddressSet.of(message.pools()).contains(address)
                        || (message.source().equals(peers.device)
                                && message.destination().equals(address)));
    }

    /** The device may have revoked a child's address just before. Then that address and {@code ::} both do. */
    @Then("it is for {peer}, by an address that it has or had")
    public void isFor(Peer peer) {
        expectations.check(
                "an address of " + peer + " as destination", message -> peer.aliases.contains(message.destination()));
    }

    @Then("the device sends no {kind}")
    public void sendsNo(MessageClauses spec) {
        expectations.forbid("no " + spec, peers.heard.where(heard -> spec.matches(heard.message())));
    }

    @Then("the device sends {peer} no {kind}")
    public void sendsPeerNo(Peer peer, MessageClauses spec) {
        expectations.forbid("no " + spec + " on the link to " + peer, on(peer, spec));
    }

    /** For a silence that the next stimulus is meant to end. */
    @Then("for now the device sends {peer} no {kind}")
    public void sendsNoYet(Peer peer, MessageClauses spec) {
        expectations.forbid("no " + spec + " on the link to " + peer, peers.mark(), on(peer, spec), output -> false);
    }

    @Then("so far the device has sent no {kind}")
    public void hasSentNo(MessageClauses spec) {
        expectations.forbid(
                "no " + spec,
                new Mark(0, 0),
                peers.heard.where(heard -> spec.matches(heard.message())),
                output -> false);
    }

    private Predicate<Output> on(Peer peer, MessageClauses spec) {
        return peers.heard.where(heard -> heard.isOn(peer) && spec.matches(heard.message()));
    }

    @Then("no addressing message crosses the link to {peer}")
    public void noAddressing(Peer peer) {
        always(
                "no addressing message on the link to " + peer,
                peers.heard.where(
                        heard -> heard.isOn(peer) && heard.message().type().isAddressing()));
    }

    /** The draft leaves open whether a temporary address is good enough for a gateway. */
    @Then("so far the device has sent {peer} nothing, but from a temporary address")
    public void unusedLink(Peer peer) {
        expectations.forbid(
                "nothing on the link to " + peer,
                new Mark(0, 0),
                peers.heard.where(
                        heard -> heard.isOn(peer) && !heard.message().source().isTemporary()),
                output -> false);
    }

    @Deprecated
    @Then("every addressing message names only the two ends of its link, or no one")
    public void onlyPeersNamed() {
        always("only :: or the addresses of the link's two ends", peers.heard.where(heard -> {
            Message message = heard.message();
            boolean fromDevice =
                    !message.source().isAssignable() || message.source().equals(peers.device);
            boolean toPeer = message.destination().isUnspecified()
                    || peers.on(heard.link())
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
        expectations.forbid(what, new Mark(0, 0), forbidden, forbidden);
    }

    @Then("it is filled with zeros to at least {int} bytes")
    public void padded(int length) {
        HeardMessage heard = expectations.lastMessage();
        Bytes frame = heard.output().frame().data();
        if (frame.length() < length) {
            throw Undecided.inconclusive("the device did not pad a frame to its link's least size");
        }
        expectations.check(
                "only zeros after the message",
                message -> WireFormat.padded(peers.format.encode(message), frame.length())
                        .equals(frame));
    }
}
