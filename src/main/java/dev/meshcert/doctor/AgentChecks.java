package dev.meshcert.doctor;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Input;
import dev.meshcert.device.WallClock;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.text.Durations;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The checks of an agent that has greeted. */
final class AgentChecks {
    private static final int ROUND_TRIPS = 21;
    private static final long STEP_MILLIS = 60_000;
    private static final long PAUSE_MILLIS = 100;
    private static final long WATCH_MILLIS = 2000;

    private final Device device;
    private final long tolerance;

    AgentChecks(Device device, long tolerance) {
        this.device = device;
        this.tolerance = tolerance;
    }

    /** The reset is first, since it stops a stack that an earlier run has left started. */
    List<RigCheck> checks() {
        return List.of(
                new RigCheck("reset", this::reset),
                new RigCheck("round trip", this::roundTrip),
                new RigCheck("clock", device.greeting().steppedClock() ? this::steppedClock : this::realClock));
    }

    private String reset() {
        String found = "the agent is back " + timed(new Input.Reset(1)) + " after 'reset'";
        return device.greeting().controls().contains(Controls.REBOOT)
                ? found + ", and " + timed(new Input.Reboot()) + " after 'reboot'"
                : found;
    }

    private String timed(Input restart) {
        long began = WallClock.millis();
        device.apply(restart);
        return Durations.format(WallClock.millis() - began);
    }

    private String roundTrip() {
        boolean stepped = device.greeting().steppedClock();
        double[] millis = new double[ROUND_TRIPS];
        for (int i = 0; i < millis.length; i++) {
            long began = System.nanoTime();
            device.advance(device.now() + (stepped ? 1 : 0));
            millis[i] = (System.nanoTime() - began) / 1e6;
        }
        Arrays.sort(millis);
        double median = millis[millis.length / 2];
        String found = String.format(Locale.ROOT, "%.1f ms, and %.1f ms at worst", median, millis[millis.length - 1]);
        if (!stepped && median > tolerance) {
            throw new DeviceLostException(found + ", which is over the tolerance of " + Durations.format(tolerance)
                    + ". Use a faster line or a stepped clock, or raise 'tolerance' in [timeouts].");
        }
        return found;
    }

    // The device itself refuses a clock that moves further than it was asked to, as one that runs in the pause does.
    private String steppedClock() {
        WallClock.sleep(PAUSE_MILLIS);
        long before = device.now();
        device.advance(before + STEP_MILLIS);
        if (device.now() != before + STEP_MILLIS) {
            throw new DeviceLostException("a step of " + STEP_MILLIS + " ms moved it by " + (device.now() - before)
                    + " ms. A step ends early only for an event, and a stack that is reset has none.");
        }
        return "stepped, and it moves only when asked";
    }

    private String realClock() {
        device.advance(device.now());
        long onDevice = device.now();
        long onHost = WallClock.millis();
        WallClock.sleep(WATCH_MILLIS);
        device.advance(device.now());
        onDevice = device.now() - onDevice;
        onHost = WallClock.millis() - onHost;
        String found = "real; it moved " + onDevice + " ms in " + onHost + " ms";
        if (Math.abs(onDevice - onHost) > tolerance + onHost / 20) {
            throw new DeviceLostException(found + ". The agent must count milliseconds: check the tick rate.");
        }
        return found;
    }
}
