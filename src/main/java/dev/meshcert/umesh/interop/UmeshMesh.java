package dev.meshcert.umesh.interop;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.Given;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** One uMesh network. The rig stands in for key exchange, which the specification leaves undefined. */
public final class UmeshMesh {
    /** The modes whose bytes the specification comes closest to defining go first. */
    private static final List<Mode> PREFERRED_MODES = List.of(
            Mode.CRC16, Mode.PLAIN, Mode.CHACHA_TAG4, Mode.CHACHA_TAG2, Mode.AES_TAG4, Mode.AES_TAG2, Mode.CRC32);

    private final Mesh mesh;
    private final Map<Node, Fields> rotations = new HashMap<>();
    private final Map<Node, Tid> known = new HashMap<>();
    private Mode mode = Mode.PLAIN;

    public UmeshMesh(Mesh mesh) {
        this.mesh = mesh;
    }

    @Given("{node} is set to change its TID")
    public void rotates(Node node) {
        long rotation = node.profile().timer(Terms.TID_ROTATION);
        if (rotation == 0) {
            throw Undecided.notApplicable(node + " declares that it never changes its TID");
        }
        rotations.put(
                node,
                Fields.of(Field.ROTATION, rotation)
                        .with(Field.GRACE, node.profile().timer(Terms.TID_GRACE)));
    }

    @Given("every node has started as a router")
    public void everyRouterStarts() {
        mesh.nodes().forEach(node -> node.requireCapability(Terms.UORP));
        everyNodeStarts();
    }

    @Given("every node has started")
    public void everyNodeStarts() {
        start(commonMode());
    }

    @Given("every node has started in mode {int}")
    public void everyNodeStartsIn(int number) {
        Mode chosen = Mode.of(number).orElseThrow();
        mesh.nodes().forEach(node -> node.requireCapability(Terms.capability(chosen)));
        start(chosen);
    }

    private void start(Mode chosen) {
        mode = chosen;
        for (Node node : mesh.nodes()) {
            Fields configuration = Fields.of(Field.MODE, mode)
                    .with(Field.PLAIN, true)
                    .with(Field.CRC, true)
                    .with(Field.ROTATION, 0)
                    .with(Field.GRACE, 0)
                    .with(rotations.getOrDefault(node, Fields.NONE));
            mesh.start(
                    node,
                    node.profile().has(Terms.UORP)
                            ? configuration.with(Field.ADDRESS, addressOf(node))
                            : configuration);
        }
        for (Node node : mesh.nodes()) {
            Output.Event drawn = mesh.expectEvent(node, 0, mesh.now() + hop(), Events.TID, fields -> true);
            remember(node, Formats.tid(drawn.fields(), Field.TID));
        }
        mesh.nodes().forEach(this::shareOutgoingKeys);
    }

    private Mode commonMode() {
        return PREFERRED_MODES.stream()
                .filter(candidate ->
                        mesh.nodes().stream().allMatch(node -> node.profile().has(Terms.capability(candidate))))
                .findFirst()
                .orElseThrow(() -> Undecided.notApplicable("the two devices declare no mode in common"));
    }

    private void remember(Node node, Tid tid) {
        nodeWith(tid).filter(other -> !other.equals(node)).ifPresent(other -> {
            throw Undecided.inconclusive(node + " and " + other + " drew the same TID, " + tid);
        });
        known.put(node, tid);
    }

    /** Tells a node's neighbours of its new TID, as a new key exchange would. */
    void introduce(Node node, Tid tid) {
        remember(node, tid);
        shareOutgoingKeys(node);
        mesh.neighbours(node).forEach(neighbour -> shareUnicastKey(neighbour, node));
    }

    private void shareOutgoingKeys(Node node) {
        Key broadcast = Key.random(mesh.random());
        install(node, new KeySlot(KeySlot.Use.BROADCAST_TO, null), broadcast);
        for (Node neighbour : mesh.neighbours(node)) {
            install(neighbour, new KeySlot(KeySlot.Use.BROADCAST_FROM, tidOf(node)), broadcast);
            shareUnicastKey(node, neighbour);
        }
    }

    private void shareUnicastKey(Node from, Node to) {
        Key key = Key.random(mesh.random());
        install(from, new KeySlot(KeySlot.Use.TO, tidOf(to)), key);
        install(to, new KeySlot(KeySlot.Use.FROM, tidOf(from)), key);
    }

    private void install(Node node, KeySlot slot, Key key) {
        if (mode.keyed()) {
            mesh.act(node, Actions.INSTALL_KEY, Formats.installation(slot, key));
        }
    }

    /** The TID under which its neighbours know a node. */
    Tid tidOf(Node node) {
        return Objects.requireNonNull(known.get(node), "the nodes have not started");
    }

    Optional<Node> nodeWith(Tid tid) {
        return mesh.nodes().stream().filter(node -> tid.equals(known.get(node))).findFirst();
    }

    Bytes addressOf(Node node) {
        return Bytes.of(0xad, mesh.nodes().indexOf(node));
    }

    /** A layer-3 number that no node uses for itself. */
    int dataProtocol() {
        List<Long> taken = mesh.nodes().stream()
                .flatMap(node -> Stream.of(Terms.L3_KEY_EXCHANGE, Terms.L3_UORP).map(node.profile()::number))
                .toList();
        return Stream.iterate(2, number -> number + 1)
                .filter(number -> !taken.contains((long) number))
                .findFirst()
                .orElseThrow();
    }

    long hop() {
        return mesh.hop(Terms.REACTION);
    }
}
