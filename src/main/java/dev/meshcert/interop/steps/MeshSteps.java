package dev.meshcert.interop.steps;

import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.interop.mesh.Topology;
import io.cucumber.java.ParameterType;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.regex.Pattern;

/** Declares a mesh, and does to its links and nodes what the world would. */
public final class MeshSteps {
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]+)\"");

    private final Mesh mesh;

    public MeshSteps(Mesh mesh) {
        this.mesh = mesh;
    }

    @ParameterType("\"([^\"]+)\"")
    public Node node(String name) {
        return mesh.node(name);
    }

    @ParameterType("(?:\"[^\"]+\", )*\"[^\"]+\" and \"[^\"]+\"")
    public List<Node> nodes(String list) {
        return QUOTED.matcher(list)
                .results()
                .map(name -> mesh.node(name.group(1)))
                .toList();
    }

    @Given("the devices under test are {string} and {string}")
    public void devicesUnderTest(String first, String second) {
        mesh.assignRoles(first, second);
    }

    @Given("the mesh {string}")
    public void mesh(String paths) {
        mesh.build(Topology.parse(paths));
    }

    @Given("the link from {node} to {node} loses {int}% of its frames")
    public void linkLoses(Node from, Node to, int percent) {
        mesh.wire(from, to).setLossRate(percent / 100.0);
    }

    @Given("the link from {node} to {node} takes {int} ms")
    public void linkTakes(Node from, Node to, int millis) {
        mesh.wire(from, to).setDelay(millis);
    }

    @When("the link between {node} and {node} is cut")
    public void linkIsCut(Node a, Node b) {
        mesh.setCut(a, b, true);
    }

    @When("the link between {node} and {node} comes up")
    public void linkComesUp(Node a, Node b) {
        mesh.setCut(a, b, false);
    }

    @When("{node} loses power")
    public void losesPower(Node node) {
        mesh.powerOff(node);
    }
}
