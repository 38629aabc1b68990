package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.device.Fields;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** What the tests of rigs share: writing a rig file, running it and reading the results. */
final class Benches {
    private static final String SAMPLE = "1/4";
    private static final Map<List<String>, Map<String, String>> CLEAN = new ConcurrentHashMap<>();

    /** A finished run. */
    record Run(Cli.Call call, Path folder) {
        int exitCode() {
            return call.exitCode();
        }

        String troubles() {
            List<String> troubles = new ArrayList<>();
            Cli.results(folder).path("troubles").forEach(trouble -> troubles.add(trouble.asText()));
            return String.join("\n", troubles);
        }

        /** The verdict on each scenario that applies, by its Rule and name. */
        Map<String, String> scenarios() {
            Map<String, String> verdicts = new LinkedHashMap<>();
            for (JsonNode requirement : Cli.results(folder).path("requirements")) {
                for (JsonNode scenario : requirement.path("scenarios")) {
                    verdicts.put(
                            requirement.path("id").asText() + " "
                                    + scenario.path("name").asText(),
                            scenario.path("verdict").asText());
                }
            }
            verdicts.values().removeIf("not-applicable"::equals);
            return verdicts;
        }

        String resultsText() {
            return Cli.results(folder).toString();
        }
    }

    private Benches() {}

    static List<String> protocols() {
        return Protocols.all().stream().map(Protocol::name).toList();
    }

    static SimulatedDevice reference(String protocol) {
        return new ReferenceConnector("", Fields.NONE).simulate(Protocols.named(protocol));
    }

    /** Writes a rig file whose lines, from the fourth on, are the given ones. They start in {@code [device]}. */
    static Path rigFile(Path folder, String protocol, String... lines) {
        return write(
                folder.resolve("rig.toml"),
                "format = 1\nprotocol = '" + protocol + "'\n[device]\n" + String.join("\n", lines) + "\n");
    }

    /** Copies a shipped rig file, with a tolerance for a busy machine and any more timeouts. */
    static Path example(Path folder, String name, String timeouts) throws IOException {
        String text = Files.readString(Path.of("rigs", name));
        return write(folder.resolve(name), text + "\n[timeouts]\ntolerance = 500\n" + timeouts);
    }

    static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Run run(Path rig, String... requirements) {
        Path out = rig.resolveSibling("out");
        return new Run(Cli.call(runArguments(rig, requirements)), out);
    }

    /** Runs every fourth Rule or so, which has requests of all kinds and lengths. */
    static Run runSample(Path rig) {
        return runSample(rig.resolveSibling("out"), "--rig", rig);
    }

    static Run runSample(Path out, String option, Object device) {
        return new Run(Cli.call("run", option, device, "--out", out, "--shard", SAMPLE), out);
    }

    static Object[] runArguments(Path rig, String... requirements) {
        return Stream.concat(
                        Stream.of("run", "--rig", rig, "--out", rig.resolveSibling("out")),
                        Stream.of(requirements).flatMap(id -> Stream.of("--requirement", id)))
                .toArray();
    }

    /** Compares each scenario's verdict with the one that the reference gets in this process. */
    static void assertAsClean(Run run, String protocol, Path scratch) {
        assertAsClean(run, List.of("--protocol", protocol), scratch);
    }

    /** The same for a run of {@link #runSample}. */
    static void assertSampleAsClean(Run run, String protocol, Path scratch) {
        assertAsClean(run, List.of("--protocol", protocol, "--shard", SAMPLE), scratch);
    }

    private static void assertAsClean(Run run, List<String> selection, Path scratch) {
        Map<String, String> expected = CLEAN.computeIfAbsent(selection, unused -> {
            Path out = scratch.resolve("clean");
            Run clean = new Run(
                    Cli.call(Stream.concat(Stream.of("run", "--out", out), selection.stream())
                            .toArray()),
                    out);
            assertThat(clean.exitCode()).isZero();
            return clean.scenarios();
        });
        assertThat(run.scenarios()).as(run.call().out()).isEqualTo(expected);
        assertThat(run.exitCode()).as(run.call().out()).isZero();
    }

    static void await(String what, Callable<Boolean> condition) throws Exception {
        long giveUpAt = System.nanoTime() + Duration.ofSeconds(90).toNanos();
        while (!condition.call()) {
            assertThat(System.nanoTime() - giveUpAt).as("waiting for %s", what).isNegative();
            pause(20);
        }
    }

    static void pause(long millis) {
        LockSupport.parkNanos(Duration.ofMillis(millis).toNanos());
    }
}
