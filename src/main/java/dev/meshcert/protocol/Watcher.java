package dev.meshcert.protocol;

import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import java.util.function.Supplier;

/**
 * Judges the rules that hold for every frame of one device, and describes its traffic. It knows only what crosses
 * the Device port and the profile, so the same rules serve scenarios, fuzzing, meshes and captures. It must not
 * throw on any bytes, and must not blame the device for what it cannot know: in a capture it sees no start.
 */
public interface Watcher {
    /** Any input but frames: resets, the configuration, links and actions. */
    void applied(long time, Input input);

    /** A frame given to the device. The description is built only if someone will read it. */
    Supplier<Description> received(long time, Frame frame);

    /** A frame from the device. */
    Supplier<Description> sent(Output.Transmission transmission, Findings findings);

    /** Like {@link #sent}, for a frame in a capture that an {@link Eavesdropper} has read already. */
    default Supplier<Description> overheard(Output.Transmission transmission, Overheard heard, Findings findings) {
        return sent(transmission, findings);
    }

    default void reported(Output.Event event, Findings findings) {}

    /** About how many bytes it holds now. Asked after every frame of a capture, to keep memory bounded. */
    default long footprint() {
        return 2048;
    }
}
