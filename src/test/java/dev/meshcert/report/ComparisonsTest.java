package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.results.RunResult;
import dev.meshcert.run.RunOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Baselines and diffs. */
class ComparisonsTest {
    private static final RunResult UNPLUGGED = SampleRuns.run(
            "toy",
            wanted -> {
                throw new DeviceLostException("unplugged");
            },
            "",
            List.of(),
            RunOptions.of(1, false));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TOY-2-1                    | 0 | 2 known failures, 0 differences
            toy-3-1, TOY-2-2 # and why | 0 | 3 known failures
            format 1;TOY-2-1;TOY-7-7   | 0 | 2 known failures
            ;# TOY-2-1                 | 1 | NEW TOY-2-1 is fail
            TOY-2-1;TOY-1-1            | 1 | STALE TOY-1-1 is now pass
            TOY-2-1;TOY-4-2            | 1 | STALE TOY-4-2 is now not-applicable
            """)
    void aBaselineMustMatchTheFailures(String lines, int exitCode, String message) throws IOException {
        Baseline.Comparison comparison = baseline(lines).compare(SampleRuns.RUDE);

        assertThat(comparison.lines()).anyMatch(line -> line.contains(message));
        assertThat(comparison.exitCode()).isEqualTo(exitCode);
    }

    @Test
    void aBaselineDoesNotExcuseAnIncompleteRun() throws IOException {
        assertThat(baseline("TOY-2-1").compare(UNPLUGGED).exitCode()).isEqualTo(3);
    }

    @Test
    void underStrictAWarningMustBeInTheBaseline() throws IOException {
        RunResult strict = SampleRuns.run(
                "toy", (frame, platform, timers) -> platform.transmit(frame), List.of(), RunOptions.of(1, true));

        assertThat(baseline("TOY-2-1").compare(strict).exitCode()).isEqualTo(1);
        assertThat(baseline("TOY-2-1 TOY-2-2").compare(strict).exitCode()).isZero();
    }

    @Test
    void earlierResultsServeAsABaseline() {
        ReportFolder.write(SampleRuns.RUDE, folder);

        assertThat(Baseline.read(folder).compare(SampleRuns.RUDE).exitCode()).isZero();
        assertThat(Baseline.read(folder).compare(SampleRuns.LAWFUL).exitCode()).isEqualTo(1);
    }

    @Test
    void aMisspeltIdOrALaterFormatIsRefused() {
        assertThatThrownBy(() -> baseline(";TOY-21").requireWithin(List.of("TOY-2-1")))
                .hasMessageContainingAll("known.txt:2", "did you mean 'TOY-2-1'");
        assertThatThrownBy(() -> baseline("format 2")).hasMessageContaining("format 1");
    }

    @Test
    void aDiffSortsChangesByTheirDirection() {
        RunDiff diff = new RunDiff(SampleRuns.RUDE, SampleRuns.TIRED);

        assertThat(String.join("\n", diff.lines()))
                .contains("WORSE TOY-9-1  pass -> fail", "BETTER TOY-2-1  fail -> pass")
                .contains("CHANGED TOY-2-2  warn -> inconclusive", "toy device: ")
                .endsWith("1 worse, 2 better, 1 changed, 3 the same");
        assertThat(diff.isWorse()).isTrue();
    }

    @Test
    void whatIsNoLongerTestedIsWorseAndWhatIsMendedIsNot() {
        assertThat(new RunDiff(SampleRuns.LAWFUL, UNPLUGGED).lines())
                .anyMatch(line -> line.startsWith("WORSE TOY-1-1  pass -> not-run"));
        assertThat(new RunDiff(SampleRuns.RUDE, SampleRuns.LAWFUL).isWorse()).isFalse();
        assertThat(new RunDiff(SampleRuns.RUDE, SampleRuns.RUDE).lines())
                .containsExactly("0 worse, 0 better, 0 changed, 7 the same");
    }

    private Baseline baseline(String lines) throws IOException {
        return Baseline.read(Files.writeString(folder.resolve("known.txt"), lines.replace(";", "\r\n"), UTF_16));
    }
}
