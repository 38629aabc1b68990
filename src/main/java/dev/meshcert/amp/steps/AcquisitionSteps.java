package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The device as a child: how it gets an address, and which one it then goes by. */
public final class AcquisitionSteps {
    /** No two of its bytes are alike, so that a wrong byte order shows. */
    private static final Pool USUAL_POOL = new Pool(new Address(0x1122_3344_5566_7788L), 0x1_0203_0405L);

    private final Peers peers;
    private final DeviceStarter starter;
    private final PeerReplies replies;
    private final Expectations expectations;
    private final Session session;
    private final List<Address> temporaryAddresses = new ArrayList<>();

    public AcquisitionSteps(Peers peers, DeviceStarter starter, PeerReplies replies, Expectations expectations) {
        this.peers = peers;
        this.starter = starter;
        this.replies = replies;
        this.expectations = expectations;
        this.session = peers.session;
    }

    @Given("{peer} offers {pools}")
    public void offers(Peer peer, List<Pool> pools) {
        peer.offer = pools;
        peer.withholds = false;
    }

    @Given("{peer} offers {pools}, but holds back the assignment")
    public void withholds(Peer peer, List<Pool> pools) {
        peer.offer = pools;
        peer.withholds = true;
    }

    @When("{peer} completes the assignment")
    public void completes(Peer parent) {
        if (!parent.isChosen() || parent.gone) {
            throw Undecided.inconclusive("the device has not accepted an offer of " + parent);
        }
        replies.assign(parent);
    }

    @When("the device has had time to choose a parent")
    public void timeToChoose() {
        var unused = session.await(
                session.mark(),
                starter.roundTime(),
                output -> peers.heard.of(output).filter(heard -> heard.message().is(MessageType.POOL_ACCEPTED)));
    }

    @When("the device asks {peer} again")
    public void asksAgain(Peer peer) {
        expectations.presuming(
                Recommendation.REQUESTS,
                () -> expectations.expect(
                        "another request for " + peer,
                        starter.roundTime(),
                        heard -> heard.isOn(peer) && heard.message().isRequest()));
    }

    @When("the device has had time to ask again")
    public void timeToAsk() {
        var unused = session.await(
                session.mark(),
                starter.roundTime(),
                output -> peers.heard.of(output).filter(heard -> heard.message().isRequest()));
    }

    @Given("the device has joined through {peer}")
    public void joined(Peer parent) {
        joinedWith(parent, List.of(USUAL_POOL));
    }

    @Given("the device has joined through {peer} with {pools}")
    public void joinedWith(Peer parent, List<Pool> pools) {
        parent.offer = pools;
        starter.startIfStopped();
        joins(parent);
    }

    @Then("the device joins through {peer} with {pools}")
    public void joinsWith(Peer parent, List<Pool> pools) {
        joinedWith(parent, pools);
    }

    /** Lets the exchange run to its end. Later steps look at what followed the POOL_ASSIGNED. */
    @Then("the device joins through {peer}")
    public void joins(Peer parent) {
        awaitAssignment(parent);
        confirmJoined(parent);
    }

    @Then("the device can join through {peer} with {pools}")
    public void canJoinWith(Peer parent, List<Pool> pools) {
        parent.offer = pools;
        canJoin(parent);
    }

    /** For twins. To keep asking is only a SHOULD, so a device that has stopped is rebooted. */
    @Then("the device can join through {peer}")
    public void canJoin(Peer parent) {
        if (parent.offer.isEmpty()) {
            parent.offer = List.of(USUAL_POOL);
        }
        awaitAssignment(parent);
        if (assignmentBy(parent).isEmpty() && session.profile().can(Controls.REBOOT)) {
            session.reboot();
            starter.powerOn();
            awaitAssignment(parent);
        }
        confirmJoined(parent);
    }

    private void awaitAssignment(Peer parent) {
        peers.stimulus(session.mark());
        parent.silent = false;
        parent.withholds = false;
        if (parent.chosen && !parent.offer.isEmpty()) {
            replies.assign(parent);
        }
        long deadline = session.now() + joinTime();
        while (assignmentBy(parent).isEmpty() && session.now() < deadline) {
            session.await(session.mark(), deadline - session.now(), Optional::of);
        }
    }

    private long joinTime() {
        return 2 * starter.roundTime();
    }

    private void confirmJoined(Peer parent) {
        if (assignmentBy(parent).isEmpty()) {
            presumeAsking();
        }
        peers.stimulus(assignmentBy(parent)
                .orElseThrow(() -> new Unmet(
                        "a request and a POOL_ACCEPTED for " + parent + " within " + Durations.format(joinTime()),
                        expectations.summary())));
        expectations.settle();
    }

    /** Only a node that asks again can join again, or join after a round that brought nothing. */
    private void presumeAsking() {
        if (peers.device.isAssignable()) {
            expectations.presume(Recommendation.REJOINING);
        }
        if (peers.heard.all().stream()
                .anyMatch(heard -> heard.message().isRequest()
                        && heard.output().time() < peers.mark().time())) {
            expectations.presume(Recommendation.REQUESTS);
        }
    }

    private Optional<Mark> assignmentBy(Peer parent) {
        return replies.assignment().filter(last -> last.parent().equals(parent)).map(PeerReplies.Assignment::mark);
    }

    @Given("both of its nodes have joined, through {peer} and {peer}")
    public void bothJoined(Peer first, Peer second) {
        second.withholds = true;
        joinedWith(first, first.offer);
        Address own = peers.device;
        joins(second);
        peers.device = own;
    }

    /** Any first HELLO, so that the next step can judge its addresses. */
    @When("the device greets {peer}")
    public void greets(Peer peer) {
        expectations.expectOutput(
                "a HELLO on the link to " + peer,
                starter.firstRequestTime(),
                expectations.framesOfType(MessageType.HELLO).and(Expectations.on(peer)));
    }

