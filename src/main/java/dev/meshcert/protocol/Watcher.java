package dev.meshcert.protocol;

import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import java.util.function.Supplier;

/**
 * The model of a draft: judges all that one device does, and describes its traffic. It knows only what crosses
 * the Device port and the profile, so the same rules serve scenarios, fuzzing, meshes and captures. It must not
 * throw on any bytes, and must not blame the device for what it cannot know: in a capture it sees no start.
 */
public interface Watcher {
    /** Any input but frames: resets, the configuration, links and actions. */
    void applied(long time, Input input);

    /** The input or frames just shown did not take effect: the device refused them, or the rig lacks the control. */
    default void declined(long time, Input input) {}

    /** A frame given to the device. The description is built only if someone will read it. */
    Supplier<Description> received(long time, Frame frame);

    /** A frame from the device. */
    Supplier<Description> sent(Output.Transmission transmission, Findings findings);

    /** Like {@link #sent}, for a frame in a capture that an {@link Eavesdropper} has read already. */
    default Supplier<Description> overheard(Output.Transmission transmission, Overheard heard, Findings findings) {
        return sent(transmission, findings);
    }

    default void reported(Output.Event event, Findings findings) {}

    /**
     * All that the device did before this instant has been shown, so a duty that fell due earlier is broken. It is
     * called before each input and output and after each wait, but never for a capture.
     */
    default void timePassed(long now, Findings findings) {}

    /** When the duties that are open now have all fallen due, those that recur aside. In the past if there are none. */
    default long lastDeadline() {
        return Long.MIN_VALUE;
    }

    /** About how many bytes it holds now. Asked after every frame of a capture, to keep memory bounded. */
    default long footprint() {
        return 2048;
    }
}
