package dev.meshcert.capture.write;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.decode.LinkTypes;
import dev.meshcert.capture.decode.PortRecord;
import dev.meshcert.capture.file.PcapngWriter;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.lowpan.RadioFrames;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/**
 * Writes the frames that crossed Device ports as pcapng, for Wireshark and {@code meshcert check}. The caller
 * buffers and closes the stream.
 */
public final class CaptureWriter {
    /** Stands before the version in the header of every file. */
    static final String APPLICATION = "meshcert ";

    /** Ends the comment on a frame that a link layer would have secured. */
    public static final String LINK_SECURED = ", link-secured";

    private static final long PAUSE_MILLIS = 1000;

    private final PcapngWriter file;
    private long latest = -PAUSE_MILLIS;
    private int sequence;

    public CaptureWriter(OutputStream out) throws IOException {
        file = new PcapngWriter(out, APPLICATION + Version.current());
        // A file without an interface has no link type, and some readers refuse it.
        file.addInterface(LinkTypes.UPPER_PDU, "unused", "");
    }

    /** Starts an episode, whose time 0 is shown as a second after the latest frame so far. */
    public Recording begin(String title, Episode episode) {
        return new Recording(title, episode, latest + PAUSE_MILLIS);
    }

    /** Takes one episode's frames, with times in milliseconds since it began. */
    public final class Recording {
        private final String title;
        private final Episode episode;
        private final long origin;
        private final Map<Integer, Integer> interfaceOfLinkType = new HashMap<>();

        private Recording(String title, Episode episode, long origin) {
            this.title = title;
            this.episode = episode;
            this.origin = origin;
        }

        /** A device's frame, once however many hear it. Its link is the sender's. */
        public void sent(long time, String sender, String receiver, Frame frame) throws IOException {
            write(time, new PortRecord(episode.protocol(), sender, receiver, frame), false);
        }

        /** A frame that the suite made up, which {@code check} does not judge. Its link is the receiver's. */
        public void injected(long time, String peer, String receiver, Frame frame) throws IOException {
            write(time, new PortRecord(episode.protocol(), peer, receiver, frame), true);
        }

        private void write(long time, PortRecord crossing, boolean injected) throws IOException {
            Envelope envelope = crossing.frame().envelope();
            int linkType = envelope == null ? LinkTypes.UPPER_PDU : LinkTypes.IEEE802154;
            Bytes data = envelope == null
                    ? crossing.encode()
                    : RadioFrames.wrap(envelope, crossing.frame().data(), sequence++);
            String comment = crossing.sender() + " -> " + crossing.receiver()
                    + (envelope != null && envelope.linkSecured() ? LINK_SECURED : "");
            write(time, linkType, data, injected, comment);
        }

        /** An 802.15.4 frame as it was on the air, without its FCS. */
        public void aired(long time, boolean injected, Bytes frame) throws IOException {
            write(time, LinkTypes.IEEE802154, frame, injected, injected ? "suite -> device" : "device -> link 0");
        }

        private void write(long time, int linkType, Bytes data, boolean injected, String comment) throws IOException {
            Integer number = interfaceOfLinkType.get(linkType);
            if (number == null) {
                number = file.addInterface(linkType, title, episode.description());
                interfaceOfLinkType.put(linkType, number);
            }
            long millis = origin + Math.max(0, time);
            latest = Math.max(latest, millis);
            file.addPacket(number, 1000 * millis, data, injected, comment);
        }
    }
}
