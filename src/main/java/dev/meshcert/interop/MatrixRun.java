package dev.meshcert.interop;

import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.InteropResult.Matrix;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.ResultBuilder;
import dev.meshcert.run.cucumber.CucumberEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** One protocol's scenarios, for every ordered pair among the reference and the participants. */
final class MatrixRun {
    private static final List<String> UNNAMED_ROLES = List.of("first", "second");

    private final Protocol protocol;
    private final List<Rule> rules;
    private final List<PairRun> pairings = new ArrayList<>();

    /** The twin of a participant is whom it meets on the diagonal. */
    MatrixRun(PairRun.Setting setting, UnaryOperator<UserDevice> twin) {
        this.protocol = setting.references().protocol();
        this.rules = setting.rules();
        List<UserDevice> participants = setting.participants();
        pairings.add(new PairRun(setting, null, null));
        participants.forEach(column -> pairings.add(new PairRun(setting, null, column)));
        for (UserDevice row : participants) {
            pairings.add(new PairRun(setting, row, null));
            for (UserDevice column : participants) {
                pairings.add(new PairRun(setting, row, row.equals(column) ? twin.apply(row) : column));
            }
        }
    }

    void run() {
        CucumberEngine.run(
                String.join(",", InteropCatalog.stepsPackages(protocol)),
                pairings.stream().map(PairRun::batch).toList());
    }

    List<Matrix> matrices() {
        return rules.stream()
                .flatMap(rule -> rule.scenarios().stream().map(scenario -> matrix(rule, scenario)))
                .toList();
    }

    private Matrix matrix(Rule rule, Scenario scenario) {
        List<PairRun.CellOutcome> outcomes =
                pairings.stream().map(pairRun -> pairRun.outcome(scenario)).toList();
        List<String> roles = outcomes.get(0).roles();
        return new Matrix(
                protocol.name(),
                rule.id(),
                scenario.name(),
                roles.isEmpty() ? UNNAMED_ROLES : roles,
                outcomes.stream().map(PairRun.CellOutcome::cell).toList());
    }

    List<RequirementResult> requirements() {
        return rules.stream().map(this::requirement).toList();
    }

    /** The reference against itself must not pass a requirement that applies to none of the user's devices. */
    private RequirementResult requirement(Rule rule) {
        List<ScenarioResult> all = new ArrayList<>();
        List<ScenarioResult> telling = new ArrayList<>();
        for (Scenario scenario : rule.scenarios()) {
            for (PairRun pairRun : pairings) {
                ScenarioResult result = pairRun.outcome(scenario).result();
                all.add(result);
                if (!pairRun.isControl() || pairings.size() == 1 || result.verdict() != Verdict.PASS) {
                    telling.add(result);
                }
            }
        }
        return ResultBuilder.requirements(rule, telling, Map.of()).get(0).withScenarios(all);
    }
}
