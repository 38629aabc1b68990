package dev.meshcert.report;

import dev.meshcert.results.Mismatch;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.StepResult;
import dev.meshcert.text.Durations;

/** A scenario that opens to its outcome, its steps, its chart and the command that repeats it. */
final class ScenarioView {
    private ScenarioView() {}

    /** The id of a requirement's scenario on the page. */
    static String anchor(RequirementResult requirement, int index) {
        return requirement.id() + "_" + (index + 1);
    }

    static void write(Markup page, ScenarioResult scenario, String anchor, boolean opened) {
        page.open("details", "class", "scenario", "id", anchor, opened ? "open" : "data-closed", "")
                .open("summary");
        Page.badge(page, scenario.verdict());
        page.open("span").text(scenario.name());
        if (scenario.seenIn() != null) {
            page.element("small", "seen in this scenario of " + scenario.seenIn());
        }
        if (scenario.reason() != null) {
            page.element("small", scenario.reason(), "class", "why");
        }
        page.close("span");
        if (!scenario.steps().isEmpty()) {
            page.element("span", Durations.format(scenario.deviceMillis()), "class", "level");
        }
        page.close("summary").open("div", "class", "evidence");
        outcome(page, scenario);
        page.open("ol", "class", "steps");
        for (StepResult step : scenario.steps()) {
            page.open("li", "class", step.status().label()).element("b", step.keyword());
            page.text(" " + step.text()).close("li");
        }
        page.close("ol");
        SequenceChart.write(page, scenario.trace());
        page.open("dl", "class", "again");
        if (!scenario.again().isEmpty()) {
            page.element("dt", "Again")
                    .open("dd")
                    .element("code", scenario.again())
                    .close("dd");
        }
        Page.fact(page, "Source", scenario.location());
        page.close("dl").close("div").close("details").newline();
    }

    private static void outcome(Markup page, ScenarioResult scenario) {
        if (scenario.reason() == null) {
            return;
        }
        page.open("dl", "class", "outcome " + scenario.verdict().label());
        Mismatch mismatch = scenario.mismatch();
        if (mismatch != null && scenario.verdict().isBreach()) {
            Page.fact(page, "Expected", mismatch.expected());
            Page.fact(page, "Got", mismatch.got());
        } else {
            Page.fact(page, "Because", scenario.reason());
        }
        page.close("dl");
    }
}
