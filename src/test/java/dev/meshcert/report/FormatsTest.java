package dev.meshcert.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.results.RunResult;
import dev.meshcert.run.RunOptions;
import dev.meshcert.testing.Cli;
import dev.meshcert.testing.ResultsSchema;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatsTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void writeTheReportsOfARudeDevice() {
        ReportFolder.write(SampleRuns.RUDE, folder);
    }

    @Test
    void noFileHoldsAControlCharacterOrTheKey() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file))
                        .as("%s", file)
                        .doesNotContainPattern("[\\x00-\\x09\\x0b-\\x1f]")
                        .doesNotContainIgnoringCase(SampleRuns.KEY, "0x8F, 0x1E");
            }
        }
        assertThat(folder.resolve("report.html")).content().contains("key 0x(hidden)");
    }

    @Test
    void resultsFollowTheSchemaAndKeepTheDevicesText() {
        JsonNode results = Cli.results(folder);

        assertThat(ResultsSchema.violations(results)).isEmpty();
        assertThat(results.at("/devices/0/name").asText())
                .startsWith("</script>")
                .contains("\0\033[2J\n");
    }

    @Test
    void thePageEscapesTextAndShowsSharedScenariosOnce() throws IOException {
        assertThat(Files.readString(folder.resolve("report.html")))
                .doesNotContain("<img")
                .contains("&lt;img src=x onerror=&quot;", "\\x00\\x1b[2J", "\\u202e")
                .containsOnlyOnce("the device ignores 2")
                .containsOnlyOnce("</script>");
    }

    @Test
    void theSummaryMakesNoMarkupOfTheDevicesText() throws IOException {
        assertThat(Files.readString(folder.resolve("summary.md")))
                .startsWith("## meshcert: non-conformant")
                .contains("| **fail** | TOY-2-1, TOY-3-1 | Even bytes do not |", "\\[link\\]", "\\|")
                .doesNotContain("<img", "http://", "@someone", "\n# ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            /testsuites/@tests = count(//testcase)
            /testsuites/@failures = 3 and count(//failure) = 3
            contains(//testsuite[@name='TOY-3-1']//failure, '<- here')
            contains(//testsuite[@name='TOY-2-1']//failure, '<img src=x')
            starts-with(//testsuite[@name='TOY-2-2']//skipped/@message, 'warn: ')
            starts-with(//testsuite[@name='TOY-4-1']//skipped/@message, 'declared: ')
            count(//testcase[not(*)]) = 3
            """)
    void junitShowsNothingButAPassAsPassed(String claim) throws Exception {
        assertThat(junit(folder, claim)).isEqualTo("true");
    }

    @Test
    void junitIsNeverGreenForAnIncompleteRun(@TempDir Path other) throws Exception {
        ReportFolder.write(
                SampleRuns.run(
                        "toy",
                        wanted -> {
                            throw new DeviceLostException("unplugged");
                        },
                        "",
                        List.of("TOY-2-2"),
                        RunOptions.of(1, false)),
                other);

        assertThat(junit(other, "//error/@message")).contains("incomplete", "unplugged");
    }

    @Test
    void allureHasEachScenarioWithItsStepsAndTrace() throws IOException {
        List<JsonNode> tests = new ArrayList<>();
        Path allure = folder.resolve("allure-results");
        try (Stream<Path> files = Files.list(allure)) {
            for (Path file :
                    files.filter(f -> f.toString().endsWith("-result.json")).toList()) {
                tests.add(new ObjectMapper().readTree(file.toFile()));
            }
        }

        assertThat(tests)
                .filteredOn(test -> test.path("name").asText().equals("Two"))
                .singleElement()
                .satisfies(test -> {
                    assertThat(test.path("status").asText()).isEqualTo("failed");
                    assertThat(test.path("steps").findValuesAsText("status")).containsExactly("failed", "skipped");
                    assertThat(test.path("labels").findValuesAsText("value")).contains("TOY-2-1", "TOY-3-1");
                    assertThat(allure.resolve(test.at("/attachments/0/source").asText()))
                            .content()
                            .contains("<- here");
                });
        assertThat(tests)
                .extracting(test -> test.path("historyId"))
                .doesNotHaveDuplicates()
                .hasSize(8);
    }

    @Test
    void theTerminalNamesEveryIdOfAFailureAndPassesNoEscapeOn() {
        assertThat(printed(SampleRuns.RUDE, new Terminal(false, false)))
                .contains(
                        "FAIL TOY-2-1, TOY-3-1 (MUST, section 2)  Two", "  expected  no answer", "<- here", "  again: ")
                .doesNotContain("\033", "\0", SampleRuns.KEY);
    }

    @ParameterizedTest
    @CsvSource({
        "true, TERM, xterm, true",
        "true, NO_COLOR, '', true",
        "true, NO_COLOR, 1, false",
        "true, TERM, dumb, false",
        "false, TERM, xterm, false"
    })
    void colourNeedsATerminalThatWantsIt(boolean tty, String variable, String value, boolean coloured) {
        String text = printed(SampleRuns.LAWFUL, Terminal.of(tty, false, Map.of(variable, value)));

        assertThat(text.contains("\033[1;32mCONFORMANT")).isEqualTo(coloured);
    }

    private static String printed(RunResult result, Terminal terminal) {
        StringWriter text = new StringWriter();
        new TerminalReport(new PrintWriter(text), terminal).print(result);
        return text.toString();
    }

    private static String junit(Path reports, String expression) throws Exception {
        return XPathFactory.newDefaultInstance()
                .newXPath()
                .evaluate(
                        expression,
                        DocumentBuilderFactory.newDefaultInstance()
                                .newDocumentBuilder()
                                .parse(reports.resolve("junit.xml").toFile()));
    }
}
