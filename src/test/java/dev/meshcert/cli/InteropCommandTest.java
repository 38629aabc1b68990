package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.firmware.HostFirmware;
import dev.meshcert.testing.Cli;
import dev.meshcert.testing.ResultsSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InteropCommandTest {
    @TempDir
    Path folder;

    @Test
    void withNoDeviceTheReferenceMeetsItselfInEveryProtocol() {
        Cli.Call call = Cli.call("interop", "--out", folder);

        assertThat(call.exitCode()).as(call.out()).isZero();
        assertThat(Cli.verdicts(folder)).containsKeys("AMP-MESH-1", "MLE-MESH-1", "UMESH-MESH-1");
        assertThat(Cli.verdicts(folder).values()).containsOnly("pass");
        assertThat(Cli.results(folder).path("verdict").asText()).isEqualTo("partial");
    }

    @Test
    void theReferenceAndTheFirmwareInCPassTheWholeAmpMatrix() {
        Cli.Call call = Cli.call("interop", "--device", HostFirmware.execUri(), "--strict", "--out", folder);

        assertThat(call.exitCode()).as(call.out()).isZero();
        assertThat(cells())
                .hasSize(9 * 4)
                .allMatch(cell -> cell.path("verdict").asText().equals("pass"));
    }

    @Test
    void aRigFilesSettingShowsInTheTerminalAndThePage() throws IOException {
        Path rig = Files.writeString(folder.resolve("theirs.toml"), """
                format = 1
                protocol = "amp"
                [device]
                transport = "exec"
                command = '''"%s"'''
                [settings]
                "amp.route-moves" = "always"
                """.formatted(HostFirmware.program()));

        Cli.Call call =
                Cli.call("interop", "--rig", rig, "--requirement", "amp-mesh-1", "--no-diagonal", "--out", folder);

        assertThat(call.out())
                .contains("reference and A differ in amp.route-moves (shorter against always)")
                .containsPattern("A +pass +not-applicable");
        assertThat(folder.resolve("report.html")).content().contains("amp.route-moves (shorter against always)");
    }

    @Test
    void aRedCellExitsOneAndLeadsToItsChartAndCapture() throws IOException {
        Cli.Call call = Cli.call(
                "interop", "--device", "reference:counter-restarts", "--requirement", "MLE-MESH-4", "--out", folder);

        assertThat(call.exitCode()).isEqualTo(1);
        assertThat(call.out())
                .containsPattern("restarter \\\\ neighbour +reference +A\\R +reference +pass +pass\\R +A +fail +fail")
                .contains("again: meshcert interop --device reference:counter-restarts --requirement MLE-MESH-4");
        assertThat(ResultsSchema.violations(Cli.results(folder))).isEmpty();
        String capture = cells().get(2).path("capture").asText();
        String page = Files.readString(folder.resolve("report.html"));
        assertThat(page).contains("href=\"#MLE-MESH-4_3\"", "id=\"MLE-MESH-4_3\"", "href=\"" + capture + "\"");

        Path checked = folder.resolve("checked");
        Cli.call("check", folder.resolve(capture), "--protocol", "mle", "--out", checked);
        assertThat(Cli.results(checked).path("messages").asInt()).isGreaterThan(3);
    }

    @Test
    void rebuiltReportsKeepTheMatrixAndALaterRunDropsOldCaptures() throws IOException {
        Cli.call("interop", "--requirement", "MLE-MESH-1", "--out", folder);
        String page = Files.readString(folder.resolve("report.html"));
        Path capture = folder.resolve(cells().get(0).path("capture").asText());
        Path own = Files.createFile(capture.resolveSibling("mine.pcapng"));

        assertThat(Cli.call("report", "--out", folder).exitCode()).isZero();
        assertThat(folder.resolve("report.html")).content().isEqualTo(page);
        assertThat(capture).exists();

        Cli.call("interop", "--requirement", "MLE-MESH-4", "--out", folder);
        assertThat(capture).doesNotExist();
        assertThat(own).exists();
    }

    @Test
    void wrongCallsExitTwo() {
        assertWrong("matches no requirement", "--requirement", "AMP-MESH-99");
        assertWrong("no fault or variant", "--device", "reference:nonsense");
        assertWrong("speaks mle, not amp or umesh", "--device", "reference:trusting", "--protocol", "amp,umesh");
        String port = "serial:" + folder.resolve("tty");
        assertWrong("is given twice", "--device", port, "--device", port);
    }

    private void assertWrong(String message, String... arguments) {
        Cli.Call call = Cli.call(Stream.concat(Stream.of("interop", "--out", folder), Stream.of(arguments))
                .toArray());

        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(call.err()).contains(message);
    }

    private List<JsonNode> cells() {
        return Cli.results(folder).path("interop").findValues("cells").stream()
                .flatMap(JsonNode::valueStream)
                .toList();
    }
}
