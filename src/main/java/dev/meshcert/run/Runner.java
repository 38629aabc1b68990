package dev.meshcert.run;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdicts;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.cucumber.Batch;
import dev.meshcert.run.cucumber.CucumberEngine;
import dev.meshcert.text.UsageException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs a selection on a rig. */
public final class Runner {
    private final Rig rig;
    private final RunOptions options;
    private final RunListener listener;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final long began = WallClock.millis();
    private final List<DeviceResult> devices = new ArrayList<>();
    private final List<RequirementResult> requirements = new ArrayList<>();
    private final List<String> troubles = new ArrayList<>();

    private Runner(Rig rig, RunOptions options, RunListener listener) {
        this.rig = rig;
        this.options = options;
        this.listener = listener;
    }

    /**
     * Runs the selection. A device of one protocol, offered the whole of several, is run on the one that it speaks.
     *
     * @throws UsageException when the device does not speak what was selected
     */
    public static RunResult run(Rig rig, Selection selection, RunOptions options, RunListener listener) {
        return new Runner(rig, options, listener).run(selection);
    }

    private RunResult run(Selection selection) {
        if (rig.connector().servesEveryProtocol() || selection.catalogs().size() == 1) {
            for (Catalog catalog : selection.catalogs()) {
                try (Connection connection = Connection.open(rig, Optional.of(catalog.protocol()))) {
                    run(catalog, selection.rules(catalog), connection);
                }
            }
            return result(selection);
        }
        if (!selection.isWhole()) {
            throw new UsageException("the device speaks one protocol, but requirements of several are chosen");
        }
        try (Connection connection = Connection.open(rig, Optional.empty())) {
            List<Catalog> spoken = selection.catalogs().stream()
                    .filter(catalog -> connection
                            .protocol()
                            .map(catalog.protocol()::equals)
                            .orElse(true))
                    .toList();
            Selection narrowed = Selection.of(spoken, List.of());
            spoken.forEach(catalog -> run(catalog, narrowed.rules(catalog), connection));
            return result(narrowed);
        }
    }

    private void run(Catalog catalog, List<Rule> rules, Connection connection) {
        Protocol protocol = catalog.protocol();
        DeviceRun run = new DeviceRun(catalog, rules, connection, options, listener);
        Batch batch = run.batch();
        Optional<Greeting> greeting = connection.greeting();
        Map<Scenario, Long> expected = new HashMap<>();
        if (greeting.isPresent()) {
            Profile profile = connection.profile().orElseThrow();
            listener.connected(protocol, profile);
            devices.add(Results.device(protocol, greeting.get(), profile));
            if (!greeting.get().steppedClock()) {
                Map<Scenario, Long> rehearsed = Estimates.rehearse(catalog, rules, profile, options);
                batch.scenarios().forEach(scenario -> expected.put(scenario, rehearsed.getOrDefault(scenario, 0L)));
            }
        } else {
            devices.add(Results.unknownDevice(protocol));
        }
        listener.planned(protocol, batch.scenarios(), expected);
        CucumberEngine.run(protocol.stepsPackage(), List.of(batch));
        requirements.addAll(run.requirements());
        List<String> known = List.copyOf(troubles);
        connection.troubles().stream()
                .filter(trouble -> !known.contains(trouble))
                .forEach(troubles::add);
    }

    private RunResult result(Selection selection) {
        Verdicts.OnRun judged = Verdicts.ofRun(requirements, troubles, selection.isWhole(), options.strict());
        return new RunResult(
                RunResult.FORMAT,
                judged.verdict(),
                judged.reason(),
                options.seed(),
                options.strict(),
                selection.isWhole(),
                Version.current(),
                selection.digest(),
                started.toString(),
                WallClock.millis() - began,
                rig.description(),
                List.copyOf(devices),
                List.copyOf(troubles),
                null,
                List.copyOf(requirements));
    }
}
