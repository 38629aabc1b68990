package dev.meshcert.rig;

import dev.meshcert.device.agent.LineChannel;
import java.util.List;

/** The way to a device's agent. */
public interface Transport {
    /** Opens it, waiting up to this many milliseconds for something that is not there yet, such as a USB port. */
    LineChannel open(long patience);

    /** As {@link Connector#checks()}. */
    default List<RigCheck> checks() {
        return List.of();
    }

    /** As {@link Connector#advice()}. */
    String advice();

    /** As {@link Connector#opensCopies()}. */
    default boolean opensCopies() {
        return false;
    }
}
