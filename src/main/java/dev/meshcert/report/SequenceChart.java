package dev.meshcert.report;

import dev.meshcert.results.TraceEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A trace as a sequence chart, in plain HTML so that it wraps, searches and breaks across printed pages. Each party
 * has a lane. An entry that is not a frame stands on its sender's lane, or else on the device's.
 */
final class SequenceChart {
    private static final int MOST_LANES = 8;
    private static final int BYTES_PER_LINE = 32;

    private final Markup page;
    private final List<String> lanes;

    private SequenceChart(Markup page, List<String> lanes) {
        this.page = page;
        this.lanes = lanes;
    }

    static void write(Markup page, List<TraceEntry> trace) {
        if (trace.isEmpty()) {
            return;
        }
        SequenceChart chart = new SequenceChart(page, lanes(trace));
        page.open("div", "class", "chart", "style", "--n:" + chart.lanes.size());
        page.open("div", "class", "heads").element("span", "seconds").open("div");
        chart.lanes.forEach(lane -> page.element("b", lane));
        page.close("div").close("div");
        trace.forEach(chart::row);
        page.close("div");
    }

    // The device stands second, between its first two peers.
    private static List<String> lanes(List<TraceEntry> trace) {
        Set<String> parties = new LinkedHashSet<>();
        for (TraceEntry entry : trace) {
            if (entry.from() != null) {
                parties.add(entry.from());
            }
            if (entry.to() != null) {
                parties.add(entry.to());
            }
        }
        boolean hasDevice = parties.remove(TraceEntry.DEVICE) || parties.isEmpty();
        List<String> lanes = new ArrayList<>(parties);
        if (hasDevice) {
            lanes.add(Math.min(1, lanes.size()), TraceEntry.DEVICE);
        }
        if (lanes.size() > MOST_LANES) {
            lanes.subList(MOST_LANES - 1, lanes.size()).clear();
            lanes.add("others");
        }
        return lanes;
    }

    private int lane(@Nullable String party) {
        int lane = lanes.indexOf(Objects.requireNonNullElse(party, TraceEntry.DEVICE));
        return lane < 0 ? lanes.size() - 1 : lane;
    }

    private void row(TraceEntry entry) {
        boolean opens = entry.bytes() != null || !entry.fields().isEmpty() || TraceText.isAbridged(entry);
        String kind = "row " + entry.kind().label() + (entry.offending() ? " offending" : "");
        if (!opens) {
            page.open("div", "class", kind).open("div");
            line(entry);
            page.close("div").close("div").newline();
            return;
        }
        if (entry.offending()) {
            page.open("details", "class", kind, "open", "");
        } else {
            page.open("details", "class", kind);
        }
        page.open("summary");
        line(entry);
        page.close("summary");
        fields(entry);
        if (entry.bytes() != null) {
            bytes(entry.bytes());
        }
        page.close("details").newline();
    }

    private void line(TraceEntry entry) {
        page.element("span", TraceText.seconds(entry.time()));
        int from = lane(entry.from());
        int to = lane(entry.to());
        boolean isText = entry.kind() == TraceEntry.Kind.LOG || entry.kind() == TraceEntry.Kind.NOTE;
        String label = isText ? entry.kind().label() : entry.name();
        if (entry.kind() == TraceEntry.Kind.FRAME && from != to) {
            String place = "--a:" + Math.min(from, to) + ";--w:" + Math.abs(from - to);
            page.open(
                    "span",
                    "class",
                    from < to ? "right" : "left",
                    "style",
                    place,
                    "title",
                    entry.from() + " to " + entry.to());
        } else {
            page.open("span", "class", "on", "style", "--a:" + from);
        }
        page.element("b", label).close("span").open("span");
        if (entry.offending()) {
            page.element("mark", "here").text(" ");
        }
        page.text(isText ? entry.name() : TraceText.headline(entry)).close("span");
    }

    private void fields(TraceEntry entry) {
        page.open("pre", "class", "fields");
        TraceText.allFields(entry)
                .forEach((name, value) -> page.text(name).raw(": ").text(value).newline());
        page.close("pre");
    }

    private void bytes(String hex) {
        page.open("pre").text(hex.isEmpty() ? "no bytes" : "");
        for (int at = 0; at < hex.length(); at += 2 * BYTES_PER_LINE) {
            page.text(spaced(hex, at, Math.min(hex.length(), at + 2 * BYTES_PER_LINE)))
                    .newline();
        }
        page.close("pre");
    }

    private static String spaced(String hex, int from, int to) {
        char[] text = new char[to - from + (to - from - 1) / 2];
        Arrays.fill(text, ' ');
        for (int digit = 0; digit < to - from; digit++) {
            text[digit + digit / 2] = hex.charAt(from + digit);
        }
        return new String(text);
    }
}
