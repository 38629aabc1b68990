package dev.meshcert.rig.channel;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.WallClock;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.Supplier;

/** A device's byte stream, which can be opened again after it has broken: a serial port or a TCP port. */
public interface Console {
    long RETRY_MILLIS = 50;

    /** One opening. Closing it ends any read that waits. */
    record Streams(InputStream in, OutputStream out, Runnable close) {}

    /** Opens it, or throws a {@link DeviceLostException} that says what to fix. */
    Streams connect();

    Pacing pacing();

    /** How long this many characters take on the wire, in milliseconds. */
    long transferMillis(int characters);

    /** Words that the stream broke. */
    String loss();

    /** Says which other program takes bytes from it, where the system tells. */
    default Optional<String> otherReaders() {
        return Optional.empty();
    }

    /** Tries for this many milliseconds: a port that is back may not be listed yet. */
    static <T> T retrying(long patience, Supplier<T> opening) {
        long giveUpAt = WallClock.millis() + patience;
        while (true) {
            try {
                return opening.get();
            } catch (DeviceLostException e) {
                if (WallClock.millis() >= giveUpAt) {
                    throw e;
                }
                WallClock.sleep(RETRY_MILLIS);
            }
        }
    }
}
