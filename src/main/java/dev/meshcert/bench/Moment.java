package dev.meshcert.bench;

import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import java.util.function.Supplier;

/** One entry in a session's history. */
public sealed interface Moment {
    long time();

    /** A frame that a peer gave to the device. */
    record Injected(long time, String peer, Frame frame, Supplier<Description> description) implements Moment {}

    /** A frame from the device. */
    record Sent(Output.Transmission output, Supplier<Description> description) implements Moment {
        @Override
        public long time() {
            return output.time();
        }
    }

    /** Any input but frames. */
    record Applied(long time, Input input) implements Moment {}

    /** An event or a line of the log. */
    record Heard(Output output) implements Moment {
        @Override
        public long time() {
            return output.time();
        }
    }
}
