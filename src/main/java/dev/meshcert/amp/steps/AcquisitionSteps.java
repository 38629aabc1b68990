package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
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

    private final Network network;
    private final Boot boot;
    private final Manners manners;
    private final Lookout lookout;
    private final Session session;
    private final List<Address> temporaryAddresses = new ArrayList<>();

    public AcquisitionSteps(Network network, Boot boot, Manners manners, Lookout lookout) {
        this.network = network;
        this.boot = boot;
        this.manners = manners;
        this.lookout = lookout;
        this.session = network.session;
    }

    @Given("{peer} offers {pools}")
    public void offers(Peer peer, List<Pool> pools) {
        peer.offer = pools;
    }

    @Given("{peer} offers {pools}, but holds back the assignment")
    public void withholds(Peer peer, List<Pool> pools) {
        peer.offer = pools;
        peer.withholds = true;
    }

    @Given("the device has joined through {peer}")
    public void joined(Peer parent) {
        joinedWith(parent, List.of(USUAL_POOL));
    }

    @Given("the device has joined through {peer} with {pools}")
    public void joinedWith(Peer parent, List<Pool> pools) {
        parent.offer = pools;
        boot.startIfStopped();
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
            boot.powerOn();
            awaitAssignment(parent);
        }
        confirmJoined(parent);
    }

    private void awaitAssignment(Peer parent) {
        network.stimulus(session.mark());
        parent.silent = false;
        parent.withholds = false;
        if (parent.chosen && !parent.offer.isEmpty()) {
            manners.assign(parent);
        }
        long deadline = session.now() + joinTime();
        while (assignmentBy(parent).isEmpty() && session.now() < deadline) {
            session.await(session.mark(), deadline - session.now(), Optional::of);
        }
    }

    private long joinTime() {
        return 2 * boot.roundTime();
    }

    private void confirmJoined(Peer parent) {
        network.stimulus(assignmentBy(parent)
                .orElseThrow(() -> new Unmet(
                        "a request and a POOL_ACCEPTED for " + parent + " within " + Durations.format(joinTime()),
                        lookout.summary())));
        lookout.settle();
    }

    private Optional<Mark> assignmentBy(Peer parent) {
        return manners.assignment().filter(last -> last.parent().equals(parent)).map(Manners.Assignment::mark);
    }

    @Given("both of its nodes have joined, through {peer} and {peer}")
    public void bothJoined(Peer first, Peer second) {
        second.withholds = true;
        joinedWith(first, first.offer);
        Address own = network.device;
        joins(second);
        network.device = own;
    }

    /** Any first HELLO, so that the next step can judge its addresses. */
    @When("the device greets {peer}")
    public void greets(Peer peer) {
        lookout.expectOutput(
                "a HELLO on the link to " + peer,
                boot.firstRequestTime(),
                lookout.framesOfType(MessageType.HELLO).and(Lookout.on(peer)));
    }

    @Then("the device accepts the offer of {peer}")
    public void accepts(Peer best) {
        Output.Transmission acceptance = earlyAcceptance(best).orElseGet(this::firstAcceptance);
        if (acceptance.frame().link() == best.link) {
            return;
        }
        if (best.advertisedAt + network.reply() + session.tolerance()
                > best.askedAt + network.timer(Terms.OFFER_WAIT)) {
            throw Undecided.inconclusive("the offer of " + best + " came too close to the end of the offer wait");
        }
        throw new Unmet("a POOL_ACCEPTED for " + best, lookout.show(acceptance), acceptance);
    }

    @Then("the device accepts one offer, and no other")
    public void acceptsOne() {
        int chosen = firstAcceptance().frame().link();
        lookout.forbid(
                "no second POOL_ACCEPTED",
                lookout.frames(heard -> heard.message().is(MessageType.POOL_ACCEPTED) && heard.link() != chosen));
        session.waitFor(network.timer(Terms.OFFER_WAIT) + network.reply());
    }

    /** On a real clock, the offer wait may run out before the scenario's last stimulus. */
    private Optional<Output.Transmission> earlyAcceptance(Peer parent) {
        Optional<Output.Transmission> acceptance = lookout.all().stream()
                .filter(heard -> heard.isOn(parent) && heard.message().is(MessageType.POOL_ACCEPTED))
                .map(Heard::output)
                .filter(output -> output.time() >= parent.askedAt
                        && output.time() < network.mark().time())
                .findFirst();
        acceptance.ifPresent(lookout::claim);
        return acceptance;
    }

    private Output.Transmission firstAcceptance() {
        return (Output.Transmission) lookout.expectOutput(
                "a POOL_ACCEPTED", boot.roundTime(), lookout.framesOfType(MessageType.POOL_ACCEPTED));
    }

    @Then("{peer} can reach the device")
    public void reaches(Peer peer) {
        reaches(peer, network.device);
    }

    @Then("{peer} can reach the device at {node}")
    public void reaches(Peer peer, Address address) {
        Forwardable probe = probe(peer, address);
        lookout.expectOutput(
                "an answer from " + address + ", or a delivery",
                network.reply(),
                answerTo(probe).or(uses(address)));
    }

    /** After a partial revocation, a simple node may give up all that it had, and ask again. */
    @When("the device keeps or regains its address through {peer}")
    public void keepsOrRegains(Peer parent) {
        Forwardable probe = probe(parent, network.device);
        if (lookout.find(network.reply(), answerTo(probe).or(uses(network.device)))
                .isEmpty()) {
            manners.forgetAssignment();
            joinedWith(parent, parent.gave.pools());
        }
    }

    /** Section 2.3.6 has a node tell of a revocation even when that takes its own address. */
    @Then("{peer} cannot reach the device at {node}")
    public void cannotReach(Peer peer, Address address) {
        lookout.settle();
        Mark from = session.mark();
        Forwardable probe = probe(peer, address);
        lookout.forbid("no use of the address " + address, from, uses(address), answerTo(probe));
    }

    /** Draws out the device's address in each way that it may show it. */
    private Forwardable probe(Peer peer, Address address) {
        lookout.settle();
        Forwardable probe = (Forwardable) new Sketch(network, "ACKNOWLEDGED_DATAGRAM")
                .build(peer.address())
                .readdressed(peer.address(), address);
        network.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), Address.UNSPECIFIED));
        network.answer(peer, probe);
        return probe;
    }

    private Predicate<Output> uses(Address address) {
        return lookout.frames(heard -> heard.message().source().equals(address)
                && !heard.message().is(MessageType.POOL_REVOKED)
                && !heard.message().is(MessageType.GOODBYE_ACK));
    }

    private Predicate<Output> answerTo(Forwardable probe) {
        return ApplicationSteps.deliveryOf(probe)
                .or(lookout.frames(heard -> heard.message() instanceof Forwardable ack
                        && ack.is(MessageType.DATAGRAM_ACK)
                        && ack.source().equals(probe.destination())
                        && ack.code() == probe.code()));
    }

    /** Learns the address that the device has given itself, from its answer to an announcement or a datagram of its own. */
    @When("the device shows {peer} an address of its own choice")
    public void showsAddress(Peer peer) {
        network.send(peer, new Message.Signal(MessageType.HELLO, peer.address(), Address.UNSPECIFIED));
        Predicate<Heard> named = heard -> !heard.message().source().isUnspecified();
        if (lookout.find(network.reply(), lookout.frames(named)).isEmpty()) {
            network.stimulus(session.act(
                    Agent.SEND,
                    Fields.of(Agent.DESTINATION, peer.address().hex()).with(Agent.DATA, "")));
            lookout.expect("a message with a source", network.reply(), named);
        }
        network.device = lookout.lastMessage().message().source();
        temporaryAddresses.add(network.device);
    }

    @Then("that address has the temporary prefix")
    public void isTemporary() {
        lookout.check(
                "a source from ff00:: to ffff:ffff:ffff:fffe",
                message -> message.source().isTemporary());
    }

    @Then("that address differs from the one before")
    public void differs() {
        lookout.check(
                "another address than " + temporaryAddresses.get(0),
                message -> !message.source().equals(temporaryAddresses.get(0)));
    }

    @Then("{peer} cannot reach the device at its temporary address")
    public void temporaryGone(Peer peer) {
        cannotReach(peer, temporaryAddresses.get(0));
    }
}
