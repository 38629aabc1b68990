package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.WallClock;
import java.util.List;

/**
 * One radio, on its channel and PAN. Frames have no FCS here. One thread may transmit while another receives, and
 * both throw {@link dev.meshcert.device.DeviceLostException} once the radio is gone.
 */
public interface Transceiver extends AutoCloseable {
    /** What became of a transmission. */
    enum Result {
        /** It went out, and was acknowledged if it asked for that. */
        SENT,
        NOT_ACKNOWLEDGED,
        CHANNEL_BUSY,
        /** The radio has restarted, and may or may not have sent it. */
        INTERRUPTED
    }

    /** Makes one attempt. */
    Result transmit(Bytes frame);

    /** Waits up to about this many milliseconds, and returns the intact frames that have come. */
    List<Bytes> receive(int timeoutMillis);

    /** Whether it is hardware that hears and acknowledges only the frames to its one address. */
    default boolean filters() {
        return false;
    }

    /** For one that filters: takes this EUI-64. */
    default void takeAddress(long eui64) {}

    /** For one that filters: hears every frame and acknowledges none, or filters again. */
    default void hearAll(boolean all) {}

    /** For one that does not filter, and so leaves it to the caller which frames to acknowledge. */
    default void acknowledge(int sequence) {}

    /** Whether it has restarted since the last call. It is then set up again, but may have missed frames. */
    default boolean hasRestarted() {
        return false;
    }

    /** Milliseconds. A simulated radio has its own time. */
    default long now() {
        return WallClock.millis();
    }

    default void pause(long millis) {
        WallClock.sleep(millis);
    }

    @Override
    void close();
}
