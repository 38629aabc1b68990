package dev.meshcert.run.cucumber;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Scenario;
import io.cucumber.core.eventbus.EventBus;
import io.cucumber.core.feature.GluePath;
import io.cucumber.core.gherkin.Pickle;
import io.cucumber.core.gherkin.messages.GherkinMessagesFeatureParser;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.core.runner.Runner;
import io.cucumber.core.runtime.TimeServiceEventBus;
import io.cucumber.java.JavaBackendProviderService;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.TestStepFinished;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Cucumber's runner with some packages of steps, for one thread at a time. It is put together by hand, so it neither
 * registers nor picks up a service or a property, and other Cucumber tests in the process are not affected.
 */
final class StepRunner {
    private static final URI FEATURE = URI.create("meshcert:feature");

    private final Map<FeatureFile, Map<Integer, Pickle>> picklesByLine = new WeakHashMap<>();
    private final Runner runner;
    private @Nullable RunningScenario current;
    private long ids;

    StepRunner(List<String> stepsPackages) {
        EventBus bus = new TimeServiceEventBus(Clock.systemUTC(), this::nextId);
        bus.registerHandlerFor(TestStepFinished.class, this::stepFinished);
        StepFactory factory = new StepFactory(() -> current().provided());
        RuntimeOptionsBuilder options = new RuntimeOptionsBuilder();
        stepsPackages.forEach(name -> options.addGlue(GluePath.parse(name)));
        runner = new Runner(
                bus,
                List.of(new JavaBackendProviderService().create(factory, factory, StepRunner.class::getClassLoader)),
                factory,
                options.build());
    }

    void run(Scenario scenario, Function<Scenario, RunningScenario> starter) {
        Pickle pickle =
                picklesByLine.computeIfAbsent(scenario.file(), this::parse).get(scenario.line());
        Objects.requireNonNull(pickle, () -> "Cucumber finds no scenario at " + scenario.location());
        current = starter.apply(scenario);
        runner.runPickle(pickle);
        current().finish();
        current = null;
    }

    private Map<Integer, Pickle> parse(FeatureFile file) {
        Map<Integer, Pickle> pickles = new HashMap<>();
        try {
            new GherkinMessagesFeatureParser()
                    .parse(FEATURE, new ByteArrayInputStream(file.text().getBytes(UTF_8)), this::nextId)
                    .orElseThrow()
                    .getPickles()
                    .forEach(pickle -> pickles.put(pickle.getLocation().getLine(), pickle));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return pickles;
    }

    private void stepFinished(TestStepFinished event) {
        if (!(event.getTestStep() instanceof PickleStepTestStep step)) {
            return;
        }
        String keyword = step.getStep().getKeyword().strip();
        String text = step.getStep().getText();
        Throwable error = event.getResult().getError();
        switch (event.getResult().getStatus()) {
            case PASSED -> current().stepFinished(keyword, text, null);
            case SKIPPED -> current().stepSkipped(keyword, text);
            default -> current().stepFinished(keyword, text, error == null ? new UnknownStepException(text) : error);
        }
    }

    private RunningScenario current() {
        return Objects.requireNonNull(current, "no scenario is running");
    }

    // Random ids are slow to start.
    private UUID nextId() {
        return new UUID(0, ++ids);
    }
}
