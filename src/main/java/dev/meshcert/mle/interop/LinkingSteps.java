package dev.meshcert.mle.interop;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.Optional;

/** Links between two nodes, as their frames show them. */
public final class LinkingSteps {
    /** An Advertisement may cross the handshake, and another must then put the states right. */
    private static final int ROUNDS_TO_AGREE = 3;

    private final Mesh mesh;
    private final MleMesh network;
    private long askedAt;

    public LinkingSteps(Mesh mesh, MleMesh network) {
        this.mesh = mesh;
        this.network = network;
    }

    @When("{node} asks {node} for a link")
    public void asks(Node asker, Node neighbour) {
        requireRoom(asker);
        requireRoom(neighbour);
        if (!asker.profile().can(Names.LINK_REQUEST)) {
            asker.requireCapability(Names.SENDS_LINK_REQUESTS);
        }
        askedAt = mesh.now();
        mesh.act(
                asker,
                Names.LINK_REQUEST,
                Fields.of(Names.DESTINATION, network.addressOf(neighbour).bytes()));
    }

    private static void requireRoom(Node node) {
        if (node.profile().claims().values().number(Names.MAX_LINKS, 1) == 0) {
            throw Undecided.notApplicable(node + " declares that it accepts no links");
        }
    }

    @Then("{node} accepts the request of {node}")
    public void accepts(Node neighbour, Node asker) {
        long window = 3 * network.hop() + Network.MAX_RESPONSE_DELAY;
        if (awaitAccept(neighbour, asker, window).isEmpty()) {
            String expected = neighbour + " to accept the request of " + asker + " with its Challenge, within "
                    + Durations.format(window);
            throw sentTo(neighbour, asker).stream()
                    .findFirst()
                    .map(sent -> new Unmet(
                            expected, network.read(sent).orElseThrow().message().title(), sent))
                    .orElseGet(() -> new Unmet(expected, "no answer"));
        }
        mesh.waitFor(network.hop());
    }

    @Then("{node} gets a link to {node} in return, asking for it if it has not yet")
    public void linksBack(Node node, Node other) {
        if (challenges(node, other).isEmpty()) {
            asks(node, other);
        }
        accepts(other, node);
    }

    @Given("{node} and {node} have linked both ways")
    public void haveLinked(Node asker, Node neighbour) {
        asks(asker, neighbour);
        accepts(neighbour, asker);
        linksBack(neighbour, asker);
    }

    @Then("{node} and {node}, if they advertise, list each other as linked both ways")
    public void advertiseTheLink(Node a, Node b) {
        List<Node> advertisers = List.of(a, b).stream()
                .filter(node -> node.profile().has(Names.ADVERTISEMENTS))
                .toList();
        long round = advertisers.stream()
                .mapToLong(node -> node.profile().timer(Names.ADVERTISEMENT))
                .max()
                .orElse(0);
        if (dropsSilentLinksWithin(a, round) || dropsSilentLinksWithin(b, round)) {
            return;
        }
        long since = mesh.now();
        long window = ROUNDS_TO_AGREE * (round + network.hop());
        for (Node node : advertisers) {
            Node other = node.equals(a) ? b : a;
            if (mesh.await(
                            node,
                            since,
                            window,
                            output -> network.reportOn(other, output)
                                    .filter(entry -> entry.incoming() && entry.outgoing()))
                    .isEmpty()) {
                throw new Unmet(
                        node + " to advertise " + other + " with the I and O flags set",
                        "no such Advertisement within " + Durations.format(window));
            }
        }
    }

    /** Such a link may lawfully lapse before any Advertisement can list it. */
    private static boolean dropsSilentLinksWithin(Node node, long millis) {
        return node.profile().has(Names.LINK_TIMEOUT) && node.profile().timer(Names.LINK_TIMEOUT) <= millis;
    }

    private Optional<Datagram> awaitAccept(Node neighbour, Node asker, long window) {
        return mesh.await(
                neighbour,
                askedAt,
                window,
                output -> network.read(output)
                        .filter(datagram ->
                                isFor(asker, datagram) && datagram.message().accepts())
                        .filter(datagram -> datagram.message()
                                .find(Tlv.RESPONSE)
                                .filter(challenges(asker, neighbour)::contains)
                                .isPresent()));
    }

    /** Those in the requests, of either kind, that one node has made of the other since the last step asked. */
    private List<Bytes> challenges(Node from, Node to) {
        return sentTo(from, to).stream()
                .map(sent -> network.read(sent).orElseThrow().message())
                .filter(message -> message.is(Command.LINK_REQUEST) || message.is(Command.LINK_ACCEPT_AND_REQUEST))
                .flatMap(message -> message.find(Tlv.CHALLENGE).stream())
                .toList();
    }

    private List<Output.Transmission> sentTo(Node from, Node to) {
        return from.transmissions().stream()
                .filter(sent -> sent.time() >= askedAt)
                .filter(sent -> network.read(sent)
                        .filter(datagram -> isFor(to, datagram))
                        .isPresent())
                .toList();
    }

    private boolean isFor(Node node, Datagram datagram) {
        return datagram.destination().equals(network.addressOf(node));
    }
}
