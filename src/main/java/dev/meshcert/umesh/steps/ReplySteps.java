package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Route responses, and the routes that they set up. Scenarios number the routes from 1 as they come about. */
public final class ReplySteps {
    private static final List<Attribute> PROPERTIES =
            List.of(new Attribute(Metric.HOPS, 4), new Attribute(Metric.COST, 9), new Attribute(Metric.BANDWIDTH, 200));

    /** The bit by which an id that nobody asked with differs from the request's. */
    private static final long NEVER_ASKED = 1 << 13;

    /** A route's age in reaction times, up to which other scenarios count on it too. */
    private static final int YOUNG_REACTIONS = 6;

    /** An age in reaction times after which a route may expire before the scenario ends. */
    private static final int OLD_REACTIONS = 18;

    /** A route as its previous hop knows it. */
    record Route(String previousHop, long label) {}

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final Discoveries discoveries;
    private final RequestSteps requests;
    private final List<Route> routes = new ArrayList<>();
    private final Map<Route, Long> formed = new HashMap<>();
    private final Set<HeardMessage> dueReplies = Collections.newSetFromMap(new IdentityHashMap<>());

    public ReplySteps(
            Session session,
            Declarations declared,
            Listener listener,
            DeviceUnderTest device,
            Peers peers,
            Discoveries discoveries,
            RequestSteps requests) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.device = device;
        this.peers = peers;
        this.discoveries = discoveries;
        this.requests = requests;
    }

    @When("{string} replies with label {long}")
    public void reply(String neighbour, long label) {
        discoveries.send(neighbour, new Reply(discoveries.request().id(), label, PROPERTIES));
    }

    @When("{string} replies without properties")
    public void replyBarely(String neighbour) {
        discoveries.send(neighbour, new Reply(discoveries.request().id(), 1, List.of()));
    }

    @Deprecated
    @When("{string} replies with its reserved bits set")
    public void replyWithReservedBits(String neighbour) {
        replyMarked(neighbour, Bytes.of(0x0f), 0x07);
    }

    @Deprecated
    @When("{string} replies with the extension bits of its properties set")
    public void replyWithExtensionBits(String neighbour) {
        replyMarked(neighbour, Bytes.EMPTY, RoutingMessage.EXTENSION_BIT);
    }

    private void replyMarked(String neighbour, Bytes spare, int propertyBits) {
        List<Attribute> properties =
                PROPERTIES.stream().map(each -> each.withReserved(propertyBits)).toList();
        discoveries.send(neighbour, new Reply(discoveries.request().id(), 1, properties, spare));
        listener.settle(discoveries.stimulus());
    }

    @When("{string} replies to a request that was never made")
    public void replyUnasked(String neighbour) {
        discoveries.send(neighbour, new Reply(discoveries.request().id() ^ NEVER_ASKED, 1, PROPERTIES));
    }

    /** A device that overlooks the extension bit takes that byte for the id 0. */
    @Deprecated
    @When("{string} replies to a request that was never made, with a second header byte of 0")
    public void replyUnaskedWithLongHeader(String neighbour) {
        discoveries.send(neighbour, new Reply(discoveries.request().id() ^ NEVER_ASKED, 0, PROPERTIES, Bytes.zeros(2)));
    }

    @Deprecated
    @When("{string} replies to {string}, within the device's hearing")
    public void replyToAnother(String neighbour, String addressee) {
        replyTo(neighbour, peers.tid(addressee));
    }

    @Deprecated
    @When("{string} replies to the device's previous TID")
    public void replyToPreviousTid(String neighbour) {
        replyTo(neighbour, device.earlierTid(1));
    }

    private void replyTo(String neighbour, Tid dtid) {
        Bytes reply = declared.messages().encode(new Reply(discoveries.request().id(), 1, PROPERTIES));
        discoveries.stimulated(peers.sendRoutingTo(neighbour, dtid, reply));
    }

    @When("{string} sends a reply that ends before its label")
    public void replyCutShort(String neighbour) {
        Bytes whole = declared.messages().encode(new Reply(discoveries.request().id(), 1, List.of()));
        discoveries.stimulated(peers.sendRouting(neighbour, false, whole.slice(0, whole.length() - 1)));
    }

    @Then("the device sends a reply to {string}")
    public void repliesTo(String neighbour) {
        String expected = "an RREP for request " + discoveries.request().id() + " to " + neighbour;
        noteRoute(neighbour, listener.expectFrame(discoveries.stimulus(), expected, replyFor(neighbour)));
    }

    private Predicate<HeardMessage> replyFor(String neighbour) {
        long id = discoveries.request().id();
        Tid tid = peers.tid(neighbour);
        return heard -> heard.content().isFor(tid)
                && heard.message(Reply.class).filter(reply -> reply.id() == id).isPresent();
    }

    private void noteRoute(String neighbour, HeardMessage heard) {
        dueReplies.add(heard);
        Route route =
                new Route(neighbour, heard.message(Reply.class).orElseThrow().label());
        routes.add(route);
        formed.put(route, heard.output().time());
    }

    @Then("the device sends no (other )reply")
    public void doesNotReply() {
        long id = discoveries.request().id();
        listener.forbidFrame(
                discoveries.stimulus(),
                "no RREP but those that are due",
                heard -> heard.message(Reply.class)
                                .filter(reply -> reply.id() == id || reply.id() == (id ^ NEVER_ASKED))
                                .isPresent()
                        && dueReplies.stream().noneMatch(due -> isRepeatOf(due, heard)));
    }

    private static boolean isRepeatOf(HeardMessage due, HeardMessage heard) {
        return heard.output().time() >= due.output().time()
                && heard.content().isFor(SendOrders.sealed(due).header().dtid())
                && heard.message(Reply.class).equals(due.message(Reply.class));
    }

    @Then("the device answers {request} from {string}")
    public void answers(RequestClauses phrase, String neighbour) {
        discoveries.broadcastPatiently(
                neighbour,
                phrase,
                () -> listener.heard
                        .await(discoveries.stimulus(), declared.reaction(), replyFor(neighbour))
                        .isPresent());
        repliesTo(neighbour);
    }

    @Then("the device passes a reply from {string} on to {string}")
    public void passesReply(String from, String to) {
        reply(from, 1);
        repliesTo(to);
    }

    @Then("a hop count among its properties is {int}")
    public void hopsProperty(int hops) {
        for (HeardMessage heard : dueReplies) {
            if (heard.message(Reply.class).orElseThrow().properties().stream()
                    .anyMatch(each -> each.type() == Metric.HOPS && each.value() != hops)) {
                throw heard.insteadOf("no hop count but " + hops);
            }
        }
    }

    @Given("a route runs from {string} through the device to {string}, whose label is {long}")
    public void routeRuns(String previousHop, String nextHop, long label) {
        requests.forwardsNew(RequestClauses.parse("a request"), previousHop);
        reply(nextHop, label);
        repliesTo(previousHop);
    }

    /** Tables may be small and routes may expire, so only young routes that still carry data at the end are kept. */
    @Given("as many routes as the device holds, up to {int}, run from {string} through it to {string}")
    public void routesRun(int most, String previousHop, String nextHop) {
        routeRuns(previousHop, nextHop, 1);
        for (int label = 2; label <= most; label++) {
            requests.broadcast(previousHop, RequestClauses.parse("a request"));
            if (!requests.isForwarded()) {
                break;
            }
            reply(nextHop, label);
            Optional<HeardMessage> passed =
                    listener.heard.await(discoveries.stimulus(), declared.reaction(), replyFor(previousHop));
            if (passed.isEmpty()) {
                break;
            }
            noteRoute(previousHop, passed.get());
        }
        for (int index = routes.size() - 1; index >= 0; index--) {
            if (!isYoung(routes.get(index)) || !carriesData(routes.get(index))) {
                routes.remove(index);
            }
        }
        if (routes.isEmpty()) {
            throw new Unmet("a route that carries data", "none");
        }
    }

    private boolean isYoung(Route route) {
        return age(route) <= YOUNG_REACTIONS * declared.reaction();
    }

    private long age(Route route) {
        return session.now() - Objects.requireNonNull(formed.get(route));
    }

    private boolean carriesData(Route route) {
        dataArrives(route.previousHop(), route.label());
        Fields label = Fields.of(Field.LABEL, route.label());
        return listener.awaitEvent(
                        discoveries.stimulus(),
                        declared.reaction(),
                        Events.SWITCHED,
                        event -> Listener.has(event, label))
                .isPresent();
    }

    Route route(int number) {
        Route route = routes.get(number - 1);
        if (discoveries.hasWaitedForRoom() && age(route) > OLD_REACTIONS * declared.reaction()) {
            throw Undecided.notApplicable(
                    "the device had no room for so many requests until its first routes could have expired");
        }
        return route;
    }

    List<Route> routes() {
        return List.copyOf(routes);
    }

    @Then("the device has given each route a label of its own")
    public void labelsDiffer() {
        if (routes.stream().distinct().count() < routes.size()) {
            throw new Unmet(
                    "a different label for each route",
                    "the labels " + routes.stream().map(Route::label).toList());
        }
    }

    /** That is a SHOULD, on which no MUST may rest. */
    @Given("the routes have different labels")
    public void requireDifferentLabels() {
        if (routes.stream().map(Route::label).distinct().count() < routes.size()) {
            throw Undecided.notApplicable("the device has given two routes the same label");
        }
    }

    /** Where the data goes is another rule's matter. */
    @Then("route {int} carries data")
    public void stillCarries(int number) {
        if (!carriesData(route(number))) {
            throw listener.missing(
                    discoveries.stimulus(),
                    "the event switched for label " + route(number).label());
        }
    }

    @When("data arrives on route {int}")
    public void dataOnRoute(int number) {
        dataArrives(route(number).previousHop(), route(number).label());
    }

    void dataArrives(String neighbour, long label) {
        peers.admitRouting(neighbour);
        Fields fields = Fields.of(Field.STID, peers.tid(neighbour)).with(Field.LABEL, label);
        discoveries.stimulated(session.act(Actions.LABELLED_DATA, fields));
    }

    @Then("data on route {int} goes on to {string} with label {long}")
    public void dataGoesOn(int number, String nextHop, long label) {
        dataOnRoute(number);
        listener.expectEvent(
                discoveries.stimulus(),
                Events.SWITCHED,
                Fields.of(Field.LABEL, route(number).label())
                        .with(Field.DTID, peers.tid(nextHop))
                        .with(Field.OUT, label));
    }

    @Then("data on route {int} ends at the device")
    public void dataEnds(int number) {
        dataOnRoute(number);
        listener.expectEvent(
                discoveries.stimulus(),
                Events.ARRIVED,
                Fields.of(Field.LABEL, route(number).label()));
    }
}
