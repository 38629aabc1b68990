package dev.meshcert.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.results.Records;
import dev.meshcert.results.RunResult;
import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The reports as the tools of a CI server take them. */
class CiServersTest {
    private static final RunResult BOARD = SampleRuns.LAWFUL;

    @Test
    void jenkinsWhichCutsAClassNameAtItsLastDotGetsTheWholeId(@TempDir Path folder) throws IOException {
        Cli.call("run", "--requirement", "AMP-2.3.3-12", "--out", folder);

        List<String> classes = Pattern.compile("classname=\"(?:[^\"]*\\.)?([^\"]*)\"")
                .matcher(Files.readString(folder.resolve("junit.xml")))
                .results()
                .map(match -> match.group(1))
                .toList();

        assertThat(classes).contains("AMP-2_3_3-12").allMatch(name -> name.matches("meshcert|AMP-.*"));
    }

    @Test
    void twoBoardsThatStartTogetherShareNeitherHistoryNorFiles() throws IOException {
        RunResult other = Records.editText(BOARD, RunResult.class, text -> text.equals("toy") ? "other" : text);

        assertThat(allure(other, "historyId")).doesNotContainAnyElementsOf(allure(BOARD, "historyId"));
        assertThat(allure(other, "testCaseId")).isEqualTo(allure(BOARD, "testCaseId"));
        assertThat(allure(other, "parameters")).allMatch(parameters -> parameters.contains("other"));
        assertThat(AllureResults.files(other).keySet())
                .doesNotContainAnyElementsOf(AllureResults.files(BOARD).keySet());
    }

    @Test
    void aBoardKeepsItsHistoryWithNewFirmware() throws IOException {
        RunResult later = Records.editText(BOARD, RunResult.class, text -> text.equals("1") ? "2" : text);

        assertThat(allure(later, "parameters")).isNotEqualTo(allure(BOARD, "parameters"));
        assertThat(allure(later, "historyId")).isEqualTo(allure(BOARD, "historyId"));
    }

    @Test
    void anEndlessResultsFileIsRefusedInLittleMemory() throws Exception {
        Tools.assume(Files.exists(Path.of("/dev/zero")), "needs /dev/zero");
        List<String> command = Cli.command("diff", "/dev/zero", "/dev/zero");
        command.add(1, "-Xmx32m");

        Process diff = new ProcessBuilder(command).redirectErrorStream(true).start();

        assertThat(diff.inputReader().readLine()).contains("larger than the limit of 64 MiB");
        assertThat(diff.waitFor()).isEqualTo(2);
    }

    private static List<String> allure(RunResult run, String field) throws IOException {
        List<String> values = new ArrayList<>();
        for (Map.Entry<String, FileContent> file : AllureResults.files(run).entrySet()) {
            if (file.getKey().endsWith("-result.json")) {
                ByteArrayOutputStream json = new ByteArrayOutputStream();
                file.getValue().writeTo(json);
                JsonNode value = new ObjectMapper().readTree(json.toByteArray()).required(field);
                values.add(value.toString());
            }
        }
        return values;
    }
}
