package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The device's own route discoveries. */
public final class SearchSteps {
    private static final int USUAL_ADDRESS_SIZE = 8;

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final Neighbourhood neighbours;
    private final Discoveries discoveries;
    private final Set<Long> earlierIds = new HashSet<>();
    private Bytes address = Bytes.EMPTY;
    private List<Constraint> wanted = List.of();
    private Mark asked;
    private @Nullable Mark firstAsked;

    public SearchSteps(
            Session session,
            Declarations declared,
            Listener listener,
            Neighbourhood neighbours,
            Discoveries discoveries) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.neighbours = neighbours;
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
        requests().forEach(heard -> earlierIds.add(request(heard).id()));
        neighbours.admitRouting("A");
        address = sought;
        wanted = constraints;
        Fields fields = Fields.of(Field.ADDRESS, address);
        asked = session.act(
                Actions.DISCOVER, wanted.isEmpty() ? fields : fields.with(Field.CONSTRAINTS, Formats.spell(wanted)));
        firstAsked = firstAsked == null ? asked : firstAsked;
        discoveries.stimulated(asked);
    }

    @Then("it broadcasts a request for that address")
    public void broadcastsRequest() {
        discoveries.adopt(request(firstRequest()));
    }

    @When("the talk returns to the first search")
    public void returnToFirst() {
        discoveries.returnToFirst();
        address = discoveries.request().address();
        asked = Objects.requireNonNull(firstAsked);
    }

    /** Trying again is a SHOULD, and may keep the id. */
    @When("the device tries again under a new id")
    public void triesAgain() {
        long id = discoveries.request().id();
        Heard retry = listener.awaitFrame(
                        asked,
                        session.profile().timer(Terms.DISCOVERY),
                        heard -> isRequest(heard) && request(heard).id() != id)
                .orElseThrow(() -> Undecided.notApplicable("the device does not try again under a new id"));
        discoveries.adopt(request(retry));
    }

    private Heard firstRequest() {
        return listener.expectFrame(asked, "a broadcast RREQ for " + address, this::isRequest);
    }

    private boolean isRequest(Heard heard) {
        return heard.content().isFor(null)
                && heard.message(Request.class)
                        .filter(request -> request.address().equals(address))
                        .isPresent();
    }

    private List<Heard> requests() {
        return listener.frames(asked).stream().filter(this::isRequest).toList();
    }

    private static Request request(Heard heard) {
        return heard.message(Request.class).orElseThrow();
    }

    @Then("the request has those constraints, in that order")
    public void hasConstraints() {
        expectConstraints(firstRequest());
    }

    @Then("each of its attempts has those constraints, in that order")
    public void attemptsHaveConstraints() {
        requests().forEach(this::expectConstraints);
    }

    private void expectConstraints(Heard heard) {
        int found = 0;
        for (Constraint demand : RequestSteps.demands(request(heard))) {
            found += found < wanted.size() && demand.equals(wanted.get(found)) ? 1 : 0;
        }
        if (found < wanted.size()) {
            throw heard.insteadOf("the constraints " + Formats.spell(wanted) + ", in that order");
        }
    }

    @Then("the request starts with no hops, no cost and bandwidth to spare")
    public void startsNeutral() {
        Heard heard = firstRequest();
        for (Constraint each : request(heard).constraints()) {
            if (each.type() == Metric.BANDWIDTH ? each.value() < Math.max(1, each.threshold()) : each.value() != 0) {
                throw heard.insteadOf("hops and cost at 0, and a bandwidth that meets its threshold");
            }
        }
    }

    @Then("the request has an id that the device has not used before")
    public void idIsNew() {
        Heard heard = firstRequest();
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
                sought().with(Field.DTID, neighbours.tid(neighbour)).with(Field.LABEL, label));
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

    private Optional<Output.Event> surrender() {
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

    @Then("it has tried again, and its wait has grown by half or more")
    public void backsOff() {
        List<Long> times = new ArrayList<>(
                attempts().stream().map(heard -> heard.output().time()).toList());
        if (times.size() == 2) {
            times.add(surrender()
                    .orElseThrow(
                            () -> Undecided.inconclusive("two attempts without a no-route event show only one wait"))
                    .time());
        }
        List<Long> waits = IntStream.range(1, times.size())
                .mapToObj(i -> times.get(i) - times.get(i - 1))
                .toList();
        if (Collections.max(waits) < waits.get(0) * 3 / 2) {
            throw new Unmet("waits that grow", "waits of " + waits + " ms");
        }
    }

    @Then("it has tried again, with a hop limit that started small and grew")
    public void widens() {
        List<Long> limits = attempts().stream().map(SearchSteps::hopLimit).toList();
        if (limits.get(limits.size() - 1) <= limits.get(0)
                || !limits.stream().sorted().toList().equals(limits)) {
            throw new Unmet(
                    "a hop limit that grows",
                    "the limits "
                            + limits.stream()
                                    .map(limit -> limit == Long.MAX_VALUE ? "none" : limit)
                                    .toList());
        }
    }

    private static long hopLimit(Heard heard) {
        return request(heard).constraints().stream()
                .filter(each -> each.type() == Metric.HOPS && each.function() == Constraint.Function.AT_MOST)
                .mapToLong(Constraint::threshold)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** At least two. A broadcast that is repeated at once, against loss, counts as one. */
    private List<Heard> attempts() {
        List<Heard> attempts = new ArrayList<>();
        for (Heard heard : requests()) {
            if (attempts.stream()
                    .noneMatch(earlier -> request(earlier).equals(request(heard))
                            && heard.output().time() - earlier.output().time() <= declared.reaction())) {
                attempts.add(heard);
            }
        }
        if (attempts.size() < 2) {
            throw new Unmet("another request after the first went unanswered", "no other");
        }
        return attempts;
    }
}
