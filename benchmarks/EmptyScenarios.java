package empty;

import io.cucumber.java.en.Given;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** The yardstick of full-run.sh: Cucumber as it comes, on scenarios of one step that does nothing, with no report. */
public final class EmptyScenarios {
    @Given("nothing")
    public void nothing() {}

    /** Takes a folder for the feature file, and the number of scenarios. */
    public static void main(String[] arguments) throws IOException {
        int count = Integer.parseInt(arguments[1]);
        Path feature = Path.of(arguments[0], "empty.feature");
        Files.writeString(feature, "Feature: Empty\n" + "  Scenario: Empty\n    Given nothing\n".repeat(count));
        SummaryGeneratingListener summary = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectFile(feature.toFile()))
                                .configurationParameter("cucumber.glue", "empty")
                                .configurationParameter("cucumber.publish.quiet", "true")
                                .configurationParameter(
                                        "cucumber.object-factory", "io.cucumber.core.backend.DefaultObjectFactory")
                                .configurationParameter(
                                        "cucumber.uuid-generator", "io.cucumber.core.eventbus.RandomUuidGenerator")
                                .build(),
                        summary);
        System.exit(summary.getSummary().getTestsSucceededCount() == count ? 0 : 1);
    }
}
