package dev.meshcert.interop.mesh;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.interop.medium.FrameRecipients;
import dev.meshcert.interop.medium.Medium;
import dev.meshcert.interop.medium.OneWayLink;
import dev.meshcert.protocol.Meshing;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.text.Durations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** One scenario's mesh, for one pair of devices. Interop step classes take it as a constructor parameter. */
public final class Mesh {
    private static final long HOST_MILLIS_BEYOND_THE_MESH = 10 * 60 * 1000;
    private static final long USUAL_SLOT = 10;

    /** Lets an answer come back over five links, each of which takes up to two slots, in half of a device's wait. */
    private static final long SLOTS_PER_WAIT = 40;

    private final Protocol protocol;
    private final CellDevices cellDevices;
    private final SplittableRandom random;
    private final MeshRecorder recorder = new MeshRecorder();
    private final long shortestWait;
    private final Medium medium;
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final long beganOnHost = WallClock.millis();
    private List<String> roles = List.of();

    public Mesh(Protocol protocol, CellDevices cellDevices, long seed) {
        this.protocol = protocol;
        this.cellDevices = cellDevices;
        this.random = new SplittableRandom(seed);
        Meshing meshing = protocol.meshing().orElseThrow();
        this.shortestWait = cellDevices.underTest().stream()
                .mapToLong(member -> meshing.shortestWait(member.profile()))
                .min()
                .orElseThrow();
        this.medium = new Medium(
                meshing.hasSharedMedium() ? FrameRecipients.SHARED : FrameRecipients.POINT_TO_POINT,
                Math.max(1, Math.min(USUAL_SLOT, shortestWait / SLOTS_PER_WAIT)),
                random.nextLong(),
                recorder);
    }

    /** Names the nodes that the two devices play. */
    public void assignRoles(String first, String second) {
        roles = List.of(first, second);
    }

    /** Makes the nodes, reset and stopped, and lays their links. */
    public void build(Topology topology) {
        if (roles.stream().distinct().filter(topology.nodes()::contains).count() != 2 || !nodes.isEmpty()) {
            throw new IllegalArgumentException("a scenario names two devices under test, then one mesh with both");
        }
        Map<String, Integer> nearest = topology.nearest(roles);
        for (String name : topology.nodes()) {
            int role = nearest.getOrDefault(name, 0);
            add(
                    name,
                    roles.contains(name)
                            ? cellDevices.underTest().get(role)
                            : cellDevices.filler().apply(role));
        }
        for (Topology.Link link : topology.links()) {
            medium.setCut(medium.lay(node(link.a()).station(), node(link.b()).station()), false);
        }
    }

    private void add(String name, MeshDevice member) {
        require(name + " (" + member.label() + ")", member, Controls.CONFIGURE);
        recorder.watch(
                name,
                member,
                protocol.watcher(member.profile()),
                output -> node(name).outputs.add(output));
        nodes.put(name, new Node(medium.add(name, member.device()), member));
    }

    public Node node(String name) {
        return Objects.requireNonNull(nodes.get(name), () -> "the mesh has no node '" + name + "'");
    }

    public List<Node> nodes() {
        return List.copyOf(nodes.values());
    }

    /** Those that are in range, whether or not the link is cut. */
    public List<Node> neighbours(Node node) {
        return node.station().wires().stream()
                .map(wire -> node(wire.to().name()))
                .toList();
    }

    /** One direction of a link. */
    public OneWayLink wire(Node from, Node to) {
        return from.station()
                .wireTo(to.station())
                .orElseThrow(() -> new IllegalArgumentException(from.name() + " has no link to " + to.name()));
    }

    public void setCut(Node a, Node b, boolean cut) {
        medium.setCut(wire(a, b), cut);
    }

    public void start(Node node, Fields configuration) {
        medium.start(node.station(), configuration);
    }

    public void powerOff(Node node) {
        require(node.toString(), node.member(), Controls.REBOOT);
        medium.powerOff(node.station());
    }

    /** Asks for an action. If the rig lacks it, the cell is not run; if the device refuses, it is inconclusive. */
    public void act(Node node, String action, Fields fields) {
        require(node.toString(), node.member(), action);
        medium.act(node.station(), new Input.Action(action, fields));
    }

