package dev.meshcert.run;

import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.WallClock;
import dev.meshcert.text.Durations;
import java.util.List;

/** Notes when a device last did its part, and bounds a scenario that a live but crawling device would drag out. */
final class TimedDevice implements Device {
    private static final long SLACK_MILLIS = 10 * 60 * 1000;

    private final Device device;
    private final long beganOnHost = WallClock.millis();
    private final long beganOnDevice;
    private long lastAnswer = beganOnHost;

    TimedDevice(Device device) {
        this.device = device;
        this.beganOnDevice = device.now();
    }

    long millisSinceLastAnswer() {
        return WallClock.millis() - lastAnswer;
    }

    @Override
    public void apply(Input input) {
        device.apply(input);
        answered();
    }

    @Override
    public void advance(long until) {
        device.advance(until);
        answered();
    }

    private void answered() {
        long now = WallClock.millis();
        long allowed = SLACK_MILLIS + (greeting().steppedClock() ? 0 : device.now() - beganOnDevice);
        if (now - beganOnHost > allowed) {
            lastAnswer = beganOnHost;
            throw new DeviceLostException("one scenario took over " + Durations.format(allowed));
        }
        lastAnswer = now;
    }

    @Override
    public Greeting greeting() {
        return device.greeting();
    }

    @Override
    public long now() {
        return device.now();
    }

    @Override
    public List<Output> drain() {
        return device.drain();
    }

    @Override
    public void close() {
        device.close();
    }
}
