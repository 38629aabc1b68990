package dev.meshcert.capture;

import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Overheard;

/**
 * A protocol's frame in a capture.
 *
 * @param millis since the capture's first packet
 * @param receiver needed only for a frame without an envelope
 * @param showsLinkLayer whether the capture tells if the link layer secured it
 * @param echo whether it was only carried again
 */
record Sighting(
        long number,
        long millis,
        Sender sender,
        String receiver,
        Frame frame,
        boolean showsLinkLayer,
        Echoes.Echo echo,
        Eavesdropper eavesdropper,
        Overheard heard) {}
