package dev.meshcert.interop.medium;

import dev.meshcert.device.WallClock;

/** Holds the medium's time to the host's, for devices on a real clock. */
final class RealTimePacer {
    static final long POLL_MILLIS = 5;

    private long origin = WallClock.millis();
    private long nextPoll;
    private long worstLag;

    /** Writes off the time for which the medium stood still, as it does while a board restarts. */
    void resumeAt(long now) {
        origin = Math.max(origin, WallClock.millis() - now);
    }

    void waitUntil(long time) {
        long ahead = time - hostTime();
        worstLag = Math.max(worstLag, -ahead);
        if (ahead > 0) {
            WallClock.sleep(ahead);
        }
    }

    /** After a slow poll the medium first catches up, or it would fall further behind with each. */
    void pollIfDue(long now, Runnable poll) {
        if (now >= nextPoll) {
            poll.run();
            nextPoll = hostTime();
        }
    }

    long worstLag() {
        return worstLag;
    }

    private long hostTime() {
        return WallClock.millis() - origin;
    }
}
