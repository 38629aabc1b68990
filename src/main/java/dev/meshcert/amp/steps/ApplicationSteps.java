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
    private final Network network;
    private final Lookout lookout;
    private final Session session;
    private @Nullable Forwardable requested;

    public ApplicationSteps(Network network, Lookout lookout) {
        this.network = network;
        this.lookout = lookout;
        this.session = network.session;
    }

    @When("the application sends {message}")
    public void send(Sketch sketch) {
        Forwardable datagram = (Forwardable) sketch.build(network.device);
        requested = datagram;
        network.stimulus(session.act(
                Agent.SEND,
                Fields.of(Agent.DESTINATION, datagram.destination().hex())
                        .with(Agent.DATA, datagram.payload())
                        .with(Agent.ACK, datagram.is(MessageType.ACKNOWLEDGED_DATAGRAM))));
    }

    /** The stack may refuse. */
    @When("the application tries to send {message}")
    public boolean trySend(Sketch sketch) {
        Mark before = session.mark();
        try {
            send(sketch);
            return true;
        } catch (RefusedException e) {
            network.stimulus(before);
            return false;
        }
    }

    @Then("it carries the application's data")
    public void carriesData() {
        lookout.check(
                "the data that the application gave",
                message -> requested != null
                        && message instanceof Forwardable datagram
                        && datagram.payload().equals(requested.payload()));
    }

    @Then("the application gets it")
    public void delivered() {
        session.profile().require(Controls.CONFIGURE);
        Forwardable datagram = (Forwardable) network.lastSent().message();
        Output.Event event =
                (Output.Event) lookout.expectOutput("a delivery of its data", network.reply(), deliveryOf(datagram));
        if (!names(event, Agent.SOURCE, datagram.source())) {
            throw new Unmet("a delivery from " + datagram.source(), "another source, or none", event);
        }
    }

    @Then("the application of its second node gets it")
    public void deliveredAtSecondNode() {
        delivered();
        Fields fields = ((Output.Event) lookout.last()).fields();
        lookout.require(
                "a delivery with node=1", fields.find(Agent.NODE).orElse("").equals("1"));
    }

    @Then("the application does not get it")
    public void notDelivered() {
        session.profile().require(Controls.CONFIGURE);
        Forwardable datagram = (Forwardable) network.lastSent().message();
        lookout.forbid(
                "no delivery",
                network.lastSent().mark(),
                Lookout.events(Agent.DELIVER),
                datagram.payload().isEmpty() ? output -> false : deliveryOf(datagram));
    }

    static Predicate<Output> deliveryOf(Forwardable datagram) {
        return Lookout.events(Agent.DELIVER)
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

    @When("the application shuts the device down")
    public void shutDown() {
        network.stimulus(session.act(Agent.SHUTDOWN, Fields.NONE));
    }

    @Then("the device stays on for now")
    public void staysOn() {
        long due = network.timer(Terms.GOODBYE_WAIT) - session.tolerance();
        Mark shutdown = network.mark();
        lookout.settle();
        lookout.reject(
                "no 'off' while a GOODBYE is unanswered",
                session.outputs(),
                Lookout.events(Agent.OFF).and(output -> output.time() - firstGoodbye(shutdown) < due));
    }

    private long firstGoodbye(Mark fallback) {
        return lookout.all().stream()
                .filter(heard -> heard.message().is(MessageType.GOODBYE))
                .mapToLong(heard -> heard.output().time())
                .findFirst()
                .orElse(fallback.time());
    }

    @Then("the device says GOODBYE to {peer} again")
    public void goodbyeAgain(Peer peer) {
        Output first = lookout.last();
        long window = network.timer(Terms.GOODBYE_WAIT) + 2 * network.reply();
        lookout.expect(
                "a second GOODBYE for " + peer,
                window,
                heard -> heard.isOn(peer)
                        && heard.message().is(MessageType.GOODBYE)
                        && heard.output().time() > first.time());
    }

    @Then("the device powers off")
    public void powersOff() {
        lookout.expectOutput("the event 'off'", network.reply(), Lookout.events(Agent.OFF));
    }
}
