package dev.meshcert.run;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.radio.FrameLog;
import java.util.List;
import java.util.Map;

/** Hears of a run's progress. */
public interface RunListener {
    RunListener NONE = new RunListener() {};

    /** A device has greeted, and the scenarios that follow will assume this profile. */
    default void connected(Protocol protocol, Profile profile) {}

    /**
     * A protocol's scenarios are about to start.
     *
     * @param expectedMillis on a real clock, about how long each will take; otherwise empty
     */
    default void planned(Protocol protocol, List<Scenario> scenarios, Map<Scenario, Long> expectedMillis) {}

    /** On a radio rig, comes before {@link #finished} with the scenario's true frames. */
    default void aired(FrameLog.Traffic traffic) {}

    /** A planned scenario has ended. The history is whole, and holds the keys that were installed. */
    default void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {}

    /** Tells this listener, and then the other. */
    default RunListener and(RunListener other) {
        List<RunListener> both = List.of(this, other);
        return new RunListener() {
            @Override
            public void connected(Protocol protocol, Profile profile) {
                both.forEach(listener -> listener.connected(protocol, profile));
            }

            @Override
            public void planned(Protocol protocol, List<Scenario> scenarios, Map<Scenario, Long> expectedMillis) {
                both.forEach(listener -> listener.planned(protocol, scenarios, expectedMillis));
            }

            @Override
            public void aired(FrameLog.Traffic traffic) {
                both.forEach(listener -> listener.aired(traffic));
            }

            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                both.forEach(listener -> listener.finished(rule, scenario, result, history));
            }
        };
    }
}
