package dev.meshcert.amp.model;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;

/**
 * The present time and the device's declared timers. A device may take its reply time over any input, so what changed
 * within that time is not yet <em>settled</em>: an output may stem from the state before it or the state after.
 */
final class Clock {
    static final long LONG_AGO = Long.MIN_VALUE / 4;

    /** Also the length of a timer that is not declared, so that nothing which rests on it falls due. */
    static final long FOREVER = Long.MAX_VALUE / 64;

    /** No network can use a device that needs a second for what the draft wants done immediately. */
    private static final long IMMEDIATELY = 999;

    final long tolerance;

    /** The reply time with the tolerance. */
    final long reaction;

    final long offerWait;
    final long helloInterval;
    final long goodbyeWait;
    final long routeTimeout;
    final long discoveryWait;
    long now;
    private long slowestAnswer;

    Clock(Profile profile) {
        Fields timers = profile.claims().timers();
        tolerance = profile.tolerance();
        reaction = profile.timer(Terms.REPLY) + tolerance;
        offerWait = timers.number(Terms.OFFER_WAIT, FOREVER);
        helloInterval = timers.number(Terms.HELLO_INTERVAL, FOREVER);
        goodbyeWait = timers.number(Terms.GOODBYE_WAIT, FOREVER);
        routeTimeout = timers.number(Terms.ROUTE_TIMEOUT, FOREVER);
        discoveryWait = timers.number(Terms.DISCOVERY_WAIT, FOREVER);
    }

    boolean isSettled(long change) {
        return now - change > reaction;
    }

    /** Whether no time that the rig can measure has passed since. */
    boolean isJustAfter(long time) {
        return now - time <= tolerance;
    }

    /** The deadline for a reaction to the present input. */
    long due() {
        return now + reaction;
    }

    /** Notes how long the device took over an ordinary answer. */
    void answered(long askedAt) {
        slowestAnswer = Math.max(slowestAnswer, now - askedAt);
    }

    /** What "immediately" allows: the reply time, but over a second only if the device is that slow at everything. */
    long immediately() {
        return Math.min(reaction, Math.max(IMMEDIATELY, 2 * slowestAnswer) + tolerance);
    }
}
