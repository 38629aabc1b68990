package dev.meshcert.firmware;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Slips that a C programmer makes, each in a copy of the firmware. CertificationTest passes the original. */
class PlantedBugTest {
    /** The bystander is a nearby requirement that the bug does not break. */
    record Bug(String broken, String bystander, String file, String right, String wrong) {}

    static Stream<Bug> bugs() {
        return Stream.of(
                new Bug("AMP-2.4.4-10", "AMP-2.4.4-3", "forwarding.c", "hop_count >= message", "hop_count > message"),
                new Bug(
                        "AMP-2.3.4-4",
                        "AMP-2.3.3-14",
                        "allocation.c",
                        "pools_available(&node->pools) / 2",
                        "(pools_available(&node->pools) + 1) / 2"),
                new Bug(
                        "AMP-2.3.3-4",
                        "AMP-2.3.3-8",
                        "acquisition.c",
                        "offer.size > node",
                        "offer.size > (uint32_t)node"),
                new Bug("AMP-3.5.2-1", "AMP-2.4.1-4", "discovery.c", "request->hop_count", "request->hop_limit"),
                new Bug(
                        "AMP-2.5-2",
                        "AMP-2.5-1",
                        "datagrams.c",
                        "while (find_code(node, destination, *code))",
                        "while (false)"),
                new Bug(
                        "AMP-5.3-1",
                        "AMP-2.3.6-7",
                        "revocation.c",
                        "if (pool->from_link != link)",
                        "if (!message && pool->from_link != link)"));
    }

    @ParameterizedTest
    @MethodSource("bugs")
    void failsTheRequirementThatItBreaks(Bug bug, @TempDir Path folder) throws IOException {
        String device = HostFirmware.execUri(buildWith(bug, folder));
        Path out = folder.resolve("report");

        Cli.Call run = Cli.call(
                "run",
                "--device",
                device,
                "--requirement",
                bug.broken(),
                "--requirement",
                bug.bystander(),
                "--seed",
                1,
                "--out",
                out);

        assertThat(Cli.verdicts(out))
                .as(run.toString())
                .containsEntry(bug.broken(), "fail")
                .containsEntry(bug.bystander(), "pass");
        assertThat(run.exitCode()).isEqualTo(1);
    }

    /** The sound build's objects come along, so that only the changed file is compiled. */
    private static Path buildWith(Bug bug, Path folder) throws IOException {
        Path output = copy(HostFirmware.program().getParent(), folder.resolve("output"));
        Path sources = copy(Make.FIRMWARE, folder.resolve("sources"));
        Path file = sources.resolve("amp").resolve(bug.file());
        String code = Files.readString(file);
        assertThat(code).containsOnlyOnce(bug.right());
        Files.writeString(file, code.replace(bug.right(), bug.wrong()));
        copy(Make.AGENT, folder.resolve("agent"));
        Make.run(sources, output, "host");
        return output.resolve("amp-node");
    }

    private static Path copy(Path from, Path to) throws IOException {
        try (Stream<Path> tree = Files.walk(from)) {
            for (Path path : tree.toList()) {
                Files.copy(path, to.resolve(from.relativize(path)), COPY_ATTRIBUTES);
            }
        }
        return to;
    }
}
