package dev.meshcert.device;

import java.util.List;

/** Everything but time that a rig can do to a device. */
public sealed interface Input {
    /**
     * A factory reset: storage is wiped, every link is down and the stack is stopped.
     *
     * @param seed lets a simulated device repeat its random choices; real firmware ignores it
     */
    record Reset(long seed) implements Input {}

    /** A power cycle: like a reset, but storage is kept. */
    record Reboot() implements Input {}

    /** Starts the stopped stack with a configuration, on the links that are up. */
    record Start(Fields configuration) implements Input {}

    /** Raises or drops a link, before or after the start. */
    record Link(int link, boolean up, Fields options) implements Input {}

    /** Frames from the link layer. Several arrive in one step, before the stack runs. */
    record Receive(List<Frame> frames) implements Input {
        public Receive(Frame frame) {
            this(List.of(frame));
        }
    }

    /** A request from the application. Each protocol names its own. */
    record Action(String name, Fields fields) implements Input {}
}
