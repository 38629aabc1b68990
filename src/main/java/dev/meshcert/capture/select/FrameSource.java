package dev.meshcert.capture.select;

import dev.meshcert.protocol.Eavesdropper;
import java.util.OptionalInt;

/**
 * How the packets of one interface are read.
 *
 * @param episode 0 for a sniffer's interface
 */
record FrameSource(int episode, Eavesdropper eavesdropper, OptionalInt port) {
    FrameSource(int episode, Eavesdropper eavesdropper) {
        this(episode, eavesdropper, eavesdropper.port());
    }

    /** Whether the suite recorded it during a run. */
    boolean isRecorded() {
        return episode != 0;
    }
}
