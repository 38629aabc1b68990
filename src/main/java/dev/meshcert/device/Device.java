package dev.meshcert.device;

import java.util.List;

/**
 * The one port through which the suite sees a device. Any call may throw {@link DeviceLostException} or
 * {@link DisturbedException}.
 */
public interface Device extends AutoCloseable {
    Greeting greeting();

    /**
     * Applies an input. Afterwards {@link #now()} is the time at which the device took it.
     *
     * @throws UnsupportedException when the device or its rig lacks the control
     * @throws RefusedException when the device has the control but declines
     */
    void apply(Input input);

    /** Lets the device's time pass until the given instant, returning early once it has sent or reported something. */
    void advance(long until);

    /** Milliseconds on the device's clock, as of the last call. It never goes back, even across a restart. */
    long now();

    /** Hands over what the device has done since the last drain, oldest first. */
    List<Output> drain();

    @Override
    void close();
}
