package dev.meshcert.connection;

import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.WallClock;
import dev.meshcert.text.Durations;
import java.util.List;
import java.util.stream.Stream;

/**
 * Times one scenario's use of a device: when it last did its part, and how far the suite fell behind a real clock. It
 * also bounds a scenario that a live but crawling device would drag out.
 */
public final class TimedDevice extends ForwardingDevice {
    private static final long SLACK_MILLIS = 10 * 60 * 1000;

    private final long beganOnHost = WallClock.millis();
    private final long beganOnDevice;
    private long lastAnswer = beganOnHost;
    private long lag;
    private long requests;
    private List<String> earlierLog;

    /** The lines of the log are put before whatever the device says next. */
    TimedDevice(Device device, List<String> earlierLog) {
        super(device);
        this.beganOnDevice = device.now();
        this.earlierLog = earlierLog;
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
        return lag;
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
        long due = Math.max(until, now());
        requests++;
        super.advance(until);
        lag = Math.max(lag, now() - due);
        answered();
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
        for (Output output : outputs) {
            if (!(output instanceof Output.Log)) {
                lag = Math.max(lag, now() - output.time());
            }
        }
        if (!earlierLog.isEmpty()) {
            outputs = Stream.concat(
                            earlierLog.stream().map(line -> new Output.Log(beganOnDevice, line)), outputs.stream())
                    .toList();
            earlierLog = List.of();
        }
        return outputs;
    }
}
