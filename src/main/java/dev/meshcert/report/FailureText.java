package dev.meshcert.report;

import dev.meshcert.results.Mismatch;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import java.util.ArrayList;
import java.util.List;

/** A scenario that did not pass, in the lines that the terminal, JUnit, Allure and Markdown all show. Not escaped. */
final class FailureText {
    private static final int MOST_STEPS = 20;

    private FailureText() {}

    /** The first screen, for the formats that have only the text of one test to hold it. */
    static List<String> overview(RunResult result) {
        List<String> lines = new ArrayList<>(List.of(result.reason()));
        Coverage.of(result).forEach(fact -> lines.add(fact.toString()));
        result.troubles().forEach(trouble -> lines.add("Trouble: " + trouble));
        FindingGroups.of(result).stream().filter(Finding::binding).forEach(finding -> {
            lines.add(finding.verdict().label() + " " + String.join(", ", finding.ids()) + ": " + finding.reason());
            finding.reach().forEach(reach -> lines.add("  " + reach));
        });
        return lines;
    }

    static List<String> evidence(ScenarioResult scenario) {
        List<String> lines = new ArrayList<>();
        Mismatch mismatch = scenario.mismatch();
        if (mismatch != null && scenario.verdict().isBreach()) {
            lines.add("  expected  " + mismatch.expected());
            lines.add("  got       " + mismatch.got());
        } else {
            lines.add("  because   " + scenario.reason());
        }
        if (scenario.feature() != null && scenario.steps().size() <= MOST_STEPS) {
            scenario.steps().forEach(step -> lines.add("    " + step.keyword() + " " + step.text()));
        }
        lines.addAll(TraceText.excerpt(scenario.trace()));
        if (!scenario.again().isEmpty()) {
            lines.add("  again: " + scenario.again());
        }
        return lines;
    }
}
