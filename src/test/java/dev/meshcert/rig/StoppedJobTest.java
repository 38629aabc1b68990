package dev.meshcert.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.ResultsSchema;
import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A job that is stopped in a workspace that holds a green report. */
class StoppedJobTest {
    @TempDir
    Path folder;

    private Path out;
    private Path earlier;

    @BeforeEach
    void leaveAGreenReport() {
        out = folder.resolve("out");
        earlier = out.resolve("earlier-report");
        assertThat(runInto(out).exitCode()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "interop", "fuzz"})
    void aKilledCommandLeavesNoEarlierVerdictInAnyFormat(String command) throws Exception {
        if (command.equals("fuzz")) {
            out = folder.resolve("fuzz");
            earlier = out.resolve("earlier-report");
            Cli.call("fuzz", "--codecs", "--protocol", "mle", "--tries", 1, "--out", out);
        }
        Map<String, String> before = contents(out);

        stop(command, "KILL");

        assertUnfinished();
        assertThat(contents(earlier)).containsAllEntriesOf(before);
    }

    @Test
    void aSecondKillKeepsTheLastFinishedReportAndTheNextFinishRemovesIt() throws Exception {
        Files.writeString(out.resolve("notes.txt"), "mine");
        String results = Files.readString(out.resolve("results.json"));
        stop("run", "KILL");
        Cli.call("check", garbage(), "--protocol", "mle", "--out", out);

        assertThat(earlier.resolve("results.json")).hasContent(results);
        assertThat(Cli.call("diff", earlier, out).err()).contains("unfinished", earlier.toString());
        assertThat(Cli.call("run", "--requirement", "MLE-8-5", "--baseline", out, "--out", out)
                        .exitCode())
                .isZero();
        assertThat(earlier).doesNotExist();
        assertThat(contents(out).values()).noneMatch(text -> text.contains("Unfinished"));
        assertThat(out.resolve("notes.txt")).hasContent("mine");
    }

    @Test
    void aMergeThatFailsLeavesNoEarlierVerdict() throws IOException {
        assertThat(Cli.call("report", garbage(), "--out", out).exitCode()).isEqualTo(2);

        assertUnfinished();
    }

    @Test
    void aKilledShardIsMissingFromTheMergeAndItsEarlierReportDoesNotStandIn() throws Exception {
        Path shards = folder.resolve("shards");
        runInto(shards.resolve("1"), "--requirement", "MLE-8-6", "--shard", "1/2");
        out = shards.resolve("2");
        runInto(out, "--requirement", "MLE-8-6", "--shard", "2/2");
        stop("run", "KILL");

        Cli.Call merge = Cli.call("report", shards, "--out", folder.resolve("merged"));

        assertThat(merge.exitCode()).as(merge.err()).isEqualTo(3);
        assertThat(merge.out()).contains("shard 2 of 2 is missing", "unfinished");

        runInto(shards.resolve("1"));
        assertThat(Cli.call("report", shards, "--out", folder.resolve("merged")).err())
                .contains("unfinished");
    }

    @ParameterizedTest
    @CsvSource({"INT, 130", "TERM, 143", "HUP, 129"})
    void aSignalGivesAReportAndTheExitCodeThatTheManualStates(String signal, int exitCode) throws Exception {
        assertThat(stop("run", signal).exitCode()).isEqualTo(exitCode);

        assertThat(Cli.results(out).path("reason").asText()).contains("interrupted");
        assertThat(Path.of("docs/commands.md")).content().containsPattern("SIG" + signal + ".*\\| " + exitCode);
    }

    private void assertUnfinished() throws IOException {
        Map<String, String> files = contents(out);
        files.keySet().removeIf(name -> name.startsWith("earlier-report"));
        assertThat(files).hasSize(5).allSatisfy((name, text) -> assertThat(text).containsIgnoringCase("unfinished"));
        assertThat(files.get("junit.xml")).contains("errors=\"1\"");
        assertThat(Cli.results(out).path("verdict").asText()).isEqualTo("incomplete");
        assertThat(ResultsSchema.violations(Cli.results(out))).isEmpty();
    }

    /** Sends the signal while the command waits for a device that never answers. */
    private Cli.Call stop(String command, String signal) throws Exception {
        Path started = folder.resolve("started");
        Files.deleteIfExists(started);
        Path rig = Benches.rigFile(folder, "mle", "transport = 'exec'", "command = 'touch started; cat >/dev/null'");
        // A shell has its background jobs ignore some signals.
        List<String> prefix = List.of(Tools.require("env").toString(), "--default-signal");
        try (Child job = Child.meshcert(folder, prefix, command, "--rig", rig, "--out", out)) {
            Benches.await("the device", () -> Files.exists(started));
            String kill = "kill -" + signal + " " + job.process().pid();
            Child.start(folder, List.of("sh", "-c", kill)).finish();
            return job.finish();
        }
    }

    private Path garbage() throws IOException {
        return Files.writeString(folder.resolve("garbage"), "neither a capture nor results");
    }

    private static Cli.Call runInto(Path place, Object... more) {
        return Cli.call(Stream.concat(Stream.of("run", "--requirement", "MLE-8-5", "--out", place), Stream.of(more))
                .toArray());
    }

    private static Map<String, String> contents(Path root) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(root.relativize(file).toString(), Files.readString(file, ISO_8859_1));
            }
        }
        return contents;
    }
}
