package dev.meshcert.report;

import dev.meshcert.results.TraceEntry;
import dev.meshcert.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A trace as lines of text. The caller escapes them. */
final class TraceText {
    private static final int EXCERPT_LINES = 14;
    private static final int VALUE_LENGTH = 40;
    private static final int USUAL_HEADLINE = 96;
    private static final int TIME_WIDTH = 9;

    private TraceText() {}

    /** What led up to the offending entry, or to the end, since the last factory reset. */
    static List<String> excerpt(List<TraceEntry> trace) {
        int end = trace.size();
        for (int i = 0; i < trace.size(); i++) {
            end = trace.get(i).offending() ? i + 1 : end;
        }
        int start = Math.max(0, end - EXCERPT_LINES);
        for (int i = start; i < end; i++) {
            start = trace.get(i).kind() == TraceEntry.Kind.CONTROL
                            && trace.get(i).name().equals("reset")
                            && trace.get(i).from() == null
                    ? i
                    : start;
        }
        return trace.subList(start, end).stream().map(TraceText::line).toList();
    }

    /** Every entry, with each frame's bytes below it. */
    static List<String> whole(List<TraceEntry> trace) {
        List<String> lines = new ArrayList<>();
        for (TraceEntry entry : trace) {
            lines.add(line(entry));
            if (entry.bytes() != null) {
                lines.add(" ".repeat(TIME_WIDTH + 4) + entry.bytes());
            }
        }
        return lines;
    }

    private static String line(TraceEntry entry) {
        String time = seconds(entry.time());
        String what = entry.kind() == TraceEntry.Kind.FRAME
                ? entry.from() + " -> " + entry.to()
                : (entry.from() == null ? "" : entry.from() + " ")
                        + entry.kind().label();
        return " ".repeat(Math.max(0, TIME_WIDTH - time.length())) + time + "  " + what + "  " + entry.name()
                + (entry.headline().isEmpty() ? "" : "  " + headline(entry))
                + (entry.offending() ? "    <- here" : "");
    }

    /** Whether {@link #headline} cuts a value short. */
    static boolean isAbridged(TraceEntry entry) {
        for (String value : entry.headline().values()) {
            if (value.length() > VALUE_LENGTH) {
                return true;
            }
        }
        return false;
    }

    static String headline(TraceEntry entry) {
        StringBuilder text = new StringBuilder(USUAL_HEADLINE);
        entry.headline()
                .forEach((name, value) -> text.append(text.isEmpty() ? "" : "  ")
                        .append(name)
                        .append('=')
                        .append(value.length() > VALUE_LENGTH ? Printable.shortened(value, VALUE_LENGTH) : value));
        return text.toString();
    }

    static Map<String, String> allFields(TraceEntry entry) {
        if (entry.fields().isEmpty()) {
            return entry.headline();
        }
        Map<String, String> fields = new LinkedHashMap<>(entry.headline());
        fields.putAll(entry.fields());
        return fields;
    }

    // String.format would cost more than all the rest of a line.
    static String seconds(long millis) {
        long size = Math.abs(millis);
        return (millis < 0 ? "-" : "") + size / 1000 + "."
                + Long.toString(1000 + size % 1000).substring(1);
    }
}
