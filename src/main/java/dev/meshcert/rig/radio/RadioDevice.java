package dev.meshcert.rig.radio;

import dev.meshcert.device.Device;
import java.util.Optional;

/** A device whose datagrams travel in 802.15.4 frames that the suite makes and reads. */
public interface RadioDevice extends Device {
    FrameLog frames();

    /** Empty where no frame is ever lost. */
    Optional<AirMonitor> air();

    /** The air of any device. */
    static Optional<AirMonitor> airOf(Device device) {
        return device instanceof RadioDevice radio ? radio.air() : Optional.empty();
    }
}
