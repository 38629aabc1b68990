package dev.meshcert.interop.medium;

import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import java.util.List;

/** Hears all that crosses the stations' ports, in order. Times are the medium's. */
public interface MediumListener {
    default void applied(long time, Station station, Input input) {}

    /**
     * A station put something out.
     *
     * @param output with the time on the device's own clock
     * @param passages for a frame, one for each station that it was meant to reach
     */
    void emitted(long time, Station station, Output output, List<FrameDelivery> passages);

    /** A call on a station's device threw. The exception goes on to whoever drives the medium. */
    default void troubled(Station station, DeviceException trouble) {}
}
