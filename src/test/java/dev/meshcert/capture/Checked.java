package dev.meshcert.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The result of checking a capture, as tests ask about it. */
record Checked(RunResult result) {
    private static final Pattern TALLY =
            Pattern.compile("of (\\d+) frames: ((\\d+) judged, (\\d+) other traffic, (\\d+) left out)");

    Checked {
        Matcher counts = tallyIn(result);
        assertThat(IntStream.of(3, 4, 5)
                        .mapToLong(group -> Long.parseLong(counts.group(group)))
                        .sum())
                .as("every frame is accounted for once in %s", result.rig())
                .isEqualTo(Long.parseLong(counts.group(1)));
    }

    private static Matcher tallyIn(RunResult result) {
        Matcher counts = TALLY.matcher(result.rig());
        assertThat(counts.find()).isTrue();
        return counts;
    }

    static Checked mle(Bytes capture) {
        return of("mle", capture, Layers.KEY);
    }

    static Checked of(String protocol, Bytes capture, Bytes... keys) {
        return of(
                protocol,
                capture,
                new CheckOptions(Claims.NONE, List.of(keys), Bytes.EMPTY, Set.of(), List.of(), Map.of(), false, ""));
    }

    static Checked of(String protocol, Bytes capture, CheckOptions options) {
        try {
            Path file = Files.createTempFile("capture", ".pcap");
            try {
                return new Checked(CaptureCheck.run(
                        Files.write(file, capture.toArray()), Protocols.named(protocol), options, line -> {}));
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    RunVerdict verdict() {
        return result.verdict();
    }

    long messages() {
        return Objects.requireNonNull(result.messages());
    }

    List<String> breaches() {
        return result.requirements().stream()
                .filter(requirement -> requirement.verdict().isBreach())
                .map(RequirementResult::id)
                .toList();
    }

    RequirementResult on(String id) {
        return result.requirements().stream()
                .filter(requirement -> requirement.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    String tally() {
        return tallyIn(result).group(2);
    }

    String notices() {
        return String.join("\n", result.devices().get(0).notices());
    }
}
