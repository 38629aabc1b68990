package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The application on the device: what it sends, what reaches it, and its shutdown. */
public final class ApplicationSteps {
    private final Peers peers;
    private final Expectations expectations;
    private final Session session;
    private @Nullable Forwardable requested;

    public ApplicationSteps(Peers peers, Expectations expectations) {
        this.peers = peers;
        this.expectations = expectations;
        this.session = peers.session;
    }

    @When("the application sends {message}")
    public void send(MessageClauses spec) {
        Forwardable datagram = (Forwardable) spec.build(peers.device);
        requested = datagram;
        peers.stimulus(session.act(
                Agent.SEND,
                Fields.of(Agent.DESTINATION, datagram.destination().hex())
                        .with(Agent.DATA, datagram.payload())
                        .with(Agent.ACK, datagram.is(MessageType.ACKNOWLEDGED_DATAGRAM))));
    }

    /** The stack may refuse. */
    @When("the application tries to send {message}")
    public boolean trySend(MessageClauses spec) {
        Mark before = session.mark();
        try {
            send(spec);
            return true;
        } catch (RefusedException e) {
            peers.stimulus(before);
            return false;
        }
    }

    @Then("it carries the application's data")
    public void carriesData() {
        expectations.check(
                "the data that the application gave",
                message -> requested != null
                        && message instanceof Forwardable datagram
                        && datagram.payload().equals(requested.payload()));
    }

    @Then("the application gets it")
    public void delivered() {
        session.profile().require(Controls.CONFIGURE);
        Forwardable datagram = (Forwardable) peers.lastSent().message();
        Output.Event event =
                (Output.Event) expectations.expectOutput("a delivery of its data", peers.reply(), deliveryOf(datagram));
        if (!names(event, Agent.SOURCE, datagram.source())) {
            throw new Unmet("a delivery from " + datagram.source(), "another source, or none", event);
        }
    }

    @Then("the application of its second node gets it")
    public void deliveredAtSecondNode() {
        delivered();
        Fields fields = ((Output.Event) expectations.last()).fields();
        expectations.require(
                "a delivery with node=1", fields.find(Agent.NODE).orElse("").equals("1"));
    }

    @Then("the application does not get it")
    public void notDelivered() {
        session.profile().require(Controls.CONFIGURE);
        Forwardable datagram = (Forwardable) peers.lastSent().message();
        expectations.forbid(
                "no delivery",
                peers.lastSent().mark(),
                Expectations.events(Agent.DELIVER),
                datagram.payload().isEmpty() ? output -> false : deliveryOf(datagram));
    }

    static Predicate<Output> deliveryOf(Forwardable datagram) {
        return Expectations.events(Agent.DELIVER)
                .and(output -> ((Output.Event) output)
                        .fields()
                        .find(Agent.DATA)
                        .orElse("")
                        .equalsIgnoreCase(datagram.payload().hex()));
    }

    static boolean names(Output.Event event, String field, Address address) {
        return event.fields()
                .find(field)
                .filter(address.hex()::equalsIgnoreCase)
                .isPresent();
    }

    @When("the application asks how far away {node} is")
    public void locate(Address destination) {
        peers.stimulus(session.act(Agent.LOCATE, Fields.of(Agent.DESTINATION, destination.hex())));
    }

    /** The stack may refuse. */
    @When("the application tries to find {node}")
    public void tryLocate(Address destination) {
        Mark before = session.mark();
        try {
            locate(destination);
        } catch (RefusedException e) {
            peers.stimulus(before);
        }
    }

    @Then("the application learns that {node} is {int} hop(s) away")
    public void located(Address destination, int hops) {
        Output.Event event = (Output.Event) expectations.expectOutput(
                "the event 'located' for " + destination,
                peers.timer(Terms.DISCOVERY_WAIT) + peers.reply(),
                Expectations.events(Agent.LOCATED)
                        .and(output -> names((Output.Event) output, Agent.DESTINATION, destination)));
        String told = event.fields().find(Agent.HOPS).orElse("");
        if (!told.equals(Integer.toString(hops))) {
            throw new Unmet("hops=" + hops, "hops=" + told, event);
        }
    }

    @Then("the application learns that {node} cannot be reached")
    public void unreachable(Address destination) {
        located(destination, 0);
    }

    @Then("the application learns that the device's address is {node}")
    public void learnsAddress(Address address) {
        expectations.expectOutput(
                "the event 'address' with " + address,
                peers.reply(),
                Expectations.events(Agent.ADDRESS).and(output -> names((Output.Event) output, Agent.VALUE, address)));
    }

    @When("the application shuts the device down")
    public void shutDown() {
        peers.stimulus(session.act(Agent.SHUTDOWN, Fields.NONE));
    }

    @Then("the device stays on for now")
    public void staysOn() {
        long due = peers.timer(Terms.GOODBYE_WAIT) - session.tolerance();
        Mark shutdown = peers.mark();
        expectations.settle();
        expectations.reject(
                "no 'off' while a GOODBYE is unanswered",
                session.outputs(),
                Expectations.events(Agent.OFF).and(output -> output.time() - firstGoodbye(shutdown) < due));
    }

    private long firstGoodbye(Mark fallback) {
        return peers.heard.all().stream()
                .filter(heard -> heard.message().is(MessageType.GOODBYE))
                .mapToLong(heard -> heard.output().time())
                .findFirst()
                .orElse(fallback.time());
    }

    @Then("the device says GOODBYE to {peer} again")
    public void goodbyeAgain(Peer peer) {
        Output first = expectations.last();
        long window = peers.timer(Terms.GOODBYE_WAIT) + 2 * peers.reply();
        expectations.expect(
                "a second GOODBYE for " + peer,
                window,
                heard -> heard.isOn(peer)
                        && heard.message().is(MessageType.GOODBYE)
                        && heard.output().time() > first.time());
    }

    @Then("the device powers off")
    public void powersOff() {
        expectations.expectOutput("the event 'off'", peers.reply(), Expectations.events(Agent.OFF));
    }
}
