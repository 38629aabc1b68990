package dev.meshcert.capture.select;

import dev.meshcert.capture.decode.Datagram;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Overheard;
import org.jspecify.annotations.Nullable;

/**
 * A protocol's frame in a capture.
 *
 * @param millis since the capture's first packet
 * @param receiver needed only for a frame without an envelope
 * @param datagram null for a frame that meshcert recorded without one
 * @param match what it is to earlier frames
 */
public record CapturedMessage(
        long number,
        long millis,
        Sender sender,
        String receiver,
        Frame frame,
        @Nullable Datagram datagram,
        DuplicateDetector.Match match,
        Eavesdropper eavesdropper,
        Overheard heard) {

    /** Whether the capture tells if the link layer secured it. */
    public boolean showsLinkLayer() {
        return datagram == null || datagram.hop().radio();
    }

    /** Whether another copy of the message could keep a rule that this one breaks. */
    public boolean mayDifferInCopies(String requirement) {
        return datagram != null
                && sender.episode() == 0
                && (eavesdropper.needsLinkLayer(requirement)
                        || eavesdropper.brokenByHopLimit(datagram.envelope()).contains(requirement));
    }
}
