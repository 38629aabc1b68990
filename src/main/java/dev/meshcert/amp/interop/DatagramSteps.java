package dev.meshcert.amp.interop;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;

/** Datagrams from one application to another. */
public final class DatagramSteps {
    private final Mesh mesh;
    private Bytes payload = Bytes.EMPTY;
    private long sentAt;

    public DatagramSteps(Mesh mesh) {
        this.mesh = mesh;
    }

    @When("{node} sends {int} bytes to {node}")
    public void sends(Node source, int size, Node destination) {
        send(source, size, destination, Fields.NONE);
    }

    @When("{node} sends {int} bytes to {node}, and asks for an acknowledgement")
    public void sendsAcknowledged(Node source, int size, Node destination) {
        send(source, size, destination, Fields.of(Agent.ACK, true));
    }

    private void send(Node source, int size, Node destination, Fields options) {
        payload = Bytes.random(mesh.random(), size);
        sentAt = mesh.now();
        mesh.act(
                source,
                Agent.SEND,
                Fields.of(Agent.DESTINATION, AddressSteps.addressOf(destination).hex())
                        .with(Agent.DATA, payload)
                        .with(options));
    }

    @Then("{node} receives them from {node}")
    public void receives(Node destination, Node source) {
        Output.Event delivery = mesh.expectEvent(
                destination,
                sentAt,
                window(source),
                Agent.DELIVER,
                fields -> fields.bytes(Agent.DATA).equals(payload));
        Address sender = Agent.address(delivery.fields(), Agent.SOURCE);
        if (!sender.equals(AddressSteps.addressOf(source))) {
            throw new Unmet("a datagram from " + AddressSteps.addressOf(source), "one from " + sender, delivery);
        }
    }

    @Then("{node} gets the acknowledgement of {node}")
    public void getsAcknowledgement(Node source, Node destination) {
        Address address = AddressSteps.addressOf(destination);
        var unused = mesh.expectEvent(
                source,
                sentAt,
                mesh.now() - sentAt + window(destination),
                Agent.ACKED,
                fields -> Agent.address(fields, Agent.DESTINATION).equals(address));
    }

    /** Time for the sender's discovery, and then for the longest way through the mesh. */
    private long window(Node sender) {
        long discovery = sender.profile().has(Terms.ROUTING) ? sender.profile().timer(Terms.DISCOVERY_WAIT) : 0;
        return discovery + mesh.nodes().size() * mesh.hop(Terms.REPLY);
    }
}
