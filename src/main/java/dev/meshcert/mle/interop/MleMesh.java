package dev.meshcert.mle.interop;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One MLE network: its key, its nodes' addresses, and what they say to each other. */
public final class MleMesh {
    private final Mesh mesh;
    private final Bytes secret;
    private final AesCcmKey key;
    private final Map<Node, Ipv6Address> addresses = new HashMap<>();

    public MleMesh(Mesh mesh) {
        this.mesh = mesh;
        this.secret = Bytes.random(mesh.random(), AesCcmKey.LENGTH);
        this.key = new AesCcmKey(secret);
    }

    @Given("every node has started with the network's key")
    public void everyNodeStarts() {
        for (Node node : mesh.nodes()) {
            Ipv6Address drawn = Ipv6Address.linkLocal(mesh.random().nextLong());
            Ipv6Address address = node.profile()
                    .claims()
                    .values()
                    .find(Names.ADDRESS)
                    .map(Ipv6Address::parse)
                    .orElse(drawn);
            if (addresses.containsValue(address)) {
                throw Undecided.notApplicable("both devices have the fixed address " + address);
            }
            addresses.put(node, address);
            node.station().listenOn(address);
            start(node);
        }
        mesh.waitFor(mesh.longest(Names.STARTUP) + mesh.tolerance());
    }

    @When("{node} starts again")
    public void startsAgain(Node node) {
        start(node);
        mesh.waitFor(node.profile().timer(Names.STARTUP) + mesh.tolerance());
    }

    private void start(Node node) {
        mesh.start(
                node,
                Fields.of(Names.KEY, secret).with(Names.ADDRESS, addressOf(node).bytes()));
    }

    Ipv6Address addressOf(Node node) {
        return Objects.requireNonNull(addresses.get(node), "the nodes have not started");
    }

    long hop() {
        return mesh.hop(Names.RESPONSE);
    }

    Optional<Datagram> read(Output output) {
        return output instanceof Output.Transmission sent ? Datagram.open(sent.frame(), key) : Optional.empty();
    }

    /** What an output's Link Quality TLV says of a node, under its long address or one that it has announced. */
    Optional<LinkQuality.Entry> reportOn(Node node, Output output) {
        return read(output)
                .flatMap(datagram -> LinkQuality.in(datagram.message()))
                .flatMap(quality -> quality.entryFor(
                        quality.addressSize() == LinkQuality.EUI64_SIZE
                                ? List.of(LinkQuality.addressOf(addressOf(node).eui64()))
                                : announcedAddresses(node)));
    }

    private List<Bytes> announcedAddresses(Node node) {
        return node.transmissions().stream()
                .flatMap(sent -> read(sent).stream())
                .flatMap(datagram -> datagram.message().all(Tlv.SOURCE_ADDRESS).stream())
                .map(Tlv::value)
                .toList();
    }
}
