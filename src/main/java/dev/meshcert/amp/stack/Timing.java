package dev.meshcert.amp.stack;

/**
 * The times that the draft leaves open, in milliseconds, as docs/amp.md defines them.
 *
 * @param discoveryRetry how long each try of a route discovery waits for a reply
 */
public record Timing(
        long reply, long offerWait, long helloInterval, long goodbyeWait, long routeTimeout, long discoveryRetry) {
    public static final Timing REFERENCE = new Timing(20, 400, 2000, 400, 3000, 400);
}
