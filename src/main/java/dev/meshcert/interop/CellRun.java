package dev.meshcert.interop;

import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.results.Level;
import dev.meshcert.results.StepResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.Outcome;
import dev.meshcert.run.cucumber.RunningScenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Follows the steps of one scenario on one mesh. */
final class CellRun implements RunningScenario {
    private final Level level;
    private final Mesh mesh;
    private final BiConsumer<Outcome, List<StepResult>> whenFinished;
    private final List<StepResult> steps = new ArrayList<>();
    private Outcome.Role role = Outcome.Role.SET_UP;
    private Outcome outcome = Outcome.PASS;

    CellRun(Level level, Mesh mesh, BiConsumer<Outcome, List<StepResult>> whenFinished) {
        this.level = level;
        this.mesh = mesh;
        this.whenFinished = whenFinished;
    }

    @Override
    public Map<Class<?>, Object> provided() {
        return Map.of(Mesh.class, mesh);
    }

    @Override
    public void stepFinished(String keyword, String text, @Nullable Throwable error) {
        role = role.next(keyword);
        steps.add(new StepResult(keyword, text, error == null ? StepResult.Status.PASSED : StepResult.Status.STOPPED));
        if (error != null && outcome.verdict() == Verdict.PASS) {
            outcome = Outcome.of(error, role, level);
        }
    }

    @Override
    public void stepSkipped(String keyword, String text) {
        if (outcome.verdict() == Verdict.PASS) {
            outcome = Outcome.of(Verdict.INCONCLUSIVE, "the step '" + text + "' did not run");
        }
        steps.add(new StepResult(keyword, text, StepResult.Status.SKIPPED));
    }

    @Override
    public void finish() {
        whenFinished.accept(outcome, List.copyOf(steps));
    }
}
