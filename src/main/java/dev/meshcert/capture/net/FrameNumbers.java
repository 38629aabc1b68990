package dev.meshcert.capture.net;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Counts frames, and keeps the first few numbers to cite. */
public final class FrameNumbers {
    private static final int CITED = 10;

    private final List<Long> first = new ArrayList<>();
    private long count;
    private long latest;

    /** A frame counts once, however often it is added in a row. */
    public void add(long number) {
        if (number != latest) {
            latest = number;
            if (count++ < CITED) {
                first.add(number);
            }
        }
    }

    public void addAll(FrameNumbers others) {
        others.first.stream().limit(CITED - first.size()).forEach(first::add);
        count += others.count;
    }

    public long count() {
        return count;
    }

    /** Such as "frame 7" or "frames 7, 9". */
    @Override
    public String toString() {
        String cited = first.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return (count == 1 ? "frame " : "frames ") + cited + (count > CITED ? " and " + (count - CITED) + " more" : "");
    }
}
