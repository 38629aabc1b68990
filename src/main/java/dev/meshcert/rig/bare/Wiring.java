package dev.meshcert.rig.bare;

import dev.meshcert.device.Device;
import dev.meshcert.rig.RigCheck;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How a bare device is connected. The suite opens one end, and {@code serve} the other. */
public interface Wiring {
    /** Waits up to this many milliseconds for something that is not there yet, such as a USB port. */
    Medium suiteEnd(long patience);

    /** The place is the device's own network interface or serial port. */
    Medium deviceEnd(Optional<String> place);

    /** How many links there are to raise: 0 on a shared medium. */
    default int links() {
        return 0;
    }

    /** Whether the suite's end vanishes when the device restarts, or the reset command may need it. */
    default boolean closesForReset() {
        return false;
    }

    /** What it lets the rig do besides sending and hearing. */
    default Set<String> controls() {
        return Set.of();
    }

    /** Adds what those controls need to the device. */
    default Device wrap(Device bare) {
        return bare;
    }

    List<RigCheck> checks();

    /** What to look at when nothing is heard. */
    String advice();
}
