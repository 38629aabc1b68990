package dev.meshcert.run.cucumber;

import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Result;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestCaseStarted;
import io.cucumber.plugin.event.TestStepFinished;

/** The Cucumber plugin that passes each scenario's progress to its {@link RunningScenario}. */
public final class StepListener implements ConcurrentEventListener {
    private final ExecutionState state = ExecutionState.ofThisThread();

    @Override
    public void setEventPublisher(EventPublisher publisher) {
        publisher.registerHandlerFor(TestCaseStarted.class, event -> begin(event.getTestCase()));
        publisher.registerHandlerFor(TestStepFinished.class, this::stepFinished);
        publisher.registerHandlerFor(TestCaseFinished.class, event -> state.finish());
    }

    private void begin(TestCase scenario) {
        state.begin(
                scenario.getUri().getSchemeSpecificPart(),
                scenario.getLocation().getLine());
    }

    private void stepFinished(TestStepFinished event) {
        if (!(event.getTestStep() instanceof PickleStepTestStep step)) {
            return;
        }
        String keyword = step.getStep().getKeyword().strip();
        String text = step.getStep().getText();
        Result result = event.getResult();
        Throwable error = result.getError();
        switch (result.getStatus()) {
            case PASSED -> state.current().stepFinished(keyword, text, null);
            case SKIPPED -> state.current().stepSkipped(keyword, text);
            default ->
                state.current().stepFinished(keyword, text, error == null ? new UnknownStepException(text) : error);
        }
    }
}
