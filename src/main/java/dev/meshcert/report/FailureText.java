package dev.meshcert.report;

import dev.meshcert.results.Mismatch;
import dev.meshcert.results.ScenarioResult;
import java.util.ArrayList;
import java.util.List;

/** A scenario that did not pass, in the lines that the terminal, JUnit, Allure and Markdown all show. Not escaped. */
final class FailureText {
    private FailureText() {}

    static List<String> evidence(ScenarioResult scenario) {
        List<String> lines = new ArrayList<>();
        Mismatch mismatch = scenario.mismatch();
        if (mismatch != null && scenario.verdict().isBreach()) {
            lines.add("  expected  " + mismatch.expected());
            lines.add("  got       " + mismatch.got());
        } else {
            lines.add("  because   " + scenario.reason());
        }
        lines.addAll(TraceText.excerpt(scenario.trace()));
        if (!scenario.again().isEmpty()) {
            lines.add("  again: " + scenario.again());
        }
        return lines;
    }
}
