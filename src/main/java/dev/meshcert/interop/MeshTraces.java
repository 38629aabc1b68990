package dev.meshcert.interop;

import dev.meshcert.bench.Moment;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.interop.medium.FrameDelivery;
import dev.meshcert.interop.mesh.MeshEvent;
import dev.meshcert.protocol.Description;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.trace.TraceBuilder;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a mesh's history into a trace, with an entry for each node that a frame was meant to reach. */
final class MeshTraces implements TraceBuilder.Parties {
    static final String NOBODY = "nobody";

    private final List<Moment> moments = new ArrayList<>();
    private final IdentityHashMap<Moment, String> actors = new IdentityHashMap<>();
    private final IdentityHashMap<Moment, String> receivers = new IdentityHashMap<>();

    private MeshTraces() {}

    static List<TraceEntry> of(List<MeshEvent> history, @Nullable Output offending) {
        MeshTraces traces = new MeshTraces();
        history.stream().filter(entry -> !isInitialLink(entry)).forEach(traces::add);
        return TraceBuilder.of(traces.moments, traces, offending);
    }

    /** The steps show the topology better. */
    private static boolean isInitialLink(MeshEvent entry) {
        return entry.moment() instanceof Moment.Applied applied
                && applied.input() instanceof Input.Link
                && applied.time() == 0;
    }

    private void add(MeshEvent entry) {
        if (entry.passages().isEmpty()) {
            add(entry.moment(), entry.node(), NOBODY);
        }
        for (FrameDelivery passage : entry.passages()) {
            Moment.Sent sent = (Moment.Sent) entry.moment();
            Moment copy = new Moment.Sent(
                    sent.output(),
                    passage.lost() ? () -> lost(sent.description().get()) : sent.description());
            add(copy, entry.node(), passage.wire().to().name());
        }
    }

    private void add(Moment moment, String actor, String receiver) {
        moments.add(moment);
        actors.put(moment, actor);
        receivers.put(moment, receiver);
    }

    private static Description lost(Description description) {
        return new Description(description.name() + " (lost)", description.headline(), description.details());
    }

    @Override
    public String actor(Moment moment) {
        return Objects.requireNonNull(actors.get(moment));
    }

    @Override
    public String receiver(Moment.Sent sent) {
        return Objects.requireNonNull(receivers.get(sent));
    }
}
