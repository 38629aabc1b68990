package dev.meshcert.umesh.interop;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.text.Durations;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Packets between neighbours, also while one of them changes its TID. */
public final class TrafficSteps {
    private static final int PAYLOAD_SIZE = 70;

    private record Packet(long time, Node from, Tid stid, Node to, String dtid, Bytes data) {}

    private final Mesh mesh;
    private final UmeshMesh network;
    private final List<Packet> packets = new ArrayList<>();

    public TrafficSteps(Mesh mesh, UmeshMesh network) {
        this.mesh = mesh;
        this.network = network;
    }

    @When("{node} sends a packet to {node}")
    public void sends(Node from, Node to) {
        send(from, Fields.of(Field.DTID, network.tidOf(to)), List.of(to));
    }

    @When("{node} broadcasts a packet")
    public void broadcasts(Node from) {
        send(from, Fields.NONE, mesh.neighbours(from));
    }

    private void send(Node from, Fields destination, List<Node> receivers) {
        Bytes data = Bytes.random(mesh.random(), PAYLOAD_SIZE);
        String dtid = destination.find(Field.DTID).map(tid -> "TID " + tid).orElse("all");
        receivers.forEach(to -> packets.add(new Packet(mesh.now(), from, network.tidOf(from), to, dtid, data)));
        mesh.act(
                from,
                Actions.SEND,
                destination.with(Field.L3, network.dataProtocol()).with(Field.DATA, data));
    }

    /** The sender uses the old TID once more after each change, and only then learns the new one. */
    @When("{node} keeps sending to {node} while its TID changes {int} times, and hears of each change late")
    public void keepsSending(Node sender, Node rotating, int changes) {
        long passage = mesh.wire(sender, rotating).delay() + sender.profile().timer(Terms.REACTION) + mesh.tolerance();
        long spare = rotating.profile().timer(Terms.TID_GRACE) - passage;
        if (spare <= 0) {
            throw Undecided.notApplicable("the grace of " + rotating + " is too short for a packet from " + sender);
        }
        for (int change = 1; change <= changes; change++) {
            sends(sender, rotating);
            Output.Event drawn = awaitChange(rotating, change);
            mesh.waitFor(drawn.time() + spare / 2 - mesh.now());
            sends(sender, rotating);
            awaitDelivery(packets.get(packets.size() - 1));
            network.introduce(rotating, Formats.tid(drawn.fields(), Field.TID));
        }
    }

    private Output.Event awaitChange(Node rotating, int change) {
        long window = rotating.profile().timer(Terms.TID_ROTATION) + network.hop();
        if (!mesh.waitUntil(
                mesh.now() + window, () -> rotating.events(Events.TID).size() > change)) {
            throw new Unmet(rotating + " to draw a new TID within " + Durations.format(window), "none");
        }
        return rotating.events(Events.TID).get(change);
    }

    @Then("every packet is delivered once, with its sender's TID")
    public void everyPacketIsDelivered() {
        for (Packet packet : packets) {
            String expected = packet.to() + " to deliver the packet that " + packet.from() + " sent to " + packet.dtid()
                    + " at " + Durations.format(packet.time());
            Output.Event delivery = awaitDelivery(packet).orElseThrow(() -> new Unmet(expected, "no such delivery"));
            Tid stid = Formats.tid(delivery.fields(), Field.STID);
            if (!stid.equals(packet.stid()) || delivery.fields().number(Field.L3) != network.dataProtocol()) {
                throw new Unmet(
                        expected + ", from TID " + packet.stid() + " for layer 3 number " + network.dataProtocol(),
                        "TID " + stid + " and number " + delivery.fields().number(Field.L3),
                        delivery);
            }
        }
        mesh.waitFor(network.hop());
        for (Packet packet : packets) {
            List<Output.Event> deliveries = packet.to().events(Events.DELIVER).stream()
                    .filter(event -> delivers(event, packet))
                    .toList();
            if (deliveries.size() > 1) {
                throw new Unmet(
                        packet.to() + " to deliver a packet once", deliveries.size() + " times", deliveries.get(1));
            }
        }
    }

    private Optional<Output.Event> awaitDelivery(Packet packet) {
        return mesh.awaitEvent(packet.to(), packet.time(), 2 * network.hop(), event -> delivers(event, packet));
    }

    private static boolean delivers(Output.Event event, Packet packet) {
        return event.name().equals(Events.DELIVER)
                && event.fields().bytes(Field.DATA).equals(packet.data());
    }
}
