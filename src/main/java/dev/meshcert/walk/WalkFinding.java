package dev.meshcert.walk;

import dev.meshcert.bench.Breach;
import dev.meshcert.catalog.Rule;
import dev.meshcert.play.PlayResult;
import dev.meshcert.results.StepResult;
import dev.meshcert.results.TraceEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A breach or a crash in a walk, as a scenario.
 *
 * @param breach none for a crash
 * @param repeats whether the steps showed it again; if not, they are not shrunk
 */
public record WalkFinding(
        @Nullable Breach breach, List<StepResult> steps, boolean repeats, List<TraceEntry> trace, long millis) {
    static WalkFinding of(PlayResult<Step> result, long seed, String walkId, boolean repeats, boolean traced) {
        List<StepResult> steps = new ArrayList<>();
        steps.add(new StepResult("Given", "the random choices follow the seed " + seed, StepResult.Status.PASSED));
        boolean opening = true;
        for (Step step : result.played()) {
            steps.add(
                    new StepResult(opening && !step.opening() ? "When" : "And", step.text(), StepResult.Status.PASSED));
            opening &= step.opening();
        }
        Breach breach = result.breach();
        steps.add(new StepResult(
                "Then",
                "the device has not broken " + (breach == null ? walkId : breach.requirement()),
                StepResult.Status.STOPPED));
        return new WalkFinding(
                breach, List.copyOf(steps), repeats, traced ? result.trace() : List.of(), result.millis());
    }

    /** The id of the Rule in {@link #feature}. Its number follows from the steps, so that findings can be kept together. */
    public String idFor(Rule rule) {
        int number = steps.stream().map(StepResult::text).toList().hashCode() >>> 12;
        return "FOUND-" + rule.id().replaceAll("[^A-Za-z0-9]", ".") + "-" + number;
    }

    public String name() {
        return (breach == null ? "A walk that crashes the device" : "A walk that breaks " + breach.requirement())
                + (repeats ? "" : ", though not every time");
    }

    /** A whole feature file, for {@code --features}. */
    public String feature(Rule rule) {
        StringBuilder text = new StringBuilder("Feature: Found by a random walk\n\n  @" + idFor(rule) + " @"
                + rule.level() + "\n  Rule: " + rule.statement() + "\n\n    Scenario: " + name() + "\n");
        steps.forEach(step -> text.append("      ")
                .append(step.keyword())
                .append(' ')
                .append(step.text())
                .append('\n'));
        return text.toString();
    }
}
