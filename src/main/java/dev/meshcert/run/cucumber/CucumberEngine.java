package dev.meshcert.run.cucumber;

import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Scenario;
import io.cucumber.junit.platform.engine.Constants;
import io.cucumber.junit.platform.engine.CucumberTestEngine;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.platform.commons.io.Resource;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.ClasspathResourceSource;
import org.junit.platform.launcher.LauncherConstants;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs batches on the calling thread. Loading the steps is costly, so one execution serves any number of them. */
public final class CucumberEngine {
    private CucumberEngine() {}

    /** Begins and finishes every scenario of every batch exactly once, or throws. */
    public static void run(String stepsPackage, List<Batch> batches) {
        ExecutionState state = new ExecutionState();
        List<DiscoverySelector> selectors = new ArrayList<>();
        for (Batch batch : batches) {
            Map<FeatureFile, String> names = new HashMap<>();
            for (Scenario scenario : batch.scenarios()) {
                String name = names.computeIfAbsent(scenario.file(), file -> {
                    // The name is unique to the batch, and sorts in the order of running.
                    String copy = (1_000_000 + selectors.size()) + ".feature";
                    Resource resource = Resource.of(copy, URI.create(FeatureUrls.SCHEME + ":" + copy));
                    selectors.add(DiscoverySelectors.selectClasspathResourceByName(Set.of(resource)));
                    return copy;
                });
                state.plan(name, scenario, batch.starter());
            }
        }
        if (!selectors.isEmpty()) {
            execute(state, request(stepsPackage, selectors, state));
        }
    }

    private static void execute(ExecutionState state, LauncherDiscoveryRequest request) {
        LauncherConfig config = LauncherConfig.builder()
                .enableTestEngineAutoRegistration(false)
                .enableLauncherSessionListenerAutoRegistration(false)
                .enableLauncherDiscoveryListenerAutoRegistration(false)
                .enableTestExecutionListenerAutoRegistration(false)
                .enablePostDiscoveryFilterAutoRegistration(false)
                .addTestEngines(new CucumberTestEngine())
                .build();
        List<Throwable> errors = new ArrayList<>();
        TestExecutionListener errorListener = new TestExecutionListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (errors.isEmpty() || !test.isTest()) {
                    result.getThrowable().ifPresent(errors::add);
                }
            }
        };
        Thread thread = Thread.currentThread();
        ClassLoader previous = thread.getContextClassLoader();
        thread.setContextClassLoader(state);
        try {
            LauncherFactory.create(config).execute(request, errorListener);
        } finally {
            thread.setContextClassLoader(previous);
        }
        if (!state.isOver()) {
            Throwable cause = errors.isEmpty() ? null : errors.get(errors.size() - 1);
            throw new IllegalStateException("Cucumber did not run every scenario: " + cause, cause);
        }
    }

    private static LauncherDiscoveryRequest request(
            String stepsPackage, List<DiscoverySelector> selectors, ExecutionState state) {
        PostDiscoveryFilter planned = test -> FilterResult.includedIf(!test.isTest() || isPlanned(state, test));
        return LauncherDiscoveryRequestBuilder.request()
                .selectors(selectors)
                .filters(planned)
                .enableImplicitConfigurationParameters(false)
                .configurationParameter(LauncherConstants.STACKTRACE_PRUNING_ENABLED_PROPERTY_NAME, "false")
                .configurationParameter(Constants.GLUE_PROPERTY_NAME, stepsPackage)
                .configurationParameter(Constants.PLUGIN_PROPERTY_NAME, StepListener.class.getName())
                .configurationParameter(Constants.OBJECT_FACTORY_PROPERTY_NAME, StepFactory.class.getName())
                .configurationParameter(Constants.UUID_GENERATOR_PROPERTY_NAME, CountedIds.class.getName())
                .configurationParameter(Constants.PLUGIN_PUBLISH_ENABLED_PROPERTY_NAME, "false")
                .configurationParameter(Constants.PLUGIN_PUBLISH_QUIET_PROPERTY_NAME, "true")
                .build();
    }

    private static boolean isPlanned(ExecutionState state, TestDescriptor test) {
        return test.getSource().orElseThrow() instanceof ClasspathResourceSource source
                && state.isPlanned(
                        source.getClasspathResourceName(),
                        source.getPosition().orElseThrow().getLine());
    }
}
