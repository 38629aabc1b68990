package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Terms;

/** The device's clock, and the spans that follow from its declared timers. */
final class Timing {
    /** Reaction times for which a stimulus may still be the cause of an output, and for which a route lasts. */
    private static final int LONG_REACTIONS = 20;

    final long reaction;
    final long tolerance;
    final long discovery;

    private long now;

    Timing(Profile profile) {
        this.reaction = profile.timer(Terms.REACTION);
        this.tolerance = profile.tolerance();
        this.discovery = profile.timer(Terms.DISCOVERY);
    }

    long now() {
        return now;
    }

    void advanceTo(long time) {
        now = Math.max(now, time);
    }

    /** How long after a stimulus a busy device may still act on it. */
    long memory() {
        return LONG_REACTIONS * (reaction + tolerance);
    }

    boolean isRecent(long time) {
        return now - time <= memory();
    }

    /** Until when a pending request that came at this time is surely held. */
    long requestLastsUntil(long time) {
        return time + 2 * reaction - tolerance;
    }

    /** Until when a route or a link's quality that came about at this time surely holds. */
    long routeLastsUntil(long time) {
        return time + LONG_REACTIONS * reaction - tolerance;
    }

    /** How long what is over may still take up room in a table. */
    long cleanUp() {
        return 2 * discovery + reaction + tolerance;
    }

    <K> RecentSet<K> recentSet(long lifetime) {
        return new RecentSet<>(this::now, lifetime);
    }
}
