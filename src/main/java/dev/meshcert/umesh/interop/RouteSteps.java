package dev.meshcert.umesh.interop;

import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.interop.mesh.Topology;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.ParameterType;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** uORP across a mesh. A route is seen by following its labels from node to node. */
public final class RouteSteps {
    private final Mesh mesh;
    private final UmeshMesh network;
    private long lastStimulus;

    public RouteSteps(Mesh mesh, UmeshMesh network) {
        this.mesh = mesh;
        this.network = network;
    }

    @ParameterType("the (cheapest|widest|shortest) route(?: with at least (\\d+) kbit/s)?")
    public List<Constraint> wish(String best, @Nullable String bandwidth) {
        List<Constraint> constraints = new ArrayList<>();
        if (bandwidth != null) {
            constraints.add(
                    new Constraint(Metric.BANDWIDTH, Constraint.Function.AT_LEAST, 0, Long.parseLong(bandwidth)));
        }
        constraints.add(
                switch (best) {
                    case "cheapest" -> new Constraint(Metric.COST, Constraint.Function.MIN, 0, 0);
                    case "widest" -> new Constraint(Metric.BANDWIDTH, Constraint.Function.MAX, 0, 0);
                    default -> new Constraint(Metric.HOPS, Constraint.Function.MIN, 0, 0);
                });
        return constraints;
    }

    /** Both ends are told, since the specification does not say which of them accounts for a link. */
    @Given("each link of {string} costs {int} and has {int} kbit\\/s")
    public void linksCost(String path, int cost, int bandwidth) {
        Fields quality = Fields.of(Field.COST, cost).with(Field.BANDWIDTH, bandwidth);
        for (Topology.Link link : Topology.parse(path).links()) {
            Node a = mesh.node(link.a());
            Node b = mesh.node(link.b());
            mesh.act(a, Actions.LINK_QUALITY, quality.with(Field.TID, network.tidOf(b)));
            mesh.act(b, Actions.LINK_QUALITY, quality.with(Field.TID, network.tidOf(a)));
        }
    }

    @When("{node} looks for {wish} to {node}")
    public void looksFor(Node source, List<Constraint> wish, Node destination) {
        lastStimulus = mesh.now();
        mesh.act(
                source,
                Actions.DISCOVER,
                Fields.of(Field.ADDRESS, network.addressOf(destination)).with(Field.CONSTRAINTS, Formats.spell(wish)));
    }

    @Then("{node} gets a route to {node} over {string}")
    public void getsRoute(Node source, Node destination, String relays) {
        long window = source.profile().timer(Terms.DISCOVERY) + network.hop();
        Output.Event step = mesh.expectEvent(source, lastStimulus, window, Events.ROUTE, isAbout(destination));
        String expected = "the route " + source.name() + " - " + relays + " - " + destination.name();
        List<Node> path = new ArrayList<>(List.of(source));
        while (!step.name().equals(Events.ARRIVED)) {
            Output.Event last = step;
            step = follow(path, last)
                    .orElseThrow(() -> new Unmet(expected, "labels that lead nowhere after " + spell(path), last));
        }
        if (!expected.equals("the route " + spell(path))) {
            throw new Unmet(expected, spell(path), step);
        }
    }

    /** Hands data to the next hop that an event names, and returns what that node does with it. */
    private Optional<Output.Event> follow(List<Node> path, Output.Event step) {
        Node here = path.get(path.size() - 1);
        Tid dtid = Formats.tid(step.fields(), Field.DTID);
        Optional<Node> next =
                network.nodeWith(dtid).filter(node -> mesh.neighbours(here).contains(node) && !path.contains(node));
        if (next.isEmpty()) {
            return Optional.empty();
        }
        path.add(next.get());
        long label = Formats.integer(step.fields(), step.name().equals(Events.ROUTE) ? Field.LABEL : Field.OUT);
        long since = mesh.now();
        mesh.act(
                next.get(),
                Actions.LABELLED_DATA,
                Fields.of(Field.STID, network.tidOf(here)).with(Field.LABEL, label));
        return mesh.awaitEvent(
                next.get(),
                since,
                network.hop(),
                event -> List.of(Events.SWITCHED, Events.ARRIVED).contains(event.name())
                        && event.fields().number(Field.LABEL) == label);
    }

    private static String spell(List<Node> path) {
        return path.stream().map(Node::name).collect(Collectors.joining(" - "));
    }

    @When("{node} notices that {node} is gone")
    public void notices(Node node, Node neighbour) {
        lastStimulus = mesh.now();
        mesh.act(node, Actions.NEIGHBOUR_LOST, Fields.of(Field.TID, network.tidOf(neighbour)));
    }

    @Then("{node} learns that its route to {node} is broken")
    public void learns(Node source, Node destination) {
        var unused = mesh.expectEvent(
                source, lastStimulus, mesh.nodes().size() * network.hop(), Events.ROUTE_LOST, isAbout(destination));
    }

    private Predicate<Fields> isAbout(Node destination) {
        Bytes address = network.addressOf(destination);
        return fields -> fields.bytes(Field.ADDRESS).equals(address);
    }
}
