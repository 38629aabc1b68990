package dev.meshcert.cucumber;

import dev.meshcert.report.TestAttachments;
import dev.meshcert.report.TestCase;
import dev.meshcert.report.TestOutcome;
import dev.meshcert.results.StepResult;
import io.cucumber.core.backend.Glue;
import io.cucumber.core.backend.HookDefinition;
import io.cucumber.core.backend.Located;
import io.cucumber.core.backend.ParameterInfo;
import io.cucumber.core.backend.StaticHookDefinition;
import io.cucumber.core.backend.StepDefinition;
import io.cucumber.core.backend.TestCaseState;
import io.cucumber.core.backend.TypeResolver;
import io.cucumber.datatable.DataTable;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;

/**
 * Runs each scenario in a hook, as {@code meshcert run} does, and then ends Cucumber's steps as they ended there.
 * Cucumber alone would miss the model's breaches, and would fail a step that merely does not apply.
 */
final class ScenarioGlue {
    private Runnable outcome = () -> {};
    private int stepsBeforeOutcome;

    void addTo(Glue glue) {
        glue.addBeforeHook(new RunScenario());
        glue.addStepDefinition(new AnyStep("^(?:.*[^:]|.*[^a-z]:)$", List.of()));
        glue.addStepDefinition(new AnyStep("^.*[a-z]:$", List.of(new TableParameter())));
        glue.addAfterHook(new EndScenario());
        glue.addAfterAllHook(new CloseDevice());
    }

    private void end() {
        Runnable due = outcome;
        outcome = () -> {};
        due.run();
    }

    private abstract static class Definition implements Located {
        @Override
        public boolean isDefinedAt(StackTraceElement frame) {
            return false;
        }

        @Override
        public String getLocation() {
            return "meshcert";
        }
    }

    private abstract static class Hook extends Definition implements HookDefinition {
        private final HookType type;

        Hook(HookType type) {
            this.type = type;
        }

        // Cucumber's reports leave out a hook without a type, and its errors too.
        @Override
        public Optional<HookType> getHookType() {
            return Optional.of(type);
        }

        @Override
        public String getTagExpression() {
            return "";
        }

        // After any hook of the user's, which may power the board.
        @Override
        public int getOrder() {
            return Integer.MAX_VALUE;
        }
    }

    private final class RunScenario extends Hook {
        RunScenario() {
            super(HookType.BEFORE);
        }

        @Override
        public void execute(TestCaseState state) {
            SharedRig.Judged judged = SharedRig.run(state.getUri(), state.getLine());
            TestOutcome ending = judged.outcome();
            List<StepResult> steps = judged.scenario().steps();
            if (ending.status() != TestCase.Status.PASSED
                    && !judged.scenario().trace().isEmpty()) {
                state.attach(TestAttachments.trace(judged.scenario()), "text/plain", "Trace");
            }
            long passed = steps.stream()
                    .takeWhile(step -> step.status() == StepResult.Status.PASSED)
                    .count();
            stepsBeforeOutcome = (int) Math.min(passed, Math.max(0, steps.size() - 1));
            outcome = ending::raise;
        }
    }

    /** Cucumber wants a parameter for a step's table, which a colon after a word announces. */
    private static final class TableParameter implements ParameterInfo {
        @Override
        public Type getType() {
            return DataTable.class;
        }

        @Override
        public boolean isTransposed() {
            return false;
        }

        @Override
        public TypeResolver getTypeResolver() {
            return this::getType;
        }
    }

    private final class AnyStep extends Definition implements StepDefinition {
        private final String pattern;
        private final List<ParameterInfo> parameters;

        AnyStep(String pattern, List<ParameterInfo> parameters) {
            this.pattern = pattern;
            this.parameters = parameters;
        }

        @Override
        public void execute(Object[] arguments) {
            if (stepsBeforeOutcome-- == 0) {
                end();
            }
        }

        @Override
        public List<ParameterInfo> parameterInfos() {
            return parameters;
        }

        @Override
        public String getPattern() {
            return pattern;
        }
    }

    /** No outcome is lost, whatever became of the steps. */
    private final class EndScenario extends Hook {
        EndScenario() {
            super(HookType.AFTER);
        }

        @Override
        public void execute(TestCaseState state) {
            end();
        }
    }

    private static final class CloseDevice extends Definition implements StaticHookDefinition {
        @Override
        public void execute() {
            SharedRig.close();
        }

        @Override
        public int getOrder() {
            return Integer.MAX_VALUE;
        }
    }
}
