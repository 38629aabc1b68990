package dev.meshcert.device;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Firmware} in this process, on a stepped clock. */
public final class SimulatedDevice implements Device {
    private static final int MAX_TIMER_RUNS_PER_INSTANT = 10_000;

    private final Firmware firmware;
    private final Greeting greeting;
    private final Board board = new Board();
    private final Map<Integer, Input.Link> linksUp = new TreeMap<>();
    private final Map<String, String> storage = new HashMap<>();
    private List<Output> outputs = new ArrayList<>();
    private RandomGenerator entropy = new SplittableRandom(0);
    private @Nullable Stack stack;
    private long now;

    public SimulatedDevice(String protocol, String name, String version, Firmware firmware) {
        this.firmware = firmware;
        Set<String> controls = new TreeSet<>(firmware.actions());
        controls.addAll(List.of(Controls.RESET, Controls.CONFIGURE, Controls.LINK, Controls.REBOOT, Controls.BATCH));
        this.greeting = new Greeting(protocol, name, version, true, controls, firmware.claims());
    }

    @Override
    public Greeting greeting() {
        return greeting;
    }

    @Override
    public void apply(Input input) {
        if (input instanceof Input.Reset reset) {
            powerOff();
            storage.clear();
            entropy = new SplittableRandom(reset.seed());
        } else if (input instanceof Input.Reboot) {
            powerOff();
        } else if (input instanceof Input.Start start) {
            start(start.configuration());
        } else if (input instanceof Input.Link change) {
            changeLink(change);
        } else if (input instanceof Input.Receive receive) {
            run(running -> receive.frames().forEach(running::receive));
        } else if (input instanceof Input.Action action) {
            act(action);
        }
        runTimersDueNow();
    }

    private void start(Fields configuration) {
        if (stack != null) {
            throw new RefusedException("the stack is already started");
        }
        try {
            stack = firmware.boot(board, configuration);
        } catch (BadFieldException e) {
            throw new RefusedException(String.valueOf(e.getMessage()));
        }
        run(running -> {
            linksUp.values().forEach(running::link);
            running.start();
        });
    }

    private void changeLink(Input.Link change) {
        Input.Link before = change.up() ? linksUp.putIfAbsent(change.link(), change) : linksUp.remove(change.link());
        if ((before != null) != change.up()) {
            run(running -> running.link(change));
        }
    }

    private void act(Input.Action action) {
        if (!firmware.actions().contains(action.name())) {
            throw UnsupportedException.lacking(action.name());
        }
        if (stack == null) {
            throw new RefusedException("the stack is not started");
        }
        run(running -> running.act(action));
    }

    @Override
    public void advance(long until) {
        int before = outputs.size();
        while (now < until && outputs.size() == before) {
            now = Math.max(now, Math.min(until, nextDeadline()));
            runTimersDueNow();
        }
    }

    /** When the stack next wants to run, so that a simulation of many devices can skip the idle ones. */
    public long nextDeadline() {
        return stack == null ? Stack.NEVER : stack.nextDeadline();
    }

    private void runTimersDueNow() {
        for (int runs = 0; nextDeadline() <= now; runs++) {
            if (runs == MAX_TIMER_RUNS_PER_INSTANT) {
                throw crash("its watchdog fired: a timer stays due");
            }
            run(Stack::runTimers);
        }
    }

    private void run(Consumer<Stack> call) {
        if (stack == null) {
            return;
        }
        try {
            call.accept(stack);
        } catch (RefusedException e) {
            throw e;
        } catch (BadFieldException e) {
            throw new RefusedException(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            throw crash(e.toString());
        }
    }

    private DisturbedException crash(String cause) {
        powerOff();
        outputs.add(new Output.Log(now, "crash: " + cause));
        return DisturbedException.byReboot("the device rebooted unasked");
    }

    private void powerOff() {
        stack = null;
        linksUp.clear();
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public List<Output> drain() {
        if (outputs.isEmpty()) {
            return List.of();
        }
        List<Output> drained = outputs;
        outputs = new ArrayList<>();
        return drained;
    }

    @Override
    public void close() {
        powerOff();
    }

    private final class Board implements Platform {
        @Override
        public long now() {
            return now;
        }

        @Override
        public RandomGenerator random() {
            return entropy;
        }

        @Override
        public Map<String, String> storage() {
            return storage;
        }

        @Override
        public void transmit(Frame frame) {
            outputs.add(new Output.Transmission(now, frame));
        }

        @Override
        public void report(String event, Fields fields) {
            outputs.add(new Output.Event(now, event, fields));
        }
    }
}
