package dev.meshcert.run.cucumber;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Scenario;
import io.cucumber.core.eventbus.EventBus;
import io.cucumber.core.feature.FeatureParser;
import io.cucumber.core.feature.GluePath;
import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.core.resource.Resource;
import io.cucumber.core.runner.Runner;
import io.cucumber.core.runtime.BackendServiceLoader;
import io.cucumber.core.runtime.TimeServiceEventBus;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URI;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Runs batches as {@link CucumberEngine} does, but loads the steps and parses each feature once for all calls. */
public final class WarmCucumber {
    private final ExecutionState state = new ExecutionState();
    private final CountedIds ids = new CountedIds();
    private final Map<FeatureFile, Feature> features = new HashMap<>();
    private final Runner runner;

    public WarmCucumber(List<String> stepsPackages) {
        EventBus bus = new TimeServiceEventBus(Clock.systemUTC(), ids);
        inTheatre(StepListener::new).setEventPublisher(bus);
        RuntimeOptionsBuilder options = new RuntimeOptionsBuilder();
        stepsPackages.forEach(name -> options.addGlue(GluePath.parse(name)));
        StepFactory factory = new StepFactory();
        runner = new Runner(
                bus,
                new BackendServiceLoader(WarmCucumber.class::getClassLoader, () -> factory).get(),
                factory,
                options.build());
    }

    public void run(Batch batch) {
        for (Scenario scenario : batch.scenarios()) {
            Feature feature = features.computeIfAbsent(scenario.file(), this::parse);
            state.plan(scenario.file().name(), scenario, batch.starter());
            inTheatre(() -> {
                feature.getPickles().stream()
                        .filter(pickle -> pickle.getLocation().getLine() == scenario.line())
                        .forEach(runner::runPickle);
                return null;
            });
        }
    }

    private Feature parse(FeatureFile file) {
        Resource text = new Resource() {
            @Override
            public URI getUri() {
                return URI.create(FeatureUrls.SCHEME + ":" + file.name());
            }

            @Override
            public InputStream getInputStream() {
                return new ByteArrayInputStream(file.text().getBytes(UTF_8));
            }
        };
        return new FeatureParser(ids).parseResource(text).orElseThrow();
    }

    private <T> T inTheatre(Supplier<T> work) {
        Thread thread = Thread.currentThread();
        ClassLoader previous = thread.getContextClassLoader();
        thread.setContextClassLoader(state);
        try {
            return work.get();
        } finally {
            thread.setContextClassLoader(previous);
        }
    }
}
