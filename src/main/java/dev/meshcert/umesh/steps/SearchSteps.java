package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.SearchAttempts;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The device's own route discoveries. */
public final class SearchSteps {
    private static final int USUAL_ADDRESS_SIZE = 8;

    private record Search(Bytes address, Mark asked) {}

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final Peers peers;
    private final Discoveries discoveries;
    private final Set<Long> earlierIds = new HashSet<>();
    private Bytes address = Bytes.EMPTY;
    private List<Constraint> wanted = List.of();
    private Mark asked;
    private @Nullable Search first;

    public SearchSteps(
            Session session, Declarations declared, Listener listener, Peers peers, Discoveries discoveries) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.peers = peers;
        this.discoveries = discoveries;
        this.asked = session.mark();
    }

    @When("the device is asked for a route")
    public void ask() {
        discover(discoveries.strangeAddress(USUAL_ADDRESS_SIZE), List.of());
    }

    @When("the device is asked for a route to an address of {int} byte(s)")
    public void askForAddress(int size) {
        discover(discoveries.strangeAddress(size), List.of());
    }

    @When("the device is asked for a route with {constraints}")
    public void askWith(List<Constraint> constraints) {
        discover(discoveries.strangeAddress(USUAL_ADDRESS_SIZE), constraints);
    }

    @When("the device is asked for the same route again")
    public void askAgain() {
        discover(address, wanted);
    }

    private void discover(Bytes sought, List<Constraint> constraints) {
        session.profile().require(Actions.DISCOVER);
        peers.admitRouting("A");
        Fields fields = Fields.of(Field.ADDRESS, sought);
        asked = start(constraints.isEmpty() ? fields : fields.with(Field.CONSTRAINTS, Formats.spell(constraints)));
        address = sought;
        wanted = constraints;
        first = first == null ? new Search(address, asked) : first;
        discoveries.stimulated(asked);
    }

    /** A device may have room for one search only, and is then asked again when that one is over. */
    private Mark start(Fields search) {
        try {
            return startNow(search);
        } catch (RefusedException e) {
            if (first == null) {
                throw e;
            }
            runsItsCourse();
            return startNow(search);
        }
    }

    private Mark startNow(Fields search) {
        requests().forEach(heard -> earlierIds.add(request(heard).id()));
        return session.act(Actions.DISCOVER, search);
    }

    @Then("it broadcasts a request for that address")
    public void broadcastsRequest() {
        discoveries.adopt(request(firstRequest()));
    }

    @Given("the device has not given the first search up")
    public void firstIsOpen() {
        Search search = Objects.requireNonNull(first);
        Fields itsAddress = Fields.of(Field.ADDRESS, search.address());
        if (listener.events(search.asked(), Events.NO_ROUTE).stream().anyMatch(end -> Listener.has(end, itsAddress))) {
            throw Undecided.notApplicable("the device did not keep two searches open at once");
        }
    }

    /** A device need remember only its latest attempt. */
    @When("the talk returns to the first search")
    public void returnToFirst() {
        Search search = Objects.requireNonNull(first);
        address = search.address();
        asked = search.asked();
        requests().forEach(attempt -> discoveries.adopt(request(attempt)));
    }

    /** A reply that was held back may have come after the device's wait, while its next attempt was on the way out. */
    @When("the reply has not crossed with a further attempt")
    public void replyWasInTime() {
        Mark reply = discoveries.stimulus();
        long id = discoveries.request().id();
        boolean prompt = requests().stream()
                .anyMatch(heard -> request(heard).id() == id
                        && reply.time() - heard.output().time() <= session.tolerance());
        if (!prompt
                && listener.awaitEvent(reply, declared.reaction(), Events.ROUTE, event -> true)
                        .isEmpty()
                && listener.heard.since(reply).stream()
                        .anyMatch(heard -> isRequest(heard) && request(heard).id() != id)) {
            throw Undecided.notApplicable("the device had moved on to a further attempt");
        }
    }

    /** Trying again is a SHOULD, and may keep the id. */
    @When("the device tries again under a new id")
    public void triesAgain() {
        long id = discoveries.request().id();
        HeardMessage retry = listener.heard
                .await(
                        asked,
                        session.profile().timer(Terms.DISCOVERY),
                        heard -> isRequest(heard) && request(heard).id() != id)
                .orElseThrow(() -> Undecided.notApplicable("the device does not try again under a new id"));
        discoveries.adopt(request(retry));
    }

    private HeardMessage firstRequest() {
        return listener.expectFrame(asked, "a broadcast RREQ for " + address, this::isRequest);
    }

    private boolean isRequest(HeardMessage heard) {
        return heard.content().isFor(null)
                && heard.message(Request.class)
                        .filter(request -> request.address().equals(address))
                        .isPresent();
    }

    List<HeardMessage> requests() {
        return listener.heard.since(asked).stream().filter(this::isRequest).toList();
    }

    static Request request(HeardMessage heard) {
        return heard.message(Request.class).orElseThrow();
    }

    @Deprecated
    @Then("the request has those constraints, in that order")
    public void hasConstraints() {
        expectConstraints(firstRequest());
    }

    @Then("each of its attempts has those constraints, in that order")
    public void attemptsHaveConstraints() {
        requests().forEach(this::expectConstraints);
    }

    private void expectConstraints(HeardMessage heard) {
        if (!SearchAttempts.demands(request(heard), wanted)) {
            throw heard.insteadOf("the constraints " + Formats.spell(wanted) + ", in that order");
        }
    }

    @Then("the request starts with no hops, no cost and bandwidth to spare")
    public void startsNeutral() {
        HeardMessage heard = firstRequest();
        for (Constraint each : request(heard).constraints()) {
            if (each.type() == Metric.BANDWIDTH ? each.value() < Math.max(1, each.threshold()) : each.value() != 0) {
                throw heard.insteadOf("hops and cost at 0, and a bandwidth that meets its threshold");
            }
        }
    }

    @Then("the request has an id that the device has not used before")
    public void idIsNew() {
        HeardMessage heard = firstRequest();
        if (earlierIds.contains(request(heard).id())) {
            throw heard.insteadOf("an id other than " + earlierIds);
        }
    }

    /** A device that remembers how the last search ended need not search again. */
    @Then("any request that follows has an id that the device has not used before")
    public void anyIdIsNew() {
        listener.forbidFrame(
                asked,
                "an id other than " + earlierIds,
                heard -> isRequest(heard) && earlierIds.contains(request(heard).id()));
    }

    @Then("the device reports a route through {string} with label {long}")
    public void reportsRoute(String neighbour, long label) {
        listener.expectEvent(
                discoveries.stimulus(),
                Events.ROUTE,
                sought().with(Field.DTID, peers.tid(neighbour)).with(Field.LABEL, label));
    }

    @Then("the device reports no route yet")
    public void reportsNoRouteYet() {
        Mark stimulus = discoveries.stimulus();
        listener.settle(stimulus);
        listener.events(stimulus, Events.ROUTE).stream().findFirst().ifPresent(event -> {
            throw new Unmet("no route", "the event route " + event.fields(), event);
        });
    }

    @Then("the device reports that the route is lost")
    public void reportsLoss() {
        listener.expectEvent(discoveries.stimulus(), Events.ROUTE_LOST, sought());
    }

    private Fields sought() {
        return Fields.of(Field.ADDRESS, address);
    }

    @When("the search runs its course")
    public void runsItsCourse() {
        var unused = surrender();
    }

    Optional<Output.Event> surrender() {
        long longest = session.profile().timer(Terms.DISCOVERY);
        return listener.awaitEvent(asked, longest, Events.NO_ROUTE, event -> Listener.has(event, sought()));
    }

    @Then("the device has reported that there is no route")
    public void hasSurrendered() {
        if (surrender().isEmpty()) {
            throw new Unmet("the event no-route within the declared discovery time", "none");
        }
    }

    @Then("the device has not reported that there is no route")
    public void hasNotSurrendered() {
        listener.forbidEvent(asked, "no event no-route", Events.NO_ROUTE, event -> Listener.has(event, sought()));
    }
}
