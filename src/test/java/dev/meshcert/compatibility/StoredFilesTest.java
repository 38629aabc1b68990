package dev.meshcert.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.device.Fields;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as a user stored them with format 1. They are never edited: a new format gets a folder of its own. */
class StoredFilesTest {
    private static final Path STORED = Path.of("src/test/resources/released/format-1");

    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource({"check.json, 0", "interop.json, 0", "fuzz.json, 1"})
    void resultsAreRebuiltWithNothingLost(String name, int exitCode) throws IOException {
        Cli.Call call = Cli.call("report", results(name), "--out", out);

        assertThat(call.exitCode()).as(call.err()).isEqualTo(exitCode);
        assertThat(Cli.results(out)).isEqualTo(json(results(name)));
    }

    @Test
    void shardsMergeWithEveryTrace() throws IOException {
        Cli.Call call = Cli.call("report", results("shard-1.json"), results("shard-2.json"), "--out", out);

        assertThat(call.exitCode()).as(call.err()).isEqualTo(1);
        assertThat(Cli.results(out).path("requirements"))
                .hasSize(3)
                .containsAll(json(results("shard-1.json")).path("requirements"))
                .containsAll(json(results("shard-2.json")).path("requirements"));
    }

    @ParameterizedTest
    @CsvSource({"baseline.txt", "results/shard-1.json"})
    void aBaselineStillKnowsItsFailure(String baseline) {
        Cli.Call call = Cli.call(
                "run",
                "--device=reference:MLE-4-2",
                "--requirement=MLE-4-2",
                "--baseline=" + STORED.resolve(baseline),
                "--out=" + out);

        assertThat(Cli.verdicts(out)).containsEntry("MLE-4-2", "fail");
        assertThat(call.exitCode()).as(call.err()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "bare-amp, amp, 7",
        "bare-mle, mle, 3",
        "bare-umesh, umesh, 1",
        "container, amp, 0",
        "exec, amp, 0",
        "serial, mle, 1",
        "udp, mle, 0"
    })
    void aRigFileOpens(String name, String protocol, int timers) {
        RigFile file = RigFile.read(STORED.resolve("rigs/" + name + ".toml"), Fields.NONE);

        assertThat(file.protocol().name()).isEqualTo(protocol);
        assertThat(file.rig().overrides().timers().asMap()).hasSize(timers);
    }

    @Test
    void vectorsAgreeWithTheCodecs() {
        Cli.Call call = Cli.call("vectors", STORED.resolve("vectors"));

        assertThat(call.exitCode()).as(call.out() + call.err()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"reference:reads-past-last-tlv, 1", "reference, 0"})
    void aFindingReplays(String device, int exitCode) {
        Cli.Call call = Cli.call("fuzz", "--replay", STORED.resolve("finding.json"), "--device", device);

        assertThat(call.exitCode()).as(call.err()).isEqualTo(exitCode);
    }

    @Test
    void aRunsCaptureIsDecodedWithItsOwnKeys() throws IOException {
        Cli.call("check", STORED.resolve("run.pcapng"), "--protocol", "mle", "--out", out);

        assertThat(Cli.results(out).path("messages").asLong())
                .isPositive()
                .isEqualTo(json(results("check.json")).path("messages").asLong());
    }

    private static Path results(String name) {
        return STORED.resolve("results").resolve(name);
    }

    private static JsonNode json(Path file) throws IOException {
        return new ObjectMapper().readTree(file.toFile());
    }
}
