package dev.meshcert.mle.interop;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;

/** A change of channel, announced by one node and made by the others. */
public final class ChannelSteps {
    private final Mesh mesh;
    private final MleMesh network;
    private long announcedAt;
    private long delay;

    public ChannelSteps(Mesh mesh, MleMesh network) {
        this.mesh = mesh;
        this.network = network;
    }

    @When("{node} announces channel {int} with a delay of {int} ms")
    public void announces(Node announcer, int channel, int millis) {
        announcer.requireCapability(Names.SENDS_UPDATES);
        for (Node node : mesh.nodes()) {
            if (!node.equals(announcer)) {
                node.requireCapability(Names.UPDATES);
            }
            if (!node.profile().value(Names.PARAMETERS).contains(Integer.toString(NetworkParameter.CHANNEL))) {
                throw Undecided.notApplicable(node + " does not declare the channel among its parameters");
            }
        }
        announcedAt = mesh.now();
        delay = millis;
        mesh.act(
                announcer,
                Names.SET_PARAMETER,
                Fields.of(Names.ID, NetworkParameter.CHANNEL)
                        .with(Names.DELAY, millis)
                        .with(Names.VALUE, valueOf(channel)));
    }

    @Then("every node but {node} moves to channel {int} when the delay is over")
    public void everyNodeMoves(Node announcer, int channel) {
        long window = delay + mesh.nodes().size() * network.hop();
        for (Node node : mesh.nodes()) {
            if (!node.equals(announcer)) {
                Output.Event moved = mesh.expectEvent(
                        node,
                        announcedAt,
                        window,
                        Names.PARAMETER,
                        fields -> fields.number(Names.ID) == NetworkParameter.CHANNEL
                                && fields.bytes(Names.VALUE).equals(valueOf(channel)));
                if (moved.time() < announcedAt + delay - mesh.tolerance()) {
                    throw new Unmet(
                            node + " to stay on its channel for " + Durations.format(delay),
                            "a move after " + Durations.format(moved.time() - announcedAt),
                            moved);
                }
            }
        }
    }

    private static Bytes valueOf(int channel) {
        return Bytes.of(channel >> 8, channel);
    }
}
