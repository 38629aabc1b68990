package dev.meshcert.rig;

import dev.meshcert.device.Device;
import dev.meshcert.protocol.Protocol;
import java.util.Optional;

/** Opens a device. Both methods throw {@link dev.meshcert.device.DeviceLostException} when it cannot be reached. */
public interface Connector {
    /** Opens the device. One that speaks a single protocol ignores the argument, and names its own in the greeting. */
    Device connect(Optional<Protocol> wanted);

    /** Opens the device again after it was lost and closed, resetting it by whatever means the rig has. */
    default Device reconnect(Optional<Protocol> wanted) {
        return connect(wanted);
    }

    /** Whether it has a device for each protocol, as the reference has. */
    default boolean servesEveryProtocol() {
        return false;
    }
}
