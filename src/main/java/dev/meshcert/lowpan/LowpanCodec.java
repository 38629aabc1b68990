package dev.meshcert.lowpan;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One 802.15.4 frame without its FCS that holds a whole UDP datagram, as vector files see it. A secured frame needs
 * {@code key}, and {@code eui64} too if it comes from a short address.
 */
public final class LowpanCodec implements Codec {
    @Override
    public String name() {
        return "lowpan";
    }

    @Override
    public Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException {
        MacFrame frame = MacFrame.parse(bytes);
        if (frame == null || !frame.isData()) {
            throw new MalformedException("it is not a data frame");
        }
        MacFrame.Security security = frame.security();
        boolean extended = frame.source().size() == MacAddress.EXTENDED;
        long sender = extended || security == null
                ? frame.source().bits()
                : context.parsed(
                        "eui64",
                        "8 bytes of hex",
                        hex -> Long.parseUnsignedLong(sized(hex, 8).hex(), 16));
        List<Bytes> keys = security == null
                ? List.of()
                : List.<Bytes>of(
                        context.<Bytes>parsed("key", "16 bytes of hex", hex -> sized(hex, FrameCipher.KEY_LENGTH)));
        Frame datagram;
        try {
            datagram = new LowpanDecoder().read(frame, sender, keys, 0);
        } catch (LowpanDecoder.LockedException e) {
            throw new MalformedException("the MIC is wrong or missing");
        }
        if (datagram == null) {
            throw new MalformedException("it holds no whole UDP datagram with known addresses");
        }
        Envelope envelope = Objects.requireNonNull(datagram.envelope());
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("pan", frame.pan());
        fields.put("secured", security != null);
        if (security != null) {
            fields.put("securityLevel", security.level());
            fields.put("frameCounter", security.counter());
        }
        fields.put("source", envelope.source().toString());
        fields.put("destination", envelope.destination().toString());
        fields.put("hopLimit", envelope.hopLimit());
        fields.put("sourcePort", envelope.sourcePort());
        fields.put("destinationPort", envelope.destinationPort());
        fields.put("payload", datagram.data().hex());
        return new Decoded(fields, () -> encode(frame, sender, envelope, datagram.data(), keys));
    }

    private static Bytes sized(String hex, int length) {
        Bytes bytes = Bytes.fromHex(hex);
        if (bytes.length() != length) {
            throw new IllegalArgumentException("wrong length");
        }
        return bytes;
    }

    /** In the form in which the suite sends, with key index 1. */
    private static Bytes encode(MacFrame like, long sender, Envelope envelope, Bytes payload, List<Bytes> keys) {
        MacAddress to = like.destination().size() == 0 ? MacHeader.BROADCAST : like.destination();
        MacHeader header = new MacHeader(like.sequence(), like.pan(), to, sender, MacHeader.asksForAck(like.bytes()));
        Bytes packet = IphcWriter.headers(envelope, payload, new MacAddress(MacAddress.EXTENDED, sender), to)
                .concat(payload);
        MacFrame.Security security = like.security();
        return security == null
                ? header.plain(packet)
                : header.secured(packet, new LinkKey(keys.get(0), security.level(), Bytes.of(1)), security.counter());
    }
}
