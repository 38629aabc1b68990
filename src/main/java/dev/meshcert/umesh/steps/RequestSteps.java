package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/** How the device treats other nodes' route requests. */
public final class RequestSteps {

    private final Declarations declared;
    private final Listener listener;
    private final Peers peers;
    private final Discoveries discoveries;

    /** The values of the copies that were due, in order, so that the twin of a silence does not count against it. */
    private final List<List<Long>> dueValues = new ArrayList<>();

    /** Those of the device's own request, which it may repeat at any time. */
    private Optional<List<Long>> ownValues = Optional.empty();

    public RequestSteps(Declarations declared, Listener listener, Peers peers, Discoveries discoveries) {

        this.declared = declared;
        this.listener = listener;
        this.peers = peers;
        this.discoveries = discoveries;
    }

    @Given("the link to {string} has cost {int} and bandwidth {long}")
    public void rate(String neighbour, int cost, long bandwidth) {
        discoveries.rate(neighbour, cost, bandwidth);
    }

    @When("{string} broadcasts {request}")
    public void broadcast(String neighbour, RequestClauses phrase) {
        discoveries.broadcast(neighbour, phrase);
    }

    @When("{string} starts {int} discoveries that nobody answers")
    public void broadcastMany(String neighbour, int count) {
        RequestClauses plain = RequestClauses.parse("a request");
        for (int sent = 0; sent < count; sent++) {
            broadcast(neighbour, plain);
            // One at a time, as the air would bring them; a full table is met by the step that follows.
            if (!isForwarded()) {
                return;
            }
        }
    }

    @Deprecated
    @Then("the device forwards a new request from {string}, at the latest after twice its discovery time")
    public void forwardsSoonerOrLater(String neighbour) {
        forwardsNew(RequestClauses.parse("a request"), neighbour);
    }

    /** For a device that is free to have no room for the request. */
    boolean isForwarded() {
        long id = discoveries.request().id();
        return listener.heard
                .await(discoveries.stimulus(), declared.reaction(), heard -> isOwnCopy(heard, id))
                .isPresent();
    }

    @When("{string} floods it back after {int} hop(s)")
    public void floodBack(String neighbour, int hops) {
        Request own = discoveries.request();
        ownValues = Optional.of(values(own));
        discoveries.floodBack(neighbour, own, hops);
    }

    @When("the talk returns to the first request")
    public void returnToFirst() {
        discoveries.returnToFirst();
    }

    @When("the device has had time to react")
    public void settle() {
        listener.settle(discoveries.stimulus());
    }

    @Deprecated
    @Then("the device forwards it")
    public void forwards() {
        forwarded();
    }

    @Given("the device has forwarded {request} from {string}")
    @Then("the device forwards {request} from {string}")
    public void forwardsNew(RequestClauses phrase, String neighbour) {
        discoveries.broadcastPatiently(neighbour, phrase, this::isForwarded);
        forwarded();
    }

    @Then("the device forwards it with {constraints}")
    public void forwardsWith(List<Constraint> expected) {
        HeardMessage heard = forwarded();
        if (!withoutReserved(request(heard)).equals(expected)) {
            throw heard.insteadOf("the constraints " + expected);
        }
    }

    @Then("the device forwards it with the same address and demands")
    public void forwardsFaithfully() {
        Request sent = discoveries.request();
        HeardMessage heard = forwarded();
        if (!request(heard).address().equals(sent.address())
                || !demands(request(heard)).equals(demands(sent))) {
            throw heard.insteadOf(
                    "the address " + sent.address() + " and, but for their values, " + sent.constraints());
        }
    }

    /** A misread copy is known by the start of the address, wherever that has ended up. */
    @Then("the device forwards it with the same id and address, or not at all")
    public void forwardsRightlyOrNot() {
        Request sent = discoveries.request();
        Bytes start = sent.address().slice(0, 4);
        listener.forbidFrame(
                discoveries.stimulus(),
                "the request " + sent.id() + " for " + sent.address() + ", or none",
                heard -> heard.message(Request.class)
                        .filter(copy -> copy.address().indexOf(start) >= 0)
                        .filter(copy ->
                                copy.id() != sent.id() || !copy.address().equals(sent.address()))
                        .isPresent());
    }

