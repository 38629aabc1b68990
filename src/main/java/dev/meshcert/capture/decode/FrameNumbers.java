package dev.meshcert.capture.decode;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Counts frames, and keeps the lowest few numbers to cite. */
public final class FrameNumbers {
    private static final int CITED = 10;

    private final NavigableSet<Long> lowest = new TreeSet<>();
    private long citedBelow = Long.MAX_VALUE;
    private long count;
    private long latest;

    /** A frame counts once, however often it is added in a row. */
    public void add(long number) {
        if (number != latest) {
            latest = number;
            count++;
            cite(number);
        }
    }

    public void addAll(FrameNumbers others) {
        others.lowest.forEach(this::cite);
        count += others.count;
    }

    private void cite(long number) {
        if (number < citedBelow && lowest.add(number) && lowest.size() > CITED) {
            citedBelow = lowest.last();
            lowest.remove(citedBelow);
        }
    }

    public long first() {
        return lowest.first();
    }

    public long count() {
        return count;
    }

    /** Such as "frame 7" or "frames 7, 9". */
    @Override
    public String toString() {
        String cited = lowest.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return (count == 1 ? "frame " : "frames ") + cited + (count > CITED ? " and " + (count - CITED) + " more" : "");
    }
}
