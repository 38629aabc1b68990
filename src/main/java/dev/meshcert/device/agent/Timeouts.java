package dev.meshcert.device.agent;

/**
 * How long the host waits, in milliseconds, before it counts the device as lost.
 *
 * @param greeting for a greeting, after opening the device or restarting it
 * @param reply for the whole reply to any other request
 * @param recovery the total that losses of the device may cost, before a run gives up on it
 */
public record Timeouts(long greeting, long reply, long recovery) {
    public static final Timeouts DEFAULT = new Timeouts(12_000, 6_000, 12_000);
}
