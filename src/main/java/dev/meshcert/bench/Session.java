package dev.meshcert.bench;

import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * One scenario's hold on a device. Step classes take it as a constructor parameter, and find the device freshly
 * reset and stopped. All that passes through is recorded and shown to the protocol's {@link Watcher}.
 *
 * <p>Each stimulus returns the {@link Mark} from which its effects are to be looked for.
 */
public final class Session {
    private static final int UNPROMPTED_OUTPUT_LIMIT = 50_000;
    private static final int OUTPUTS_PER_INPUT = 16;

    /** A long wait has room for beacons at this pace, up to a bound that keeps the history in memory. */
    private static final int MILLIS_PER_BEACON = 250;

    private static final int MOST_BEACONS = 250_000;

    private final Device device;
    private final Profile profile;
    private final Watcher watcher;

    private final long began;
    private final List<Output> outputs = new ArrayList<>();
    private final List<Moment> history = new ArrayList<>();
    private final Observations observations = new Observations();
    private final List<Consumer<Output>> responders = new ArrayList<>();
    private final List<Runnable> closingChecks = new ArrayList<>();
    private final List<Runnable> tidyUps = new ArrayList<>();
    private Function<Frame, String> addressee = frame -> "link " + frame.link();
    private RandomGenerator random;
    private long outputLimit = UNPROMPTED_OUTPUT_LIMIT;
    private long lastAllowance;
    private int answered;
    private boolean answering;

    public Session(Device device, Profile profile, Watcher watcher, long seed) {
        this.device = device;
        this.profile = profile;
        this.watcher = watcher;
        this.random = new SplittableRandom(seed);
        this.began = device.now();
    }

    public Profile profile() {
        return profile;
    }

    /** Seeded by the run's seed and the scenario, so that a scenario repeats when run alone. */
    public RandomGenerator random() {
        return random;
    }

    /** Starts the random choices over, as a new session with this seed would make them. */
    public void reseed(long seed) {
        random = new SplittableRandom(seed);
    }

    /** The protocol's model, which has seen all that has passed. */
    public Watcher watcher() {
        return watcher;
    }

    /** Where a step or a probe reports what it has seen for itself. */
    public Findings findings() {
        return observations.about(null);
    }

    public Observations observations() {
        return observations;
    }

    public long now() {
        return device.now();
    }

    /** Milliseconds by which a time may be off: 0 on a stepped clock. */
    public long tolerance() {
        return profile.tolerance();
    }

    public Mark mark() {
        return new Mark(outputs.size(), now());
    }

    /** Wipes the device and leaves it stopped, with every link down. */
    public Mark factoryReset() {
        return apply(new Input.Reset(random.nextInt() >>> 1));
    }

    /** Power-cycles the device and leaves it stopped, with every link down. Start it with the same configuration. */
    public Mark reboot() {
        return apply(new Input.Reboot());
    }

    public Mark start(Fields configuration) {
        return apply(new Input.Start(configuration));
    }

    public Mark link(int link, boolean up, Fields options) {
        return apply(new Input.Link(link, up, options));
    }

    /** Asks for an action. If the rig lacks it, the scenario is not run; if the device refuses, it is inconclusive. */
    public Mark act(String name, Fields fields) {
        profile.require(name);
        try {
            return apply(new Input.Action(name, fields));
        } catch (RefusedException e) {
            throw new RefusedException("'" + name + "': " + e.reason());
        }
    }

    /** Gives the device a frame from the named peer. */
    public Mark inject(String peer, Frame frame) {
        return apply(new Input.Receive(frame), List.of(peer));
    }

    /** Gives the device several frames in one step, each from the peer at the same index. */
    public Mark injectTogether(List<String> peers, List<Frame> frames) {
        return apply(new Input.Receive(frames), peers);
    }

    /** Applies any input. Frames appear in the trace under the name that {@link #nameAddressees} gives their link. */
    public Mark apply(Input input) {
        return apply(
                input,
                input instanceof Input.Receive receive
                        ? receive.frames().stream().map(addressee).toList()
                        : List.of());
    }

    private Mark apply(Input input, List<String> peers) {
        // A device and a responder that answer each other for ever within one instant must meet the limit.
        if (!answering || now() > lastAllowance) {
            outputLimit += OUTPUTS_PER_INPUT;
            lastAllowance = now();
        }
        Mark mark;
        boolean declined = false;
        try {
            device.apply(input);
        } catch (RefusedException | UnsupportedException e) {
            declined = true;
            throw e;
        } finally {
            // On a real clock, the reply also brings what the device did before it took the input.
            List<Output> drained = device.drain();
            boolean restart = input instanceof Input.Reset || input instanceof Input.Reboot;
            int earlier = 0;
            while (earlier < drained.size() && (restart || drained.get(earlier).time() < now())) {
                record(drained.get(earlier++));
            }
            mark = mark();
            record(input, peers);
            if (declined) {
                watcher.declined(now(), input);
            }
            drained.subList(earlier, drained.size()).forEach(this::record);
        }
        respond();
        return mark;
    }

