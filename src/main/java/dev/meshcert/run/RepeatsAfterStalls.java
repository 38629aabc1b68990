package dev.meshcert.run;

import dev.meshcert.catalog.Scenario;
import dev.meshcert.connection.TimedDevice;
import dev.meshcert.text.Durations;
import java.util.HashMap;
import java.util.Map;

/** On a real clock, asks for a scenario again if the suite was late in it, so that lateness gives no verdict. */
final class RepeatsAfterStalls {
    private static final int MOST_ATTEMPTS = 3;

    /** The attempts that went wrong while the suite was late. */
    private final Map<Scenario, Integer> failed = new HashMap<>();

    /** The latest attempts in a row that a stall left without any result. */
    private final Map<Scenario, Integer> spoilt = new HashMap<>();

    void forget() {
        failed.clear();
        spoilt.clear();
    }

    /**
     * Whether to run the scenario again. When the attempts are used up, what went wrong in each stands, and what seemed
     * to pass is made inconclusive.
     *
     * @param paused whether the attempt ended in a timeout, after which the device went on
     */
    boolean asksAgainFor(ScenarioRun run, TimedDevice device, boolean paused) {
        if (device.greeting().steppedClock() || (run.trouble() != null && !paused)) {
            return false;
        }
        long tolerance = run.session().tolerance();
        boolean stalled = paused || device.hasStalled(tolerance);
        if (!run.breaches().isEmpty()) {
            // The model goes by when things happened, and a stall falsifies that only where the host reads the clock.
            return stalled && device.isTimedByHost() && hasAttemptsLeft(failed, run);
        }
        if (run.outcome().mismatch() != null) {
            // A peer that answers late can make a lawful device time out.
            return device.lag() > tolerance && hasAttemptsLeft(failed, run);
        }
        if (!stalled) {
            spoilt.remove(run.scenario());
            return false;
        }
        if (hasAttemptsLeft(spoilt, run)) {
            return true;
        }
        if (!paused) {
            run.giveUp("the host stalled in each of " + MOST_ATTEMPTS + " attempts, last for "
                    + Durations.format(device.lag()) + "; use a quieter one, or raise 'tolerance'");
        }
        return false;
    }

    private static boolean hasAttemptsLeft(Map<Scenario, Integer> attempts, ScenarioRun run) {
        return attempts.merge(run.scenario(), 1, Integer::sum) < MOST_ATTEMPTS;
    }
}
