package dev.meshcert.device.agent;

/**
 * How long the host waits, in milliseconds, before it counts the device as lost.
 *
 * @param greeting for a greeting, after opening the device or restarting it
 * @param reply for the whole reply to any other request
 */
public record Timeouts(long greeting, long reply) {
    public static final Timeouts DEFAULT = new Timeouts(12_000, 6_000);
}
