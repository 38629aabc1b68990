package dev.meshcert.capture;

import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Description;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.TraceEntry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One frame's breach of one rule. */
record Breach(
        String requirement, Mismatch mismatch, Doubt doubt, Sighting sighting, Supplier<Description> description) {
    private static final int LONGEST_TEXT = 2048;
    private static final int MOST_FIELDS = 64;

    Breach {
        mismatch = new Mismatch(mismatch.expected(), shortened(mismatch.got()));
    }

    Breach withoutDoubt() {
        return new Breach(requirement, mismatch, Doubt.NONE, sighting, description);
    }

    TraceEntry traceEntry() {
        Description described = description.get();
        Frame frame = sighting.frame();
        Envelope envelope = frame.envelope();
        return new TraceEntry(
                sighting.millis(),
                TraceEntry.Kind.FRAME,
                sighting.sender().toString(),
                envelope == null ? sighting.receiver() : envelope.destination().toString(),
                described.name(),
                numbered(described.headline().asMap()),
                numbered(described.details().asMap()),
                shortened(frame.data().hex()),
                true);
    }

    private Map<String, String> numbered(Map<String, String> fields) {
        Map<String, String> kept = new LinkedHashMap<>(Map.of("frame", Long.toString(sighting.number())));
        fields.entrySet().stream()
                .limit(MOST_FIELDS)
                .forEach(field -> kept.put(field.getKey(), shortened(field.getValue())));
        return kept;
    }

    private static String shortened(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
    }
}
