package dev.meshcert.run;

import dev.meshcert.catalog.RequirementIds;
import dev.meshcert.results.Declaration;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.results.VerdictRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** Joins what several runs found about each id. An answer replaces the lack of one, and nothing replaces a breach. */
final class RequirementMerge {
    /** Of the breaches of one rule in other rules' scenarios, results keep the first in this order, and the first walk. */
    private static final Comparator<ScenarioResult> SEEN_FIRST =
            Comparator.comparing(scenario -> String.valueOf(scenario.seenIn()), RequirementIds.ORDER);

    private static final List<Verdict> PREVAILING_FIRST = List.of(
            Verdict.FAIL,
            Verdict.WARN,
            Verdict.PASS,
            Verdict.INCONCLUSIVE,
            Verdict.NOT_APPLICABLE,
            Verdict.NOT_RUN,
            Verdict.DECLARED);

    private RequirementMerge() {}

    static List<RequirementResult> of(List<RunResult> runs) {
        return runs.stream()
                .flatMap(run -> run.requirements().stream())
                .collect(Collectors.groupingBy(entry -> List.of(entry.protocol(), entry.id())))
                .values()
                .stream()
                .map(RequirementMerge::joined)
                .sorted(Comparator.comparing(RequirementResult::protocol)
                        .thenComparing(RequirementResult::id, RequirementIds.ORDER))
                .toList();
    }

    private static RequirementResult joined(List<RequirementResult> entries) {
        RequirementResult first = entries.get(0);
        List<ScenarioResult> scenarios = scenarios(entries);
        Declaration declaration = entries.stream()
                .map(RequirementResult::declaration)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> earlier.met() && !later.met() ? later : earlier)
                .orElse(null);
        VerdictRules.OnRequirement judged = scenarios.isEmpty()
                ? VerdictRules.ofDeclaration(first.level(), declaration)
                : VerdictRules.ofScenarios(scenarios);
        return new RequirementResult(
                first.id(),
                first.level(),
                judged.verdict(),
                judged.reason(),
                first.protocol(),
                first.section(),
                first.sectionTitle(),
                first.statement(),
                first.basis(),
                first.informative(),
                first.rule(),
                declaration,
                scenarios);
    }

    private static List<ScenarioResult> scenarios(List<RequirementResult> entries) {
        Map<String, ScenarioResult> own = new LinkedHashMap<>();
        List<ScenarioResult> seenElsewhere = new ArrayList<>();
        BinaryOperator<ScenarioResult> prevailing =
                BinaryOperator.minBy(Comparator.comparingInt(scenario -> PREVAILING_FIRST.indexOf(scenario.verdict())));
        for (RequirementResult entry : entries) {
            for (ScenarioResult scenario : entry.scenarios()) {
                if (scenario.seenIn() == null) {
                    own.merge(scenario.name(), scenario, prevailing);
                } else {
                    seenElsewhere.add(scenario);
                }
            }
        }
        List<ScenarioResult> scenarios = new ArrayList<>(own.values());
        for (boolean walked : List.of(false, true)) {
            seenElsewhere.stream()
                    .filter(scenario -> (scenario.feature() != null) == walked)
                    .min(SEEN_FIRST)
                    .ifPresent(scenarios::add);
        }
        return List.copyOf(scenarios);
    }
}
