package dev.meshcert.results;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One line of a scenario's trace. Its text may come from the device, and is not escaped.
 *
 * @param time milliseconds since the scenario began
 * @param from the sender of a frame: a peer's name, or {@link #DEVICE}; in a mesh, the node of any entry
 * @param name the message, control or event, or the text of a log line or a note
 * @param headline the few fields that a terminal shows
 * @param fields every decoded field
 * @param bytes a frame's bytes in hex
 * @param offending whether this is what broke the requirement
 */
public record TraceEntry(
        long time,
        Kind kind,
        @Nullable String from,
        @Nullable String to,
        String name,
        Map<String, String> headline,
        Map<String, String> fields,
        @Nullable String bytes,
        boolean offending) {

    public static final String DEVICE = "device";

    /** What an entry records. */
    public enum Kind {
        FRAME,
        CONTROL,
        EVENT,
        LOG,
        NOTE;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** An entry that is not a frame. */
    public static TraceEntry of(long time, Kind kind, String name, Map<String, String> fields, boolean offending) {
        return new TraceEntry(time, kind, null, null, name, fields, Map.of(), null, offending);
    }

    /** The same entry, as one node's among several. */
    public TraceEntry at(String node) {
        return new TraceEntry(time, kind, node, to, name, headline, fields, bytes, offending);
    }
}
