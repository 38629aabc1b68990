package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.steps.ReplySteps.Route;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.function.Predicate;

/** Route errors. One may go to its neighbour or, as in AODV, to all. */
public final class ErrorSteps {
    private static final int ANY_ERROR = -1;

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final Peers peers;
    private final Discoveries discoveries;
    private final ReplySteps replies;
    private long unknownLabel;

    public ErrorSteps(
            Session session,
            Declarations declared,
            Listener listener,
            Peers peers,
            Discoveries discoveries,
            ReplySteps replies) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.peers = peers;
        this.discoveries = discoveries;
        this.replies = replies;
    }

    @When("data with a label that the device never gave arrives from {string}")
    public void unknownLabelArrives(String neighbour) {
        unknownLabelArrives(neighbour, 8);
    }

    @Deprecated
    @When("data with a 32-bit label that the device never gave arrives from {string}")
    public void wideUnknownLabelArrives(String neighbour) {
        unknownLabelArrives(neighbour, 32);
    }

    @When("data arrives with the label of route {int}, but for bit {int}")
    public void similarLabelArrives(int number, int bit) {
        Route route = replies.route(number);
        unknownLabel = route.label() ^ 1L << bit;
        replies.dataArrives(route.previousHop(), unknownLabel);
    }

    @When("data with label {long} arrives from {string}")
    public void labelArrives(long label, String neighbour) {
        unknownLabel = label;
        replies.dataArrives(neighbour, label);
    }

    private void unknownLabelArrives(String neighbour, int bits) {
        do {
            unknownLabel = session.random().nextLong(1L << (bits - 1), 1L << bits);
        } while (replies.routes().stream().anyMatch(route -> route.label() == unknownLabel));
        replies.dataArrives(neighbour, unknownLabel);
    }

    @When("the link to {string} breaks")
    public void linkBreaks(String neighbour) {
        discoveries.stimulated(session.act(Actions.NEIGHBOUR_LOST, Fields.of(Field.TID, peers.tid(neighbour))));
    }

    @When("^\"(\\w+)\" reports (an invalid label|a broken link) for label (\\d+)$")
    public void neighbourReports(String neighbour, String kind, long label) {
        discoveries.send(neighbour, error(kind, label));
    }

    @Deprecated
    @When("{string} reports a broken link for label {long} to {string}, within the device's hearing")
    public void neighbourReportsToAnother(String neighbour, long label, String addressee) {
        Bytes error = declared.messages().encode(error("a broken link", label));
        discoveries.stimulated(peers.sendRoutingTo(neighbour, peers.tid(addressee), error));
    }

    @When("^\"(\\w+)\" sends an error for label (\\d+) with its (reserved|extension) bits set$")
    public void neighbourReportsMarked(String neighbour, long label, String bits) {
        boolean reserved = bits.equals("reserved");
        Attribute parameter = new Attribute(declared.labelParameter(), label)
                .withReserved(reserved ? 0x70 : RoutingMessage.EXTENSION_BIT);
        discoveries.send(
                neighbour,
                new RouteError(RouteError.BROKEN_LINK, List.of(parameter), reserved ? Bytes.of(1) : Bytes.EMPTY));
        listener.settle(discoveries.stimulus());
    }

    @Deprecated
    @When("{string} sends an error for label {long} that ends within a further parameter")
    public void neighbourReportsCutShort(String neighbour, long label) {
        Bytes whole = declared.messages().encode(error("a broken link", label));
        Bytes cut = whole.concat(Bytes.of(declared.labelParameter(), 0x80));
        discoveries.stimulated(peers.sendRouting(neighbour, false, cut));
    }

    private RouteError error(String kind, long label) {
        return new RouteError(code(kind), List.of(new Attribute(declared.labelParameter(), label)));
    }

    private static int code(String kind) {
        return switch (kind) {
            case "an invalid label" -> RouteError.INVALID_LABEL;
            case "a broken link" -> RouteError.BROKEN_LINK;
            default -> ANY_ERROR;
        };
    }

    @Then("^the device reports (an invalid label|a broken link) to \"(\\w+)\"$")
    public void reports(String kind, String neighbour) {
        expect(kind, neighbour, "", error -> true);
    }

    /** Reporting an invalid label is a SHOULD, on which no MUST may rest. */
    @Given("the device sends a uORP message in return")
    public void requireReaction() {
        if (listener.heard
                .await(
                        discoveries.stimulus(),
                        declared.reaction(),
                        heard -> heard.content().sealed() == null
                                || SendOrders.sealed(heard).header().l3() == declared.uorpL3())
                .isEmpty()) {
            throw Undecided.notApplicable("the device does not report an invalid label");
        }
    }

    @Then("each of its errors has a label parameter")
    public void hasLabels() {
        for (HeardMessage heard : listener.heard.since(discoveries.stimulus())) {
            if (heard.message(RouteError.class)
                    .filter(error -> error.error() <= RouteError.BROKEN_LINK
                            && labels(error).isEmpty())
                    .isPresent()) {
                throw heard.insteadOf("a label parameter, of type " + declared.labelParameter());
            }
        }
    }

    @Then("the device reports that label to {string} as invalid")
    public void reportsUnknownLabel(String neighbour) {
        expectNaming("an invalid label", new Route(neighbour, unknownLabel));
    }

    @Then(
            "^the device reports (an invalid label|a broken link|an error) to the previous hop of route (\\d+), with its label$")
    public void reportsRoute(String kind, int number) {
        expectNaming(kind, replies.route(number));
    }

    @Then("the device reports a broken link to the previous hop of each route, with its label")
    public void reportsEachRoute() {
        // Each route may have an error of its own, and each error the whole reaction time.
        long window = replies.routes().size() * declared.reaction();
        for (Route route : replies.routes()) {
            Predicate<RouteError> names = error ->
                    error.error() == RouteError.BROKEN_LINK && labels(error).contains(route.label());
            if (listener.heard
                    .await(discoveries.stimulus(), window, heard -> reaches(heard, route.previousHop(), names))
                    .isEmpty()) {
                throw new Unmet(
                        "an RERR for a broken link with each of "
                                + replies.routes().size() + " labels",
                        "none with label " + route.label());
            }
        }
    }

    private void expectNaming(String kind, Route route) {
        expect(
                kind,
                route.previousHop(),
                " with label " + route.label(),
                error -> labels(error).contains(route.label()));
    }

    private void expect(String kind, String neighbour, String detail, Predicate<RouteError> wanted) {
        int code = code(kind);
        listener.expectFrame(
                discoveries.stimulus(),
                "an RERR to " + neighbour + " for " + kind + detail,
                heard -> reaches(heard, neighbour, wanted.and(error -> code == ANY_ERROR || error.error() == code)));
    }

    @Then("the device reports nothing about route {int}")
    public void reportsNothing(int number) {
        Route route = replies.route(number);
        listener.forbidFrame(
                discoveries.stimulus(),
                "no RERR for label " + route.label() + ", whose route still works",
                heard -> reaches(
                        heard, route.previousHop(), error -> labels(error).contains(route.label())));
    }

    private boolean reaches(HeardMessage heard, String neighbour, Predicate<RouteError> wanted) {
        return heard.message(RouteError.class).filter(wanted).isPresent()
                && (heard.content().isFor(null) || heard.content().isFor(peers.tid(neighbour)));
    }

    private List<Long> labels(RouteError error) {
        return error.labels(declared.labelParameter());
    }
}
