package dev.meshcert.cucumber;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.testing.Cli;
import io.cucumber.core.backend.ObjectFactory;
import io.cucumber.core.cli.Main;
import io.cucumber.core.eventbus.UuidGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cucumber's own command line, which is what an IDE starts. */
class PlainCucumberTest {
    private static final String GLUE = "dev.meshcert.cucumber";
    private static final String REPLAY = """
            Feature: Own
              @ACME-1-1 @MUST
              Rule: Own rule

                %s
                Scenario: Own scenario
                  Given the device has answered a Link Request from "A" with frame counter 10
                  When "A" sends a Link Request with frame counter %d
                  Then the device does not answer it
            """;

    @TempDir
    Path folder;

    private final Map<Integer, List<String>> statusesByLine = new LinkedHashMap<>();
    private final List<String> errors = new ArrayList<>();

    @AfterEach
    void forgetTheRig() {
        List.of("meshcert.device", "meshcert.rig").forEach(System::clearProperty);
    }

    @ParameterizedTest
    @ValueSource(strings = {GLUE, "dev.meshcert.mle.steps", "dev.meshcert"})
    void theReferencePassesUnderAnyGlueThatAnIdeMayName(String glue) throws IOException {
        assertThat(cucumber(glue, "features/mle", "--tags", "@MLE-8-5"))
                .as("%s", errors)
                .isZero();
        assertThat(statusesByLine.values()).anyMatch(steps -> steps.stream().allMatch("passed"::equals));
    }

    @Test
    void oneRunTakesEveryProtocol() throws IOException {
        String tags = "@MLE-8-5 or @AMP-2.4.4-10 or @UMESH-TID-1";

        assertThat(cucumber(GLUE, "features", "--tags", tags)).as("%s", errors).isZero();
        assertThat(new ObjectMapper()
                        .readTree(folder.resolve("out.json").toFile())
                        .size())
                .isGreaterThanOrEqualTo(3);
    }

    @Test
    void theScenariosThatFailAreThoseThatFailInARun() throws IOException {
        Cli.call("run", "--device", "reference:MLE-8-5", "--requirement", "MLE-8-5", "--out", folder);
        List<Integer> failedInRun = new ArrayList<>();
        for (JsonNode requirement : Cli.results(folder).get("requirements")) {
            for (JsonNode scenario : requirement.get("scenarios")) {
                if (scenario.get("verdict").asText().equals("fail")) {
                    failedInRun.add(
                            Integer.valueOf(scenario.get("location").asText().replaceAll(".*:", "")));
                }
            }
        }
        System.setProperty("meshcert.device", "reference:MLE-8-5");

        assertThat(cucumber(GLUE, "features/mle", "--tags", "@MLE-8-5")).isEqualTo(1);

        statusesByLine.values().removeIf(steps -> !steps.contains("failed"));
        assertThat(statusesByLine.keySet()).isNotEmpty().hasSameElementsAs(failedInRun);
        assertThat(errors).anyMatch(error -> error.contains("MLE-8-5 (MUST) fail") && error.contains("<- here"));
    }

    @Test
    void aVendorsFeatureFailsAtItsStepOnARigThatAPropertyNames() throws IOException {
        String command = Cli.shellCommand("serve", "--protocol", "mle", "--stdio");
        Path rig = write(
                "rig.toml",
                "format = 1\nprotocol = 'mle'\n[device]\ntransport = 'exec'\ncommand = '''" + command + " '''\n");
        System.setProperty("meshcert.rig", rig.toString());

        assertThat(cucumber(
                        GLUE, write("mle/own.feature", REPLAY.formatted("", 11)).toString()))
                .isEqualTo(1);
        assertThat(statusesByLine.values()).containsExactly(List.of("passed", "passed", "passed", "failed", "passed"));
        assertThat(errors).singleElement().asString().contains("ACME-1-1 (MUST) fail", "--rig");
    }

    @Test
    void aFeatureAsWindowsSavesItReadsLikeAnyOther() throws IOException {
        String saved = "\ufeff" + REPLAY.formatted("", 10).replace("\n", "\r\n");

        assertThat(cucumber(GLUE, write("MLE/own.feature", saved).toString()))
                .as("%s", errors)
                .isZero();
        assertThat(statusesByLine.values()).singleElement().matches(steps -> !steps.contains("skipped"));
    }

    @Test
    void aBundledFeatureThatWasEditedRunsAsEdited() throws IOException {
        Path edited =
                write("features/mle/edited.feature", REPLAY.formatted("", 11).replace("ACME-1-1", "MLE-8-5"));
        String original = Catalog.of(Protocols.named("mle"))
                .rule("MLE-8-5")
                .orElseThrow()
                .scenarios()
                .get(0)
                .file()
                .name();

        assertThat(cucumber(GLUE, Files.move(edited, folder.resolve(original)).toString()))
                .isEqualTo(1);
        assertThat(errors).singleElement().asString().contains("MLE-8-5 (MUST) fail", "Own scenario");
    }

    @Test
    void aScenarioThatDoesNotApplyIsSkipped() throws IOException {
        Path feature = write(
                "mle/own.feature",
                REPLAY.formatted("@needs:no-such-control", 10).replace("MUST", "SHOULD"));

        assertThat(cucumber(GLUE, feature.toString())).as("%s", errors).isZero();
        assertThat(statusesByLine.values())
                .singleElement()
                .matches(steps -> steps.get(1).equals("skipped"));
    }

    @Test
    void aDeviceThatCannotBeReachedFailsEvenAShould() throws IOException {
        System.setProperty("meshcert.device", "exec:no-such-firmware");
        Path feature = write("mle/own.feature", REPLAY.formatted("", 10).replace("MUST", "SHOULD"));

        assertThat(cucumber(GLUE, feature.toString())).isEqualTo(1);
        assertThat(errors).singleElement().asString().contains("could not be reached");
    }

    @Test
    void otherCucumberTestsAreLeftAlone() throws IOException {
        Path feature = write("shop.feature", """
                Feature: Shop
                  Scenario: Known
                    Given an empty basket
                  Scenario: Unknown
                    Given a step that nobody has written
                """);

        cucumber("com.example.vendor", feature.toString());

        assertThat(statusesByLine.values()).containsExactly(List.of("passed"), List.of("undefined"));
        for (Class<?> service : List.of(ObjectFactory.class, UuidGenerator.class)) {
            assertThat(ServiceLoader.load(service).stream()
                            .map(provider -> provider.type().getName()))
                    .allMatch(name -> name.startsWith("io.cucumber."));
        }
    }

    /** Notes the status of each scenario's hooks and steps, and gives the exit code. */
    private int cucumber(String glue, String... more) throws IOException {
        Path out = folder.resolve("out.json");
        List<String> arguments = new ArrayList<>(List.of("--glue", glue, "--no-summary", "--plugin", "json:" + out));
        arguments.addAll(List.of(more));
        int exitCode = Main.run(arguments.toArray(String[]::new));
        for (JsonNode feature : new ObjectMapper().readTree(out.toFile())) {
            List<String> statuses = new ArrayList<>();
            for (JsonNode element : feature.get("elements")) {
                for (String part : List.of("before", "steps", "after")) {
                    for (JsonNode step : element.path(part)) {
                        statuses.add(step.at("/result/status").asText());
                        errors.addAll(step.get("result").findValuesAsText("error_message"));
                    }
                }
                if (element.get("type").asText().equals("scenario")) {
                    statusesByLine.put(element.get("line").asInt(), List.copyOf(statuses));
                    statuses.clear();
                }
            }
        }
        return exitCode;
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