    @Then("the device accepts the offer of {peer}")
    public void accepts(Peer best) {
        Output.Transmission acceptance = earlyAcceptance(best).orElseGet(this::firstAcceptance);
        if (acceptance.frame().link() == best.link) {
            return;
        }
        if (best.advertisedAt + peers.reply() + session.tolerance() > best.askedAt + peers.timer(Terms.OFFER_WAIT)) {
            throw Undecided.inconclusive("the offer of " + best + " came too close to the end of the offer wait");
        }
        throw new Unmet("a POOL_ACCEPTED for " + best, expectations.show(acceptance), acceptance);
    }

    @Then("the device accepts one offer, and no other")
    public void acceptsOne() {
        int chosen = firstAcceptance().frame().link();
        expectations.forbid(
                "no second POOL_ACCEPTED",
                peers.heard.where(heard -> heard.message().is(MessageType.POOL_ACCEPTED) && heard.link() != chosen));
        session.waitFor(peers.timer(Terms.OFFER_WAIT) + peers.reply());
    }

    /** On a real clock, the offer wait may run out before the scenario's last stimulus. */
    private Optional<Output.Transmission> earlyAcceptance(Peer parent) {
        Optional<Output.Transmission> acceptance = peers.heard.all().stream()
                .filter(heard -> heard.isOn(parent) && heard.message().is(MessageType.POOL_ACCEPTED))
                .map(HeardMessage::output)
                .filter(output -> output.time() >= parent.askedAt
                        && output.time() < peers.mark().time())
                .findFirst();
        acceptance.ifPresent(expectations::claim);
        return acceptance;
    }

    private Output.Transmission firstAcceptance() {
        try {
            return (Output.Transmission) expectations.expectOutput(
                    "a POOL_ACCEPTED", starter.roundTime(), expectations.framesOfType(MessageType.POOL_ACCEPTED));
        } catch (Unmet e) {
            presumeAsking();
            throw e;
        }
    }

    @Then("{peer} can reach the device")
    public void reaches(Peer peer) {
        reaches(peer, peers.device);
    }

    @Then("{peer} can reach the device at {node}")
    public void reaches(Peer peer, Address address) {
        Forwardable probe = probe(peer, address);
        expectations.expectOutput(
                "an answer from " + address + ", or a delivery",
                peers.reply(),
                answerTo(probe).or(uses(address)));
    }

    /** After a partial revocation, a simple node may give up all that it had, and ask again. */
    @When("the device keeps or regains its address through {peer}")
    public void keepsOrRegains(Peer parent) {
        Forwardable probe = probe(parent, peers.device);
        if (expectations
                .find(peers.reply(), answerTo(probe).or(uses(peers.device)))
                .isEmpty()) {
            replies.forgetAssignment();
            joinedWith(parent, parent.gave.pools());
        }
    }

    /** Section 2.3.6 has a node tell of a revocation even when that takes its own address. */
    @Then("{peer} cannot reach the device at {node}")
    public void cannotReach(Peer peer, Address address) {
        expectations.settle();
        Mark from = session.mark();
        Forwardable probe = probe(peer, address);
        expectations.forbid("no use of the address " + address, from, uses(address), answerTo(probe));
    }

    /** Draws out the device's address in each way that it may show it. */
    private Forwardable probe(Peer peer, Address address) {
        expectations.settle();
        Forwardable probe = (Forwardable) new MessageClauses(peers, "ACKNOWLEDGED_DATAGRAM")
                .build(peer.address())
                .readdressed(peer.address(), address);
        peers.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), Address.UNSPECIFIED));
        peers.answer(peer, probe);
        return probe;
    }

    private Predicate<Output> uses(Address address) {
        return peers.heard.where(heard -> heard.message().source().equals(address)
                && !heard.message().is(MessageType.POOL_REVOKED)
                && !heard.message().is(MessageType.GOODBYE_ACK));
    }

    private Predicate<Output> answerTo(Forwardable probe) {
        return ApplicationSteps.deliveryOf(probe)
                .or(peers.heard.where(heard -> heard.message() instanceof Forwardable ack
                        && ack.is(MessageType.DATAGRAM_ACK)
                        && ack.source().equals(probe.destination())
                        && ack.code() == probe.code()));
    }

    /** Learns the address that the device has given itself, from its answer to an announcement or a datagram of its own. */
    @When("the device shows {peer} an address of its own choice")
    public void showsAddress(Peer peer) {
        peers.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), Address.UNSPECIFIED));
        Predicate<HeardMessage> named = heard -> !heard.message().source().isUnspecified();
        if (expectations.find(peers.reply(), peers.heard.where(named)).isEmpty()) {
            peers.stimulus(session.act(
                    Agent.SEND,
                    Fields.of(Agent.DESTINATION, peer.address().hex()).with(Agent.DATA, "")));
            expectations.expect("a message with a source", peers.reply(), named);
        }
        peers.device = expectations.lastMessage().message().source();
        temporaryAddresses.add(peers.device);
    }

    @Then("that address has the temporary prefix")
    public void isTemporary() {
        expectations.check(
                "a source from ff00:: to ffff:ffff:ffff:fffe",
                message -> message.source().isTemporary());
    }

    @Then("that address differs from the one before")
    public void differs() {
        expectations.check(
                "another address than " + temporaryAddresses.get(0),
                message -> !message.source().equals(temporaryAddresses.get(0)));
    }

    @Deprecated
    @Then("{peer} cannot reach the device at its temporary address")
    public void temporaryGone(Peer peer) {
        cannotReach(peer, temporaryAddresses.get(0));
    }
}