    private static void require(String who, MeshDevice member, String control) {
        if (!member.profile().can(control)) {
            throw new UnsupportedException(
                    who + " " + UnsupportedException.lacking(control).reason());
        }
    }

    /** Seeded by the run's seed and the scenario. */
    public RandomGenerator random() {
        return random;
    }

    /** Milliseconds since the scenario began. */
    public long now() {
        return medium.now();
    }

    /** Milliseconds by which a time may be off: 0 on virtual time. */
    public long tolerance() {
        return cellDevices.underTest().stream()
                .mapToLong(member -> member.profile().tolerance())
                .max()
                .orElse(0);
    }

    /** The longest that any node declares for a timer. */
    public long longest(String timer) {
        return nodes.values().stream()
                .mapToLong(node -> node.profile().timer(timer))
                .max()
                .orElse(0);
    }

    /** The longest that a frame takes over one link and through the node at its end, given the timer for that. */
    public long hop(String reactionTimer) {
        long delay = nodes.values().stream()
                .flatMap(node -> node.station().wires().stream())
                .mapToLong(OneWayLink::delay)
                .max()
                .orElse(0);
        return delay + longest(reactionTimer) + tolerance();
    }

    public void waitFor(long millis) {
        var unused = waitUntil(now() + millis, () -> false);
    }

    /** Lets the mesh run until a condition holds or a time has come, and tells whether it holds. */
    public boolean waitUntil(long deadline, BooleanSupplier condition) {
        return medium.runUntil(deadline, () -> {
            if (WallClock.millis() - beganOnHost > HOST_MILLIS_BEYOND_THE_MESH + (isRealTime() ? now() : 0)) {
                throw Undecided.inconclusive(
                        "stepping the devices took over " + Durations.format(HOST_MILLIS_BEYOND_THE_MESH));
            }
            return condition.getAsBoolean();
        });
    }

    /** Waits for a node's first output, in a window that opens at a time, that the matcher takes. */
    public <T> Optional<T> await(Node node, long since, long window, Function<Output, Optional<T>> matcher) {
        List<T> matches = new ArrayList<>();
        int[] next = {0};
        var unused = waitUntil(since + window, () -> {
            while (matches.isEmpty() && next[0] < node.outputs.size()) {
                Output output = node.outputs.get(next[0]++);
                if (output.time() >= since) {
                    matcher.apply(output).ifPresent(matches::add);
                }
            }
            return !matches.isEmpty();
        });
        return matches.stream().findFirst();
    }

    public Optional<Output.Event> awaitEvent(Node node, long since, long window, Predicate<Output.Event> wanted) {
        return await(
                node,
                since,
                window,
                output -> output instanceof Output.Event event && wanted.test(event)
                        ? Optional.of(event)
                        : Optional.empty());
    }

    /** Like {@link #awaitEvent}, for an event with a name and some fields, without which the step is unmet. */
    public Output.Event expectEvent(Node node, long since, long window, String name, Predicate<Fields> wanted) {
        return awaitEvent(node, since, window, event -> event.name().equals(name) && wanted.test(event.fields()))
                .orElseThrow(() -> {
                    String expected = "the event '" + name + "' from " + node + " within " + Durations.format(window);
                    return node.events(name).stream()
                            .filter(event -> event.time() >= since)
                            .findFirst()
                            .map(other -> new Unmet(expected, "one with other content", other))
                            .orElseGet(() -> new Unmet(expected, "none"));
                });
    }

    /** The nodes that the two devices play, once the scenario has named them. */
    public List<String> roles() {
        return roles;
    }

    public boolean isRealTime() {
        return cellDevices.underTest().stream()
                .anyMatch(member -> !member.device().greeting().steppedClock());
    }

    /** The most milliseconds by which the host fell behind a real clock. */
    public long worstLag() {
        return medium.worstLag();
    }

    /** The lag that cannot be the cause of a failure. */
    public long harmlessLag() {
        return Math.min(tolerance(), shortestWait / 4);
    }

    public MeshRecorder chronicle() {
        return recorder;
    }
}
