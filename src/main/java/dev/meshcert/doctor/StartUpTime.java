package dev.meshcert.doctor;

import dev.meshcert.bench.Moment;
import dev.meshcert.device.Device;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Measures how long a device takes from its start until it reacts. */
final class StartUpTime {
    private static final long SHORTEST_PAUSE = 100;

    /** What the device did first, and how many milliseconds after its start. */
    record Reaction(String kind, long millis) {}

    private StartUpTime() {}

    /**
     * Starts the device as a scenario did, and repeats the scenario's first frame until the device reacts.
     *
     * @param unasked what the device does although it does not listen, by {@link #kinds}
     * @return nothing if it does not react within the limit
     */
    static Optional<Reaction> measure(Device device, List<Moment> scenario, Set<String> unasked, long limit) {
        List<Input> opening = scenario.stream()
                .takeWhile(moment -> !(moment instanceof Moment.Injected))
                .flatMap(moment ->
                        moment instanceof Moment.Applied applied ? Stream.of(applied.input()) : Stream.empty())
                .toList();
        if (opening.stream().noneMatch(Input.Start.class::isInstance)) {
            return Optional.empty();
        }
        Optional<Frame> stimulus = scenario.stream()
                .flatMap(moment ->
                        moment instanceof Moment.Injected injected ? Stream.of(injected.frame()) : Stream.empty())
                .findFirst();
        device.apply(new Input.Reset(1));
        device.drain();
        opening.forEach(device::apply);
        long began = device.now();
        long nextTry = began;
        while (device.now() - began <= limit) {
            if (device.now() >= nextTry) {
                stimulus.ifPresent(frame -> device.apply(new Input.Receive(frame)));
                nextTry = device.now() + Math.max(SHORTEST_PAUSE, (device.now() - began) / 50);
            }
            device.advance(nextTry);
            for (Output output : device.drain()) {
                if (isReaction(output, stimulus, unasked)) {
                    return kind(output).map(kind -> new Reaction(kind, Math.max(0, output.time() - began)));
                }
            }
        }
        return Optional.empty();
    }

    /** The device, with each start lasting this long. What it reports meanwhile counts as reported at the end. */
    static Device awaited(Device device, long millis) {
        return new ForwardingDevice(device) {
            private long upAt;

            @Override
            public void apply(Input input) {
                super.apply(input);
                if (input instanceof Input.Start) {
                    long due = now() + millis;
                    while (now() < due) {
                        advance(due);
                    }
                    upAt = now();
                }
            }

            @Override
            public List<Output> drain() {
                return super.drain().stream()
                        .map(output -> output instanceof Output.Event event && event.time() < upAt
                                ? new Output.Event(upAt, event.name(), event.fields())
                                : output)
                        .toList();
            }
        };
    }

    /** The kinds of output in a history: frames, and each event by its name. */
    static Set<String> kinds(List<Moment> history) {
        return history.stream()
                .flatMap(moment -> moment instanceof Moment.Sent sent
                        ? kind(sent.output()).stream()
                        : moment instanceof Moment.Heard heard ? kind(heard.output()).stream() : Stream.<String>empty())
                .collect(Collectors.toSet());
    }

    private static Optional<String> kind(Output output) {
        return output instanceof Output.Log
                ? Optional.empty()
                : Optional.of(output instanceof Output.Event event ? event.name() : "tx");
    }

    // A stack may announce itself before it listens.
    private static boolean isReaction(Output output, Optional<Frame> stimulus, Set<String> unasked) {
        Envelope asked = stimulus.map(Frame::envelope).orElse(null);
        if (asked == null) {
            return kind(output).filter(kind -> !unasked.contains(kind)).isPresent();
        }
        return output instanceof Output.Transmission sent
                && sent.frame().envelope() != null
                && sent.frame().envelope().destination().equals(asked.source());
    }
}
