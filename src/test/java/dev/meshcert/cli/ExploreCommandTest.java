package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExploreCommandTest {
    @TempDir
    Path folder;

    @Test
    void theReferencePassesAndEachRuleThatAppliedIsCounted() throws IOException {
        assertThat(Cli.call("explore", "--moves", "1500", "--out", folder).exitCode())
                .isZero();

        JsonNode results = Cli.results(folder);
        assertThat(results.path("verdict").asText()).isEqualTo("partial");
        assertThat(results.findValues("moves").stream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .isEqualTo(3 * 1500);
        assertThat(results.path("devices"))
                .hasSize(3)
                .allSatisfy(device -> assertThat(
                                device.path("observed").path("applied").size())
                        .isGreaterThan(10));
    }

    @Test
    void aSavedFindingFailsTheFaultAndPassesTheReference() throws IOException {
        String faulty = "reference:ignores-hop-limit";
        assertThat(Cli.call("explore", "--device", faulty, "--moves", "5000", "--out", folder)
                        .exitCode())
                .isEqualTo(1);

        for (String device : List.of(faulty, "reference")) {
            int exitCode = Cli.call(
                            "run",
                            "--device",
                            device,
                            "--protocol",
                            "mle",
                            "--features",
                            folder.resolve("findings"),
                            "--requirement",
                            "FOUND",
                            "--out",
                            folder.resolve("replay"))
                    .exitCode();
            assertThat(exitCode).isEqualTo(device.equals(faulty) ? 1 : 0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"explore", "fuzz"})
    void minutesEndACommandThatHasNoOtherLimit(String command) {
        assertThat(Cli.call(command, "--protocol", "amp", "--minutes", "0.03", "--out", folder)
                        .exitCode())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--moves 0", "--minutes 0", "--minutes NaN", "--minutes soon", "--moves 5 --minutes 1"})
    void aWrongLimitIsRefused(String limit) {
        assertThat(Cli.call((Object[]) ("explore " + limit).split(" ", -1)).exitCode())
                .isEqualTo(2);
    }
}