    /** The frames and events since a mark, oldest first. */
    public List<Output> since(Mark mark) {
        return List.copyOf(outputs.subList(mark.index(), outputs.size()));
    }

    /** Every frame and event so far, as a live view. {@link Mark#index()} counts in it. */
    public List<Output> outputs() {
        return Collections.unmodifiableList(outputs);
    }

    /**
     * Waits for the first output since a mark that the matcher takes, until the window after the mark, plus the
     * tolerance, has passed. What is already there counts, if it came in time.
     */
    public <T> Optional<T> await(Mark mark, long window, Function<Output, Optional<T>> matcher) {
        long deadline = mark.time() + window + tolerance();
        int next = mark.index();
        while (true) {
            while (next < outputs.size()) {
                Output output = outputs.get(next++);
                Optional<T> match = output.time() <= deadline ? matcher.apply(output) : Optional.empty();
                if (match.isPresent()) {
                    return match;
                }
            }
            if (now() >= deadline) {
                return Optional.empty();
            }
            advance(deadline);
        }
    }

    public void waitFor(long millis) {
        waitUntil(now() + millis);
    }

    public void waitUntil(long time) {
        while (now() < time) {
            advance(time);
        }
    }

    /** Lets a peer react to every later output as it comes, whatever the steps are waiting for. It may inject. */
    public void respondWith(Consumer<Output> responder) {
        responders.add(responder);
    }

    /**
     * Runs a check again once every step has passed, such as that a forbidden answer did not come late. An
     * {@link Unmet} from it counts under the keyword of the step that asked for it.
     */
    public void checkAtEnd(Runnable check) {
        closingChecks.add(check);
    }

    /** Undoes what the scenario did to a device that cannot be reset. It runs last, whatever the verdict. */
    public void tidyUpAtEnd(Runnable task) {
        tidyUps.add(task);
    }

    public List<Runnable> tidyUps() {
        return Collections.unmodifiableList(tidyUps);
    }

    /** Tells the trace which peer a frame from the device is for. */
    public void nameAddressees(Function<Frame, String> naming) {
        addressee = naming;
    }

    public String addresseeOf(Frame frame) {
        return addressee.apply(frame);
    }

    public List<Runnable> closingChecks() {
        return Collections.unmodifiableList(closingChecks);
    }

    public List<Moment> history() {
        return Collections.unmodifiableList(history);
    }

    /** The first breach of each rule of the model. */
    public List<Breach> breaches() {
        return observations.breaches();
    }

    /** The capabilities that the watcher saw in use, declared or not. */
    public Set<String> usedCapabilities() {
        return observations.capabilities();
    }

    private void advance(long until) {
        try {
            device.advance(until);
        } finally {
            device.drain().forEach(this::record);
        }
        watcher.timePassed(now(), findings());
        respond();
    }

    private void respond() {
        long limit = outputLimit + Math.min(MOST_BEACONS, (now() - began) / MILLIS_PER_BEACON);
        if (outputs.size() > limit) {
            throw new DeviceLostException(
                    "the device floods the rig: over " + limit + " frames and events in one scenario");
        }
        if (answering) {
            return;
        }
        answering = true;
        try {
            while (answered < outputs.size()) {
                Output output = outputs.get(answered++);
                // A responder may add another, which hears only later outputs.
                for (int i = 0, known = responders.size(); i < known; i++) {
                    responders.get(i).accept(output);
                }
            }
        } finally {
            answering = false;
        }
    }

    private void record(Input input, List<String> peers) {
        watcher.timePassed(now(), findings());
        if (input instanceof Input.Receive receive) {
            for (int i = 0; i < peers.size(); i++) {
                Frame frame = receive.frames().get(i);
                history.add(new Moment.Injected(now(), peers.get(i), frame, watcher.received(now(), frame)));
            }
        } else {
            watcher.applied(now(), input);
            history.add(new Moment.Applied(now(), input));
        }
    }

    private void record(Output output) {
        if (!(output instanceof Output.Log)) {
            watcher.timePassed(output.time(), findings());
        }
        if (output instanceof Output.Transmission transmission) {
            outputs.add(output);
            history.add(new Moment.Sent(transmission, watcher.sent(transmission, observations.about(output))));
            return;
        }
        if (output instanceof Output.Event event) {
            outputs.add(output);
            watcher.reported(event, observations.about(output));
        }
        history.add(new Moment.Heard(output));
    }
}
