package dev.meshcert.connection;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.WallClock;
import dev.meshcert.text.Durations;
import java.util.ArrayList;
import java.util.List;

/**
 * Times one scenario's use of a device: when it last did its part, and how far the suite fell behind a real clock. It
 * also bounds a scenario that a live but crawling device would drag out.
 */
public final class TimedDevice extends ForwardingDevice {
    private static final long SLACK_MILLIS = 10 * 60 * 1000;

    /** Where the host times the device's frames, it waits this long at a time, so that any stall overruns a wait. */
    private static final long SLICE_MILLIS = 50;

    /** A lag of this many tolerances nears a protocol's timers, and is more than a slow line explains. */
    private static final int LONG_LAG = 10;

    private final boolean timedByHost;
    private final List<Output> held = new ArrayList<>();
    private final long beganOnHost = WallClock.millis();
    private final long beganOnDevice;
    private long lastAnswer = beganOnHost;
    private long lag;
    private long overrun;
    private long requests;

    /** The lines of the log are put before whatever the device says next. */
    TimedDevice(Device device, List<String> earlierLog) {
        super(device);
        this.beganOnDevice = device.now();
        this.timedByHost = !greeting().steppedClock() && !greeting().controls().contains(Controls.CONFIGURE);
        earlierLog.forEach(line -> held.add(new Output.Log(beganOnDevice, line)));
    }

    /** Inputs and grants of time. */
    public long requests() {
        return requests;
    }

    /** On the device's clock. */
    public long millis() {
        return now() - beganOnDevice;
    }

    public long millisSinceLastAnswer() {
        return WallClock.millis() - lastAnswer;
    }

    /** The most by which a stimulus came late, a wait overran or an output went unseen, on the device's clock. */
    public long lag() {
        return Math.max(lag, overrun);
    }

    /** Whether a frame's time is that at which the host read it, as on a bare rig. */
    public boolean isTimedByHost() {
        return timedByHost;
    }

    /** Whether the host stood still for so long that a check may have passed for that reason alone. */
    public boolean hasStalled(long tolerance) {
        return timedByHost ? overrun > tolerance || lag > LONG_LAG * tolerance : overrun > LONG_LAG * tolerance;
    }

    @Override
    public void apply(Input input) {
        long before = now();
        requests++;
        super.apply(input);
        if (input instanceof Input.Receive || input instanceof Input.Action || input instanceof Input.Link) {
            lag = Math.max(lag, now() - before);
        }
        answered();
    }

    @Override
    public void advance(long until) {
        requests++;
        if (timedByHost) {
            int before = held.size();
            do {
                waitUntil(Math.min(until, now() + SLICE_MILLIS));
                held.addAll(super.drain());
            } while (held.size() == before && now() < until);
        } else {
            waitUntil(until);
        }
        answered();
    }

    private void waitUntil(long until) {
        long due = Math.max(until, now());
        super.advance(until);
        overrun = Math.max(overrun, now() - due);
    }

    private void answered() {
        long now = WallClock.millis();
        long allowed = SLACK_MILLIS + (greeting().steppedClock() ? 0 : now() - beganOnDevice);
        if (now - beganOnHost > allowed) {
            lastAnswer = beganOnHost;
            throw new DeviceLostException("one scenario took over " + Durations.format(allowed));
        }
        lastAnswer = now;
    }

    @Override
    public List<Output> drain() {
        List<Output> outputs = super.drain();
        if (!held.isEmpty()) {
            held.addAll(outputs);
            outputs = List.copyOf(held);
            held.clear();
        }
        for (Output output : outputs) {
            if (!(output instanceof Output.Log)) {
                lag = Math.max(lag, now() - output.time());
            }
        }
        return outputs;
    }
}
