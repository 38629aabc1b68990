package dev.meshcert.device;

import java.util.Map;
import java.util.random.RandomGenerator;

/** The board under a simulated stack. */
public interface Platform {
    /** Milliseconds. It does not start from 0 at boot. */
    long now();

    /** The board's entropy, which goes on across a reboot. */
    RandomGenerator random();

    /** Survives a reboot, but not a factory reset. */
    Map<String, String> storage();

    void transmit(Frame frame);

    void report(String event, Fields fields);
}
