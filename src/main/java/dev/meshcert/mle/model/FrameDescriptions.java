package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Description;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;

/** Words frames for a trace. A headline has the counter, the telling TLVs, and whatever is unusual. */
final class FrameDescriptions {
    private static final List<String> TLV_NAMES = List.of(
            "source-address", "mode", "timeout", "challenge", "response", "link-counter", "link-quality", "parameter");
    private static final Set<Integer> ROUTINE_TYPES = Set.of(Tlv.SOURCE_ADDRESS, Tlv.MODE, Tlv.LINK_FRAME_COUNTER);
    private static final int BRIEF_BYTES = 2;
    private static final int BRIEF_ENTRIES = 3;

    private final Network network;

    FrameDescriptions(Network network) {
        this.network = network;
    }

    Description of(Envelope envelope, DecodedPayload reading) {
        Map<String, String> headline = new LinkedHashMap<>();
        Map<String, String> details = new LinkedHashMap<>();
        describeEnvelope(envelope, headline, details);
        AuxHeader header = reading.header();
        if (header != null) {
            headline.put("counter", header.counter().toString());
            if (header.level() != network.securityLevel()) {
                headline.put("level", Integer.toString(header.level()));
            }
            details.put("counter", header.counter().toString());
            details.put("level", Integer.toString(header.level()));
            details.put("key-identifier", header.keyIdentifier().hex());
        }
        if (!(reading instanceof DecodedPayload.Read read)) {
            boolean mlePort = envelope.destinationPort() == network.port();
            String name = mlePort ? "Unreadable (" + ((DecodedPayload.Unreadable) reading).reason() + ")" : "Data";
            return new Description(name, Fields.of(headline), Fields.of(details));
        }
        for (Tlv tlv : read.message().tlvs()) {
            add(details, nameOf(tlv), valueOf(tlv, Bytes::hex, Integer.MAX_VALUE));
            if (!ROUTINE_TYPES.contains(tlv.type()) && !network.numbering().isFrameCounter(tlv)) {
                add(headline, nameOf(tlv), valueOf(tlv, FrameDescriptions::brief, BRIEF_ENTRIES));
            }
        }
        String name = read.message().title() + (header == null ? " (unsecured)" : "");
        return new Description(name, Fields.of(headline), Fields.of(details));
    }

    private void describeEnvelope(Envelope envelope, Map<String, String> headline, Map<String, String> details) {
        details.put("from", envelope.source().toString());
        details.put("to", envelope.destination().toString());
        details.put("hop-limit", Integer.toString(envelope.hopLimit()));
        details.put("ports", envelope.sourcePort() + ">" + envelope.destinationPort());
        details.put("link-secured", envelope.linkSecured() ? "1" : "0");
        headline.putAll(details);
        if (envelope.source().isLinkLocalUnicast()) {
            headline.remove("from");
        }
        if (envelope.destination().isLinkLocalUnicast()) {
            headline.remove("to");
        }
        headline.remove("hop-limit", Integer.toString(Network.HOP_LIMIT));
        headline.remove("ports", network.port() + ">" + network.port());
        headline.remove("link-secured", "0");
    }

    private static void add(Map<String, String> fields, String name, String value) {
        fields.merge(name, value, (earlier, later) -> earlier + ";" + later);
    }

    private String nameOf(Tlv tlv) {
        if (tlv.type() < TLV_NAMES.size()) {
            return TLV_NAMES.get(tlv.type());
        }
        if (network.numbering().isParameterRequest(tlv)) {
            return "parameter-request";
        }
        return network.numbering().isFrameCounter(tlv) ? "mle-counter" : "tlv-" + tlv.type();
    }

    private static String valueOf(Tlv tlv, Function<Bytes, String> hex, int maxEntries) {
        try {
            if (tlv.type() == Tlv.LINK_QUALITY) {
                return listOf(LinkQuality.decode(tlv.value()), hex, maxEntries);
            }
            if (tlv.type() == Tlv.NETWORK_PARAMETER) {
                NetworkParameter parameter = NetworkParameter.decode(tlv.value());
                return parameter.id() + ":" + hex.apply(parameter.value()) + "+" + parameter.delay() + "ms";
            }
        } catch (MalformedException e) {
            return "malformed:" + hex.apply(tlv.value());
        }
        return tlv.type() == Tlv.TIMEOUT ? tlv.number() + "s" : hex.apply(tlv.value());
    }

    private static String listOf(LinkQuality quality, Function<Bytes, String> hex, int maxEntries) {
        String end = quality.entries().size() > maxEntries ? ",…]" : "]";
        StringJoiner list = new StringJoiner(",", quality.complete() ? "complete[" : "partial[", end);
        quality.entries().stream()
                .limit(maxEntries)
                .forEach(entry -> list.add(hex.apply(entry.address()) + ":" + (entry.incoming() ? "I" : "-")
                        + (entry.outgoing() ? "O" : "-") + (entry.priority() ? "P" : "-") + ":" + entry.idr()));
        return list.toString();
    }

    private static String brief(Bytes value) {
        return value.length() <= BRIEF_BYTES
                ? value.hex()
                : value.slice(0, BRIEF_BYTES).hex() + "…";
    }
}
