package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The identification codes that the device has in flight to one neighbour (section 2.5). */
public final class CodeSteps {
    private static final int CODES = 1 << 16;

    private final Peers peers;
    private final Expectations expectations;
    private final ApplicationSteps application;
    private final Session session;
    private final List<Forwardable> inFlight = new ArrayList<>();
    private @Nullable Unmet reuse;
    private @Nullable Unmet earlyEnd;

    public CodeSteps(Peers peers, Expectations expectations, ApplicationSteps application) {
        this.peers = peers;
        this.expectations = expectations;
        this.application = application;
        this.session = peers.session;
    }

    /** A small device may refuse any but the first. */
    @When("the application sends {peer} up to {int} acknowledged datagram(s)")
    public void sendSome(Peer peer, int count) {
        MessageClauses spec = new MessageClauses(peers, "ACKNOWLEDGED_DATAGRAM to " + peer);
        for (int i = 0; i < count && application.trySend(spec); i++) {
            HeardMessage heard =
                    expectations.expect("an ACKNOWLEDGED_DATAGRAM for " + peer, peers.reply(), datagramFor(peer));
            Forwardable datagram = (Forwardable) heard.message();
            if (inFlight.stream().anyMatch(other -> other.code() == datagram.code())) {
                reused(heard.output());
            }
            inFlight.add(datagram);
        }
        if (inFlight.isEmpty()) {
            throw new Unmet("an ACKNOWLEDGED_DATAGRAM for " + peer, "a refusal, with no code in flight");
        }
    }

    private static Predicate<HeardMessage> datagramFor(Peer peer) {
        return heard -> heard.isOn(peer) && heard.message().is(MessageType.ACKNOWLEDGED_DATAGRAM);
    }

    @When("{peer} acknowledges all but the first")
    public void acknowledgeLater(Peer peer) {
        while (inFlight.size() > 1) {
            peers.send(peer, inFlight.remove(1).acknowledgement(0));
        }
        expectations.settle();
    }

    @When("{peer} acknowledges the first")
    public void acknowledgeFirst(Peer peer) {
        peers.send(peer, inFlight.remove(0).acknowledgement(0));
        expectations.settle();
    }

    /** It comes from another node, or bears another code, and so belongs to another transaction. */
    @When("{peer} sends an acknowledgement whose code is the first's plus {int}")
    public void strayAcknowledgement(Peer peer, int offset) {
        Forwardable ack = inFlight.get(0).acknowledgement(0);
        peers.send(
                peer,
                ack.readdressed(peer.address(), peers.device)
                        .withContent((ack.code() + offset) % CODES, ack.payload()));
        expectations.settle();
    }

    @When("with the first's code, {peer} sends {message}")
    public void sendWithCode(Peer peer, MessageClauses spec) {
        Forwardable message = (Forwardable) spec.build(peer.address());
        peers.send(peer, message.withContent(inFlight.get(0).code(), message.payload()));
    }

    @When("the application sends {peer} up to {int} more, each acknowledged at once")
    public void burstAcknowledged(Peer peer, int count) {
        long sent = burst(peer, count, true);
        earlyEnd = sent == 0 || sent == count || reuse != null
                ? null
                : new Unmet(count + " datagrams", "a burst that ended after " + sent);
    }

    @When("the application sends {peer} up to {int} more, none acknowledged")
    public void burstUnacknowledged(Peer peer, int count) {
        long total = inFlight.size() + burst(peer, count, false);
        if (total > CODES && reuse == null) {
            reuse = new Unmet("at most " + CODES + " datagrams in flight", total + " of them");
        }
    }

    /** Returns how many the stack took. Only a frame with the first's code comes back to the suite. */
    private long burst(Peer peer, int count, boolean acknowledged) {
        int kept = inFlight.get(0).code();
        long sent = 0;

        while (sent < count && reuse == null) {
            long batch = Math.min(Agent.MAX_BURST, count - sent);
            peers.stimulus(session.act(
                    Agent.BURST,
                    Fields.of(Agent.DESTINATION, peer.address().hex())
                            .with(Agent.COUNT, batch)
                            .with(Agent.KEEP, kept)
                            .with(Agent.ACK, acknowledged)));
            long taken = takenInBurst();
            peers.heard.since(peers.mark()).stream()
                    .filter(heard -> heard.message() instanceof Forwardable datagram
                            && datagram.is(MessageType.ACKNOWLEDGED_DATAGRAM)
                            && datagram.code() == kept)
                    .findFirst()
                    .ifPresent(heard -> reused(heard.output()));
            sent += taken;
            if (taken < batch) {
                break;
            }
        }
        if (sent == 0) {
            confirmRefusal(peer);
        }
        return sent;
    }

    /** An agent whose burst does nothing must not pass for a stack that has no free code. */
    private void confirmRefusal(Peer peer) {
        int before = inFlight.size();
        sendSome(peer, 1);
        if (inFlight.size() > before && reuse == null) {
            throw Undecided.inconclusive("the agent's burst sent nothing, though the stack takes another datagram");
        }
    }

    /** The burst is over when the agent replies, however long it took. */
    private long takenInBurst() {
        Output done = session.since(peers.mark()).stream()
                .filter(Expectations.events(Agent.BURST_DONE))
                .findFirst()
                .orElseGet(() -> expectations.expectOutput(
                        "the event 'burst-done'", peers.reply(), Expectations.events(Agent.BURST_DONE)));
        try {
            return ((Output.Event) done).fields().integer(Agent.SENT, 0, Agent.MAX_BURST);
        } catch (BadFieldException e) {
            throw Undecided.inconclusive("in the event 'burst-done', " + e.getMessage());
        }
    }

    private void reused(Output output) {
        if (reuse == null) {
            reuse = new Unmet("a code that is not in flight", expectations.show(output), output);
        }
    }

    @Then("the stack took all of them, or had room for none")
    public void tookAll() {
        if (earlyEnd != null) {
            throw earlyEnd;
        }
    }

    @Then("no code was used again while in flight")
    public void noReuse() {
        if (reuse != null) {
            throw reuse;
        }
    }

    @Then("the application hears of that acknowledgement")
    public void hearsOfAck() {
        Forwardable ack = (Forwardable) peers.lastSent().message();
        expectations.expectOutput(
                "the event 'acked' for code " + ack.code(),
                peers.reply(),
                Expectations.events(Agent.ACKED).and(output -> {
                    Output.Event event = (Output.Event) output;
                    return ApplicationSteps.names(event, Agent.DESTINATION, ack.source())
                            && event.fields().find(Agent.CODE).orElse("").equals(Integer.toString(ack.code()));
                }));
    }

    @Then("the application hears of no acknowledgement")
    public void hearsOfNoAck() {
        expectations.forbid("no event 'acked'", peers.mark(), Expectations.events(Agent.ACKED), output -> false);
    }
}
