package dev.meshcert.report;

import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Lists;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that went wrong, with all the ids that it touches.
 *
 * @param lead the requirement that is shown for it
 * @param ids those of the lead's Rule
 * @param scenario the one that is shown; none for a vendor's declaration
 * @param others more ids that went wrong by the same observation
 * @param spoiled ids that are inconclusive because of it
 * @param scenarios the names of those that saw it; in a capture, these name the senders
 * @param binding whether it is a breach, or leaves a MUST open
 */
record Finding(
        RequirementResult lead,
        List<String> ids,
        @Nullable ScenarioResult scenario,
        List<String> others,
        List<String> spoiled,
        List<String> scenarios,
        boolean binding) {
    private static final int IDS_NAMED = 12;
    private static final int SCENARIOS_NAMED = 2;

    Verdict verdict() {
        return lead.verdict();
    }

    String reason() {
        return String.valueOf(scenario == null ? lead.reason() : scenario.reason());
    }

    /** Such as "also breaks A, B". */
    List<String> reach() {
        List<String> lines = new ArrayList<>();
        if (!others.isEmpty()) {
            lines.add((verdict().isBreach() ? "also breaks " : "likewise ") + Lists.some(others, IDS_NAMED));
        }
        if (!spoiled.isEmpty()) {
            lines.add("leaves inconclusive " + Lists.some(spoiled, IDS_NAMED));
        }
        if (scenarios.size() > 1 && verdict().isBreach()) {
            List<String> rest = new ArrayList<>(scenarios);
            rest.remove(scenario == null ? "" : scenario.name());
            lines.add("also seen in "
                    + Lists.some(rest.stream().map(name -> "'" + name + "'").toList(), SCENARIOS_NAMED));
        }
        return lines;
    }
}
