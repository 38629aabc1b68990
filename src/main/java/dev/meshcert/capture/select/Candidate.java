package dev.meshcert.capture.select;

import dev.meshcert.capture.decode.PacketContent;
import dev.meshcert.capture.file.CapturedPacket;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Overheard;
import org.jspecify.annotations.Nullable;

/**
 * What may be a protocol's frame, before it is opened.
 *
 * @param millis since the capture's first packet
 */
public record Candidate(CapturedPacket packet, long millis, FrameSource source, PacketContent carried, Frame frame) {
    /** Null for a frame that the suite sent itself, which breaks rules on purpose. */
    @Nullable
    Overheard open() {
        return source.isRecorded() && packet.inbound()
                ? null
                : source.eavesdropper().read(frame);
    }
}
