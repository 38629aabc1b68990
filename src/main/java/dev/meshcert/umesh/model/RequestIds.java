package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The ledger of the ids that the device has given its searches, over all its starts. */
final class RequestIds {

    private static final int LEAST_RANGE = 128;

    /** So many ids that follow one another show a counter, with which nothing recurs by chance. */
    private static final int COUNTED = 5;

    private record Use(Search search, int start) {}

    private final Map<Long, Use> uses = new HashMap<>();

    /** The ids that other nodes may still hold. */
    private final RecentSet<Long> inFlight;

    /** The first id after each start. A counter that begins at random runs into its earlier ids many at a time. */
    private final Set<Long> firstIds = new HashSet<>();

    private final Recurrences withinStart = new Recurrences();
    private final Recurrences acrossStarts = new Recurrences();
    private long lowest = Long.MAX_VALUE;
    private long highest;
    private long last;
    private int steps;
    private boolean counts;
    private int start;
    private boolean fresh;

    RequestIds(Timing timing) {
        this.inFlight = timing.recentSet(timing.cleanUp());
    }

    void restarted() {
        start++;
        fresh = true;
        steps = 0;
    }

    void used(long id, Search search, Findings findings) {
        Use earlier = uses.put(id, new Use(search, start));
        if (earlier != null && earlier.search().equals(search)) {
            return;
        }
        lowest = Math.min(lowest, id);
        highest = Math.max(highest, id);
        double range = Math.max(LEAST_RANGE, highest - lowest);
        boolean recurs = inFlight.contains(id);
        if (!fresh) {
            boolean sameStart = earlier != null && earlier.start() == start;
            judge(
                    withinStart.isOneTooMany(recurs && sameStart, counts ? 0 : inFlight.size() / range)
                            || (recurs && sameStart && counts),
                    RuleIds.NEW_ID,
                    id,
                    findings);
        } else if (!firstIds.isEmpty()) {
            judge(
                    acrossStarts.isOneTooMany(recurs && firstIds.contains(id), firstIds.size() / range),
                    RuleIds.ID_AFTER_REBOOT,
                    id,
                    findings);
        }
        if (fresh) {
            firstIds.add(id);
            fresh = false;
        }
        steps = id == last + 1 ? steps + 1 : 0;
        counts |= steps >= COUNTED;
        last = id;
        inFlight.touch(id);
    }

    private static void judge(boolean recurs, String requirement, long id, Findings findings) {
        if (recurs) {
            findings.broken(requirement, "a new id for each search", "the id " + id + " of a recent search again");
        } else {
            findings.held(requirement);
        }
    }
}
