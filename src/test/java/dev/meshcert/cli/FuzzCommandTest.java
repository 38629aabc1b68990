package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.ResultsSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FuzzCommandTest {
    private static final String FAULTY = "reference:reads-past-last-tlv";

    @TempDir
    Path folder;

    @Test
    void theCodecsAndTheReferenceGiveNoFinding() {
        Cli.Call call = Cli.call("fuzz", "--tries", 2000, "--out", folder);

        assertThat(call.exitCode()).as(call.out()).isZero();
        assertThat(call.out())
                .contains("umesh codec with umesh.dialect=plumcore: 2000 tries", "agent codec: 2000 tries")
                .contains("mle device: 2000 tries in fresh, challenging, linked");
        assertThat(Cli.results(folder).path("verdict").asText()).isEqualTo("partial");
    }

    @Test
    void aFindingIsReportedSavedAndReplaysUntilTheDeviceIsMended() throws IOException {
        Cli.Call call = Cli.call("fuzz", "--device", FAULTY, "--out", folder);
        Path file = saved(folder);

        assertThat(call.exitCode()).isEqualTo(1);
        assertThat(call.out()).contains("CRASH mle device", "--replay " + file + " --device " + FAULTY);
        assertThat(ResultsSchema.violations(Cli.results(folder))).isEmpty();
        assertThat(Files.readString(folder.resolve("report.html"))).contains("<h1>1 finding</h1>");
        assertThat(Files.readString(folder.resolve("junit.xml"))).contains("<failure");
        assertThat(Cli.call("report", "--out", folder).exitCode()).isEqualTo(1);
        assertThat(Cli.call("fuzz", "--replay", file, "--device", FAULTY).exitCode())
                .isEqualTo(1);
        assertThat(Cli.call("fuzz", "--replay", file).exitCode()).isZero();
    }

    @Test
    void theSameSeedGivesTheSameFindingInProcessAndOverExec() {
        String served = "exec:"
                + Cli.shellCommand("serve", "--protocol", "umesh", "--stdio", "--fault", "trusts-address-length");

        Cli.call("fuzz", "--device", "reference:trusts-address-length", "--seed", 7, "--out", folder.resolve("a"));
        Cli.call("fuzz", "--device", served, "--seed", 7, "--out", folder.resolve("b"));

        assertThat(saved(folder.resolve("a"))).hasSameBinaryContentAs(saved(folder.resolve("b")));
    }

    @Test
    void aCertificationInTheSameFolderIsLeftAlone() throws IOException {
        Cli.call("run", "--requirement", "MLE-8-5", "--out", folder);
        String before = Files.readString(folder.resolve("results.json"));

        Cli.call("fuzz", "--device", FAULTY, "--out", folder);
        Cli.Call again = Cli.call("fuzz", "--device", FAULTY, "--out", folder);

        assertThat(folder.resolve("results.json")).hasContent(before);
        assertThat(again.out()).contains("report: " + folder.resolve("fuzz").resolve("report.html"));
    }

    @Test
    void aDeviceThatCannotBeReachedExits3() {
        Cli.Call call = Cli.call("fuzz", "--device", "exec:exit 4", "--out", folder);

        assertThat(call.exitCode()).isEqualTo(3);
        assertThat(call.out()).contains("could not be reached").doesNotContain("NO FINDING");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mle   | linked      | reads-past-last-tlv      | {"wait": 5}, {"send": "a", "bytes": "000001"}
            mle   | fresh       | reads-past-missing-mic   | {"send": "RAW", "bytes": "00 0d 00000000 01"}
            amp   | parent      | trusts-pool-count        | {"flap": 0}, {"send": "link-2", "bytes": "a30000000000000000000000000000000001"}
            umesh | discovering | reads-past-last-property | {"send": "sealed", "bytes": "8041809cc7f30d0010fe"}
            """)
    void findingsOfFormat1GoOnReplaying(String protocol, String state, String fault, String moves) throws IOException {
        Path file = finding("\"protocol\": \"%s\", \"state\": \"%s\", \"seed\": 3, \"moves\": [%s]"
                .formatted(protocol, state, moves));

        assertThat(Cli.call("fuzz", "--replay", file, "--device", "reference:" + fault)
                        .exitCode())
                .isEqualTo(1);
    }

    @Test
    void aCodecsFindingReplays() throws IOException {
        Cli.Call call = Cli.call("fuzz", "--replay", finding("\"codec\": \"uorp\", \"bytes\": \"1080\""));

        assertThat(call.out()).contains("uorp codec: 1 try", "NO FINDING");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "state": "asleep", "seed": 1, "moves": []                             | unknown state 'asleep'
            "state": "fresh", "seed": 1.5, "moves": []                            | 'seed' must be a whole number
            "state": "fresh", "seed": 1, "moves": [{"wait": 1, "flap": 0}]        | move 1: must have one of
            "state": "fresh", "seed": 1, "moves": [{"wait": 86400000}]            | from 0 to 600000
            "state": "fresh", "seed": 1, "moves": [{"send": "a", "bytes": "0g"}]  | not a hex digit
            "state": "fresh", "seed": 1, "moves": [{"send": "z", "bytes": "00"}]  | the route 'z'
            "state": "fresh", "seed": 1, "moves": [{"flap": 0}]                   | flaps link 0
            """)
    void aWrongFindingIsRefusedWithItsCause(String rest, String cause) throws IOException {
        Cli.Call call = Cli.call("fuzz", "--replay", finding("\"protocol\": \"mle\", " + rest));

        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(call.err()).contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--tries 0",
                "--codecs --device reference",
                "--replay x.json --seed 2",
                "--protocol amp --device " + FAULTY
            })
    void aWrongCallExits2(String arguments) {
        Stream<Object> words = Stream.concat(Stream.of("fuzz", "--out", folder), Stream.of(arguments.split(" ", -1)));

        assertThat(Cli.call(words.toArray()).exitCode()).isEqualTo(2);
    }

    private Path finding(String fields) throws IOException {
        return Files.writeString(
                folder.resolve("finding.json"), "{\"format\": 1, \"finding\": \"crash\", " + fields + "}");
    }

    private static Path saved(Path out) {
        return out.resolve(Cli.results(out).at("/fuzz/findings/0/file").asText());
    }
}
