package dev.meshcert.mle.watch;

import java.util.Map;
import java.util.TreeMap;

/** The frame counters that one sender has used under one key, as runs of consecutive values. */
final class UsedCounters {
    /** Past this, the lowest run is forgotten: a repeat may then be missed, but is never invented. */
    private static final int MAX_RUNS = 2048;

    private final TreeMap<Long, Long> earlierRuns = new TreeMap<>();

    // The highest run stays out of the map, since nearly every counter extends it.
    private long first = -1;
    private long last = -2;

    /** False if the counter was used before. */
    boolean add(long counter) {
        if (counter > last) {
            if (counter != last + 1) {
                keep(first, last);
                first = counter;
            }
            last = counter;
            return true;
        }
        Map.Entry<Long, Long> below = earlierRuns.floorEntry(counter);
        if (counter >= first || (below != null && counter <= below.getValue())) {
            return false;
        }
        keep(below != null && below.getValue() == counter - 1 ? below.getKey() : counter, counter);
        return true;
    }

    long footprint() {
        int bytesPerRun = 96;
        return (long) bytesPerRun * (2 + earlierRuns.size());
    }

    private void keep(long from, long to) {
        earlierRuns.put(from, to);
        if (earlierRuns.size() > MAX_RUNS) {
            earlierRuns.pollFirstEntry();
        }
    }
}
