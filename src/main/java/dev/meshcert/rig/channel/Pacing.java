package dev.meshcert.rig.channel;

import dev.meshcert.device.WallClock;
import java.util.Arrays;

/**
 * Writes in bursts, for a board that cannot take a whole request at once.
 *
 * @param burst bytes
 * @param pause milliseconds between two bursts
 */
public record Pacing(int burst, long pause) {
    public static final Pacing NONE = new Pacing(Integer.MAX_VALUE, 0);
    public static final long DEFAULT_PAUSE = 5;

    /** Takes one burst, and returns once it has left. */
    public interface Sink<E extends Exception> {
        void write(byte[] bytes) throws E;
    }

    public <E extends Exception> void write(byte[] bytes, Sink<E> sink) throws E {
        int sent = 0;
        while (sent < bytes.length) {
            int length = Math.min(burst, bytes.length - sent);
            sink.write(Arrays.copyOfRange(bytes, sent, sent + length));
            sent += length;
            // Also after the last, since the next write may follow at once.
            if (pause > 0) {
                WallClock.sleep(pause);
            }
        }
    }

    /** What the pauses add to a write of this many bytes, in milliseconds. */
    long delay(int bytes) {
        return pause * (1 + bytes / burst);
    }
}
