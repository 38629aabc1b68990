package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import java.util.HashMap;
import java.util.Map;

/** The ledger of the ids that the device has given its searches, over all its starts. */
final class RequestIds {
    private static final double RISK = 1e-6;
    private static final int LEAST_RANGE = 128;

    /** So many ids that follow one another show a counter, with which nothing recurs by chance. */
    private static final int COUNTED = 4;

    private record Use(Search search, int start) {}

    private final Map<Long, Use> uses = new HashMap<>();

    /** The ids that other nodes may still hold. */
    private final RecentSet<Long> inFlight;

    private final Recurrences withinStart = new Recurrences(RISK);
    private final Recurrences acrossStarts = new Recurrences(RISK);
    private long lowest = Long.MAX_VALUE;
    private long highest;
    private long last;
    private int steps;
    private boolean counts;
    private int start;

    RequestIds(Timing timing) {
        this.inFlight = timing.recentSet(timing.cleanUp());
    }

    void restarted() {
        start++;
    }

    void used(long id, Search search, Findings findings) {
        Use earlier = uses.put(id, new Use(search, start));
        if (earlier != null && earlier.search().equals(search)) {
            return;
        }
        lowest = Math.min(lowest, id);
        highest = Math.max(highest, id);
        double chance = counts ? 0 : (double) inFlight.size() / Math.max(LEAST_RANGE, highest - lowest);
        boolean recurs = inFlight.contains(id);
        boolean sameStart = earlier != null && earlier.start() == start;
        judge(withinStart, recurs && sameStart, chance, Ids.NEW_ID, id, findings);
        if (start > 1) {
            judge(acrossStarts, recurs && !sameStart, chance, Ids.ID_AFTER_REBOOT, id, findings);
        }
        steps = id == last + 1 ? steps + 1 : 0;
        counts |= steps >= COUNTED;
        last = id;
        inFlight.touch(id);
    }

    private void judge(
            Recurrences recurrences, boolean recurs, double chance, String requirement, long id, Findings findings) {
        if (recurrences.isOneTooMany(recurs, chance) || (recurs && counts)) {
            findings.broken(requirement, "a new id for each search", "the id " + id + " of a recent search again");
        } else {
            findings.held(requirement);
        }
    }
}
