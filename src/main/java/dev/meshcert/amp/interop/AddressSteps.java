package dev.meshcert.amp.interop;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Domains: how they boot, and how they heal. A node's address is the last one that it reported. */
public final class AddressSteps {
    private static final long DOMAIN_SIZE = 1L << 32;

    /** A request, an offer, its acceptance and the assignment. */
    private static final int HOPS_TO_JOIN = 4;

    private final Mesh mesh;
    private final Map<Node, Pool> domains = new HashMap<>();
    private long settledAt;

    public AddressSteps(Mesh mesh) {
        this.mesh = mesh;
    }

    @Given("the link between {node} and {node} is a gateway")
    public void isGateway(Node a, Node b) {
        a.requireCapability(Terms.GATEWAY);
        b.requireCapability(Terms.GATEWAY);
        mesh.wire(a, b).setOptions(Fields.of(Agent.GATEWAY, true));
        mesh.wire(b, a).setOptions(Fields.of(Agent.GATEWAY, true));
    }

    @When("{node} starts as the initial node of a domain")
    public void startsDomain(Node node) {
        Pool pool = new Pool(new Address((domains.size() + 1L) << 48 | 1), DOMAIN_SIZE);
        domains.put(node, pool);
        mesh.start(node, Agent.initialNode(pool));
    }

    @When("the other nodes start")
    public void othersStart() {
        startAll(mesh.nodes().stream());
    }

    @When("every node but {node} has started, and has had time to ask for an address")
    public void startEarly(Node absent) {
        startAll(mesh.nodes().stream().filter(node -> !node.equals(absent)));
        mesh.waitFor(round());
    }

    private void startAll(Stream<Node> nodes) {
        nodes.filter(node -> !node.station().isRunning()).forEach(node -> mesh.start(node, Fields.NONE));
    }

    @When("{node} shuts down")
    public void shutsDown(Node node) {
        mesh.act(node, Agent.SHUTDOWN, Fields.NONE);
    }

    @Then("every node has an address of its own from the domain of {node}")
    public void everyNodeHasAddress(Node initial) {
        expectAddresses(mesh.nodes(), initial);
    }

    @Then("{nodes} have addresses of their own from the domain of {node}")
    public void expectAddresses(List<Node> nodes, Node initial) {
        Pool pool = Objects.requireNonNull(domains.get(initial), "no domain has this initial node");
        long window = nodes.size() * round();
        if (!mesh.waitUntil(mesh.now() + window, () -> firstOutside(pool, nodes).isEmpty())) {
            Node node = firstOutside(pool, nodes).orElseThrow();
            throw unmet(node + " to have an address from " + pool + " within " + Durations.format(window), node);
        }
        // Lets the last node's announcements reach its neighbours.
        mesh.waitFor(2 * hop());
        firstOutside(pool, nodes).ifPresent(node -> {
            throw unmet(node + " to keep its address", node);
        });
        Map<Address, Node> holders = new HashMap<>();
        for (Node node : nodes) {
            Node other = holders.put(addressOf(node), node);
            if (other != null) {
                throw unmet(node + " to have another address than " + other, node);
            }
        }
        settledAt = mesh.now();
    }

    @Then("{nodes} give up their addresses")
    public void giveUp(List<Node> nodes) {
        long deadline = mesh.now() + (nodes.size() + 2) * hop();
        for (Node node : nodes) {
            List<Output.Event> before = node.events(Agent.ADDRESS).stream()
                    .filter(event -> event.time() < settledAt)
                    .toList();
            Address old = valueOf(before.get(before.size() - 1));
            if (mesh.awaitEvent(
                            node,
                            settledAt,
                            deadline - settledAt,
                            event -> event.name().equals(Agent.ADDRESS)
                                    && !valueOf(event).equals(old))
                    .isEmpty()) {
                throw new Unmet(
                        node + " to give up " + old + ", which is no longer valid", "that it keeps the address");
            }
        }
    }

    private Optional<Node> firstOutside(Pool pool, List<Node> nodes) {
        return nodes.stream()
                .filter(node ->
                        addressOf(node).isBelow(pool.start()) || pool.last().isBelow(addressOf(node)))
                .findFirst();
    }

    private static Unmet unmet(String expected, Node node) {
        Address address = addressOf(node);
        String got = address.isUnspecified()
                ? "no address"
                : (address.isTemporary() ? "the temporary address " : "") + address;
        return new Unmet(
                expected, got, address.isAssignable() ? lastReport(node).orElse(null) : null);
    }

    static Address addressOf(Node node) {
        return lastReport(node).map(AddressSteps::valueOf).orElse(Address.UNSPECIFIED);
    }

    private static Optional<Output.Event> lastReport(Node node) {
        return node.events(Agent.ADDRESS).stream().reduce((earlier, later) -> later);
    }

    private static Address valueOf(Output.Event report) {
        return Agent.address(report.fields(), Agent.VALUE);
    }

    /** The longest that a node takes to join once a neighbour has an address. */
    private long round() {
        return mesh.longest(Terms.HELLO_INTERVAL) + mesh.longest(Terms.OFFER_WAIT) + HOPS_TO_JOIN * hop();
    }

    private long hop() {
        return mesh.hop(Terms.REPLY);
    }
}
