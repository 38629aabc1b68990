package dev.meshcert.capture.judge;

import dev.meshcert.capture.select.CapturedMessage;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Description;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.TraceEntry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One frame's breach of one rule. */
record FrameBreach(
        String requirement,
        Mismatch mismatch,
        BreachDoubt doubt,
        CapturedMessage captured,
        Supplier<Description> description) {
    private static final int LONGEST_TEXT = 2048;
    private static final int MOST_FIELDS = 64;

    FrameBreach {
        mismatch = new Mismatch(mismatch.expected(), shortened(mismatch.got()));
    }

    FrameBreach withoutDoubt() {
        return new FrameBreach(requirement, mismatch, BreachDoubt.NONE, captured, description);
    }

    TraceEntry traceEntry() {
        Description described = description.get();
        Frame frame = captured.frame();
        Envelope envelope = frame.envelope();
        return new TraceEntry(
                captured.millis(),
                TraceEntry.Kind.FRAME,
                captured.sender().toString(),
                envelope == null ? captured.receiver() : envelope.destination().toString(),
                described.name(),
                numbered(described.headline().asMap()),
                numbered(described.details().asMap()),
                shortened(frame.data().hex()),
                true);
    }

    private Map<String, String> numbered(Map<String, String> fields) {
        Map<String, String> kept = new LinkedHashMap<>(Map.of("frame", Long.toString(captured.number())));
        fields.entrySet().stream()
                .limit(MOST_FIELDS)
                .forEach(field -> kept.put(field.getKey(), shortened(field.getValue())));
        return kept;
    }

    private static String shortened(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
    }
}
