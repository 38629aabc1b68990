package dev.meshcert.mutation;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.DeviceRun;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One protocol's scenarios, each of which can be tried by itself on a new reference device. */
final class Trials {
    /** @param setting one choice as {@code name=value}, or empty for the defaults */
    record Trial(Rule rule, Scenario scenario, String setting) {
        String name() {
            return (scenario.location() + " " + setting).strip();
        }
    }

    private static final RunOptions OPTIONS = RunOptions.of(1, false).withoutTraces();

    private final Catalog catalog;

    Trials(Protocol protocol) {
        catalog = Catalog.of(protocol);
    }

    /** Every scenario under a setting. Under the defaults, one that is tagged for a reading gets that reading. */
    List<Trial> under(String setting) {
        List<Trial> trials = new ArrayList<>();
        for (Rule rule : catalog.rules()) {
            for (Scenario scenario : rule.scenarios()) {
                List<String> readings = scenario.conditions().readings();
                trials.add(new Trial(
                        rule, scenario, setting.isEmpty() && !readings.isEmpty() ? readings.get(0) : setting));
            }
        }
        return trials;
    }

    /** Why the trial did not pass, or nothing. A breach of any rule of the model counts, as it does in a run. */
    Optional<String> complaint(Trial trial, String specimen) {
        String[] choice = trial.setting().split("=", 2);
        Fields settings = trial.setting().isEmpty() ? Fields.NONE : Fields.NONE.with(choice[0], choice[1]);
        Rig rig = Rig.of("reference", List.of(), new ReferenceConnector(specimen, settings));
        Rule narrowed = trial.rule().withScenarios(List.of(trial.scenario()));
        try (RecoveringConnection connection = RecoveringConnection.open(rig, Optional.of(catalog.protocol()))) {
            DeviceRun run = new DeviceRun(catalog, List.of(narrowed), connection, OPTIONS, RunListener.NONE);
            DeviceRun.complete(List.of(run));
            return run.requirements().stream()
                    .filter(requirement -> requirement.verdict() != Verdict.PASS)
                    .findFirst()
                    .map(requirement -> requirement.id() + ": " + requirement.reason());
        }
    }
}
