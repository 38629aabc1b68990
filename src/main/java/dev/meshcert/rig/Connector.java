package dev.meshcert.rig;

import dev.meshcert.device.Device;
import dev.meshcert.protocol.Protocol;
import java.util.List;
import java.util.Optional;

/** Opens a device. It throws {@link dev.meshcert.device.DeviceLostException} when that cannot be reached. */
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

    /** The protocol that the user says the device speaks. */
    default Optional<Protocol> protocol() {
        return Optional.empty();
    }

    /** About how long it takes to ready the device for a scenario, where the rig can tell. */
    default long overheadMillis() {
        return 0;
    }

    /** What can be checked while the device is closed, in order. */
    default List<RigCheck> checks() {
        return List.of();
    }

    /** What to look at when the device does not answer. */
    default String advice() {
        return "";
    }

    /** Whether each connection makes a device of its own, so that the device can meet a copy of itself. */
    default boolean opensCopies() {
        return false;
    }
}
