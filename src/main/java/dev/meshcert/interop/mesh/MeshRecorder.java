package dev.meshcert.interop.mesh;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Moment;
import dev.meshcert.bench.Undecided;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.interop.medium.FrameDelivery;
import dev.meshcert.interop.medium.MediumListener;
import dev.meshcert.interop.medium.Station;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Watcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a mesh's history, and shows each device's traffic to a watcher of its own. */
public final class MeshRecorder implements MediumListener {
    /** Frames and events in one scenario. Floods can multiply without end, so a mesh must be stopped somewhere. */
    static final int BUDGET = 20_000;

    /** A rule of the model that a node broke. */
    public record NodeBreach(String node, Breach breach) {}

    /** What went wrong with a node's device. */
    public record Trouble(String node, DeviceException cause) {}

    private record Watched(MeshDevice member, Watcher watcher, Consumer<Output> listener) {}

    private final Map<String, Watched> watched = new HashMap<>();
    private final List<MeshEvent> history = new ArrayList<>();
    private final List<NodeBreach> breaches = new ArrayList<>();
    private @Nullable Trouble trouble;

    void watch(String node, MeshDevice member, Watcher watcher, Consumer<Output> listener) {
        watched.put(node, new Watched(member, watcher, listener));
    }

    @Override
    public void applied(long time, Station station, Input input) {
        Watched node = Objects.requireNonNull(watched.get(station.name()));
        long ownTime = node.member().device().now();
        node.watcher().timePassed(ownTime, findingsOn(station, null));
        if (input instanceof Input.Receive receive) {
            receive.frames().forEach(frame -> node.watcher().received(ownTime, frame));
        } else {
            node.watcher().applied(ownTime, input);
            history.add(new MeshEvent(station.name(), new Moment.Applied(time, input), List.of()));
        }
    }

    @Override
    public void emitted(long time, Station station, Output output, List<FrameDelivery> passages) {
        Watched node = Objects.requireNonNull(watched.get(station.name()));
        if (!(output instanceof Output.Log)) {
            node.watcher().timePassed(output.time(), findingsOn(station, null));
        }
        Moment moment;
        if (output instanceof Output.Transmission own) {
            Output.Transmission sent = new Output.Transmission(time, own.frame());
            moment = new Moment.Sent(sent, node.watcher().sent(own, findingsOn(station, sent)));
            node.listener().accept(sent);
        } else if (output instanceof Output.Event own) {
            Output.Event event = new Output.Event(time, own.name(), own.fields());
            node.watcher().reported(own, findingsOn(station, event));
            moment = new Moment.Heard(event);
            node.listener().accept(event);
        } else {
            moment = new Moment.Heard(new Output.Log(time, ((Output.Log) output).text()));
        }
        history.add(new MeshEvent(station.name(), moment, passages));
        if (history.size() > BUDGET) {
            throw Undecided.inconclusive(
                    "the mesh did not settle within its budget of " + BUDGET + " frames and events");
        }
    }

    private Findings findingsOn(Station station, @Nullable Output output) {
        return new Findings() {
            @Override
            public void held(String requirement) {
                // Only a conformance run can pass a draft's requirement.
            }

            @Override
            public void broken(String requirement, String expected, String got) {
                breaches.add(new NodeBreach(station.name(), new Breach(requirement, expected, got, output)));
            }
        };
    }

    @Override
    public void troubled(Station station, DeviceException cause) {
        trouble = new Trouble(station.name(), cause);
    }

    public List<MeshEvent> history() {
        return Collections.unmodifiableList(history);
    }

    public List<NodeBreach> breaches() {
        return Collections.unmodifiableList(breaches);
    }

    public Optional<Trouble> trouble() {
        return Optional.ofNullable(trouble);
    }
}
