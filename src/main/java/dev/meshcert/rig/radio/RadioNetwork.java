package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.lowpan.LinkKey;
import dev.meshcert.lowpan.LowpanEncoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the suite's radio must share with the device's.
 *
 * @param linkKey the link layer's, if the rig file gives it
 * @param otherKeys the rig file's other keys, which a device may wrongly use at the link layer
 * @param acknowledges whether the device acknowledges the frames that ask for it
 * @param needsAcks whether the device may do more than retry a frame that is not acknowledged
 */
public record RadioNetwork(
        int channel,
        int pan,
        int securityLevel,
        Bytes keyIdentifier,
        Optional<Bytes> linkKey,
        List<Bytes> otherKeys,
        boolean acknowledges,
        boolean needsAcks) {

    /** The name of the link layer's key, in a rig file and in the agent protocol. */
    public static final String LINK_KEY = "link-key";

    public static final RadioNetwork DEFAULT =
            new RadioNetwork(15, 0xface, 5, Bytes.of(1), Optional.empty(), List.of(), true, true);

    LinkKey securing(Bytes key) {
        return new LinkKey(key, securityLevel, keyIdentifier);
    }

    /** The link layer's comes first. */
    List<Bytes> keys() {
        return Stream.concat(linkKey.stream(), otherKeys.stream()).toList();
    }

    /** The frames of a datagram, which the key secures if the envelope says so. */
    List<Bytes> frames(LowpanEncoder encoder, Frame datagram, int toPan, Optional<Bytes> key) {
        Envelope envelope = datagram.envelope();
        if (envelope == null) {
            throw new UnsupportedException("needs a frame without IPv6 addresses, which this rig cannot send");
        }
        if (datagram.data().length() > LowpanEncoder.LONGEST_PAYLOAD) {
            throw new UnsupportedException("needs a longer datagram than 6LoWPAN carries");
        }
        if (envelope.linkSecured() && key.isEmpty()) {
            throw new UnsupportedException("needs the key '" + LINK_KEY + "', which the rig file lacks");
        }
        return encoder.frames(envelope, datagram.data(), toPan, envelope.linkSecured() ? securing(key.get()) : null);
    }
}
