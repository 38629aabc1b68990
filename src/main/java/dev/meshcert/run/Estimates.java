package dev.meshcert.run;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.cucumber.Batch;
import dev.meshcert.run.cucumber.CucumberEngine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Foresees how long scenarios take in real time, by rehearsing them on the reference with a stepped clock. */
final class Estimates {
    private Estimates() {}

    static Map<Scenario, Long> rehearse(Catalog catalog, List<Rule> rules, Profile profile, RunOptions options) {
        Map<Scenario, Long> millis = new HashMap<>();
        RunListener stopwatch = new RunListener() {
            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                // Nearly every scenario waits out one window in full, and the tolerance lengthens that.
                millis.merge(scenario, result.deviceMillis() + profile.tolerance(), Math::max);
            }
        };
        Rig reference = Rig.of(
                "reference",
                List.of(),
                new ReferenceConnector("", profile.settings().fields()));
        // The device's timers lengthen the waits, but may end a scenario early on the reference, so both are tried.
        Claims timers = new Claims(Fields.NONE, profile.claims().timers(), Fields.NONE, Fields.NONE);
        List<Batch> batches = new ArrayList<>();
        for (Rig rig : List.of(reference, reference.withOverrides(timers))) {
            Connection connection = Connection.open(rig, Optional.of(catalog.protocol()));
            batches.add(new DeviceRun(catalog, rules, connection, options.withoutTraces(), stopwatch).batch());
        }
        CucumberEngine.run(catalog.protocol().stepsPackage(), batches);
        return millis;
    }
}
