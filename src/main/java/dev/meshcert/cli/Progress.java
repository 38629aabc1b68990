package dev.meshcert.cli;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.run.RunListener;
import dev.meshcert.text.Durations;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Shows how far a run is. */
final class Progress implements RunListener, AutoCloseable {
    private final PrintWriter out;
    private final StatusLine status;
    private final LongSupplier clock;
    private Map<Scenario, Long> expectedMillis = Map.of();
    private String title = "";
    private int total;
    private int done;
    private int broken;
    private long expectedToCome;
    private long paceFrom;

    Progress(PrintWriter out, boolean redraws, LongSupplier clock) {
        this.out = out;
        this.status = new StatusLine(out, redraws);
        this.clock = clock;
    }

    @Override
    public void planned(Protocol protocol, List<Scenario> scenarios, Map<Scenario, Long> expected) {
        expectedMillis = expected;
        title = protocol.title();
        total = scenarios.size();
        done = 0;
        broken = 0;
        expectedToCome = expected.values().stream().mapToLong(Long::longValue).sum();

        if (!expected.isEmpty()) {
            close();
            out.println(title + ": " + total + (total == 1 ? " scenario" : " scenarios") + " in real time, about "
                    + roundedUp(expectedToCome));
        }
        status.begin(clock.getAsLong(), title + ": 0 of " + total);
    }

    @Override
    public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
        done++;
        broken += result.verdict().isBreach() ? 1 : 0;
        long expected = expectedMillis.getOrDefault(scenario, 0L);
        expectedToCome -= expected;
        long now = clock.getAsLong();
        // The first scenario pays for loading the steps, so the pace is taken from its end.
        paceFrom = done == 1 ? now : paceFrom + expected;
        status.update(
                now,
                () -> title + ": " + done + " of " + total + (broken == 0 ? "" : ", " + broken + " failed")
                        + timeLeft(now));
    }

    /** The waits that are still expected, and for each scenario to come, what those so far took beyond theirs. */
    private String timeLeft(long now) {
        long extra = done == 1 ? 0 : Math.max(0, now - paceFrom) * (total - done) / (done - 1);
        return done == 1 && expectedMillis.isEmpty() ? "" : ", about " + roundedUp(expectedToCome + extra) + " left";
    }

    private static String roundedUp(long millis) {
        return Durations.format(1000 * (1 + millis / 1000));
    }

    @Override
    public void close() {
        status.close();
    }
}
