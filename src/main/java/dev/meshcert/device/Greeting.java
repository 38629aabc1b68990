package dev.meshcert.device;

import java.util.Set;

/**
 * What a device says of itself.
 *
 * @param steppedClock whether the rig moves the device's clock; otherwise it runs in real time
 * @param controls what the rig can do to it: names from {@link Controls}, and actions
 */
public record Greeting(
        String protocol, String name, String version, boolean steppedClock, Set<String> controls, Claims claims) {

    public Greeting withRealClock() {
        return new Greeting(protocol, name, version, false, controls, claims);
    }

    public Greeting withControls(Set<String> replacement) {
        return new Greeting(protocol, name, version, steppedClock, replacement, claims);
    }
}
