package dev.meshcert.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The suite and the C node are two readings of one draft, so a failure here may be a fault of either. */
class CertificationTest {
    /** A timer that repeats a frame, and one that ends a route. */
    private static final String[] TIMED = {"AMP-2.3.6-6", "AMP-2.4.3-1"};

    @Test
    void theHostBuildIsConformantOverUdp(@TempDir Path out) {
        try (RunningFirmware firmware = HostFirmware.onUdp("stepped")) {
            assertConformant(firmware, out);
        }
    }

    @Test
    void theEmulatedBoardIsConformantOverItsSerialPort(@TempDir Path out) {
        try (RunningFirmware board = EmulatedBoard.boot("amp-node.elf")) {
            assertConformant(board, out);
        }
    }

    @Test
    void theHostBuildKeepsItsTimersOnARealClock(@TempDir Path out) {
        try (RunningFirmware firmware = HostFirmware.onUdp("real")) {
            assertTimersPass(firmware, out);
        }
    }

    @Test
    void theEmulatedBoardKeepsItsTimersOnARealClock(@TempDir Path out) {
        try (RunningFirmware board = EmulatedBoard.boot("amp-node-real-clock.elf")) {
            assertTimersPass(board, out);
        }
    }

    @Test
    void theHostBuildGivesTheFuzzerNoFinding(@TempDir Path out) {
        try (RunningFirmware firmware = HostFirmware.onUdp("stepped")) {
            Cli.Call run = Cli.call("fuzz", "--device", firmware.uri(), "--tries", 3000, "--out", out);

            assertThat(run.exitCode()).as(run.toString()).isZero();
            assertThat(run.out()).doesNotContain("not fuzzed");
        }
    }

    @Test
    void anOfferLapsesWhenItsMakerAsksForAnAddress(@TempDir Path out) throws IOException {
        Path finding = Files.writeString(out.resolve("finding.json"), """
                {"format": 1, "finding": "unlawful-output", "protocol": "amp", "state": "unaddressed", "seed": 1,
                 "moves": [
                  {"send": "link-0", "bytes": "a1 0100000000000000 0000000000000000 01 0000000000000000 0000000000010000"},
                  {"send": "link-0", "bytes": "c1 0000000000000000 0000000000000000"},
                  {"wait": 1000}]}
                """);
        try (RunningFirmware firmware = HostFirmware.onUdp("stepped")) {
            Cli.Call run = Cli.call("fuzz", "--replay", finding, "--device", firmware.uri());

            assertThat(run.exitCode()).as(run.toString()).isZero();
        }
    }

    private static void assertConformant(RunningFirmware firmware, Path out) {
        Cli.Call run = Cli.call("run", "--device", firmware.uri(), "--strict", "--seed", 1, "--out", out);

        assertThat(run.exitCode()).as(run.toString()).isZero();
        assertThat(Cli.results(out).path("verdict").asText()).isEqualTo("conformant");
        assertThat(Cli.verdicts(out).values()).doesNotContain("not-run", "not-applicable");
    }

    private static void assertTimersPass(RunningFirmware firmware, Path out) {
        Cli.Call run = Cli.call(
                "run",
                "--device",
                firmware.uri(),
                "--requirement",
                TIMED[0],
                "--requirement",
                TIMED[1],
                "--seed",
                1,
                "--out",
                out);

        assertThat(Cli.verdicts(out))
                .as(run.toString())
                .containsEntry(TIMED[0], "pass")
                .containsEntry(TIMED[1], "pass");
    }
}