    @Then("the device does not forward it")
    public void doesNotForward() {
        long id = discoveries.request().id();
        int earlier = dueValues.size();
        listener.forbidFrame(
                discoveries.stimulus(),
                "this copy of the request not to be forwarded",
                heard -> isOwnCopy(heard, id)
                        && dueValues.lastIndexOf(values(request(heard))) < earlier
                        && !ownValues.equals(Optional.of(values(request(heard)))));
    }

    @Deprecated
    @Then("the device forwards no cost above 127, nor one that has wrapped")
    public void costIsBounded() {
        forwardsWithin(
                "cost", valuesOf(discoveries.request(), Metric.COST).min().orElseThrow(), Metric.MAX_COST);
    }

    @Deprecated
    @Then("the device does not forward it with fewer than {long} hops")
    public void hopsDoNotWrap(long least) {
        long most = Dialect.MAX_INTEGER;
        forwardsWithin("hops", least, most);
    }

    @Then("^any copy that it forwards has (hops|cost) from (\\d+) to (\\d+)$")
    public void forwardsWithin(String name, long least, long most) {
        long id = discoveries.request().id();
        int metric = name.equals("hops") ? Metric.HOPS : Metric.COST;
        listener.forbidFrame(
                discoveries.stimulus(),
                name + " from " + least + " to " + most,
                heard -> isOwnCopy(heard, id)
                        && valuesOf(request(heard), metric).anyMatch(value -> value < least || value > most));
    }

    private static LongStream valuesOf(Request request, int metric) {
        return request.constraints().stream()
                .filter(each -> each.type() == metric)
                .mapToLong(Constraint::value);
    }

    private HeardMessage forwarded() {
        long id = discoveries.request().id();
        HeardMessage heard = listener.expectFrame(
                discoveries.stimulus(),
                "the request " + id + ", broadcast again",
                each -> isOwnCopy(each, id) && each.content().isFor(null));
        dueValues.add(values(request(heard)));
        return heard;
    }

    private boolean isOwnCopy(HeardMessage heard, long id) {
        return heard.message(Request.class)
                        .filter(request -> request.id() == id)
                        .isPresent()
                && !isEcho(heard);
    }

    private boolean isEcho(HeardMessage heard) {
        return peers.isNeighbour(SendOrders.sealed(heard).header().stid());
    }

    private static Request request(HeardMessage heard) {
        return heard.message(Request.class).orElseThrow();
    }

    private static List<Long> values(Request request) {
        return request.constraints().stream().map(Constraint::value).toList();
    }

    private static List<Constraint> withoutReserved(Request request) {
        return request.constraints().stream().map(each -> each.withReserved(0)).toList();
    }

    private static List<Constraint> demands(Request request) {
        return request.constraints().stream().map(each -> each.withValue(0)).toList();
    }

    /** Finds the message by its content, so that wrong type bits are told from silence. */
    @Then("^what the device sends next has the type of an (RREQ|RREP|RERR)$")
    public void hasType(String name) {
        RoutingMessage.Type type = RoutingMessage.Type.valueOf(name);
        if (listener.heard
                .await(
                        discoveries.stimulus(),
                        declared.reaction(),
                        heard -> typeBitsIfDue(heard, type)
                                .filter(bits -> bits == type.number())
                                .isPresent())
                .isPresent()) {
            return;
        }
        for (HeardMessage heard : listener.heard.since(discoveries.stimulus())) {
            typeBitsIfDue(heard, type).ifPresent(bits -> {
                throw new Unmet("an " + type + " of type " + type.number(), "one of type " + bits, heard.output());
            });
        }
        throw Undecided.inconclusive("the device sent nothing that could be an " + type);
    }

    private Optional<Integer> typeBitsIfDue(HeardMessage heard, RoutingMessage.Type type) {
        Packet packet = heard.content().packet();
        if (packet == null
                || packet.header().l3() != declared.uorpL3()
                || packet.payload().isEmpty()
                || isEcho(heard)) {
            return Optional.empty();
        }
        Bytes payload = packet.payload();
        int bits = RoutingMessage.Type.numberIn(payload);
        try {
            RoutingMessage message = declared.messages().decode(type.stampedOn(payload));
            boolean due = message instanceof Request request
                    ? discoveries.isSpokenOf(request)
                    : message instanceof Reply reply
                            ? !heard.content().isFor(null)
                                    && reply.id() == discoveries.request().id()
                            : !heard.content().isFor(null) || bits == type.number();
            return due ? Optional.of(bits) : Optional.empty();
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }
}
