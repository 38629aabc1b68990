package dev.meshcert.rig;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.Declaration;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RigFileTest {
    private static final String SECRET = "c0c1c2c3c4c5c6c7c8c9cacbcccdcecf";
    private static final String EXEC = "transport = 'exec'\ncommand = 'exit 9'";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            rest = 'x'                                | 6: unknown key 'rest' in [device]; did you mean 'reset'?
            baud = 9600                               | 6: 'baud' does not apply to this transport
            COMMAND = 'x'                             | 6: 'command' is given twice
            [timer]                                   | 6: unknown key 'timer'; did you mean 'timers'?
            [timers]; respons = 5                     | 7: unknown timer 'respons'; did you mean 'response'?
            [timers]; response = -5                   | 7: 'response' must be a whole number from 0
            [timers]; response = 1.5                  | 7: 'response' must be a whole number
            [timers]; max-links = 5                   | 7: unknown timer 'max-links'; it belongs in [values]
            [timeouts]; reply = '5s'                  | 7: 'reply' must be a whole number from 1
            [timeouts]; tolerance = 60000             | 7: 'tolerance' must be a whole number from 0 to 500
            [capabilities]; router = 'yes'            | 7: 'router' must be true or false
            [capabilities]; hop-limit-check = false   | 7: unknown capability 'hop-limit-check'; MLE has advertisements
            [values]; key-identifier = 0x10           | 7: 'key-identifier' must be in quotes
            [settings]; mle.tlv-number = 'body'       | 7: unknown setting 'mle.tlv-number'; did you mean 'mle.tlv-numbers'?
            [settings]; mle.tlv-numbers = 'other'     | 7: 'mle.tlv-numbers' must be one of registry
            [declarations]; MLE-8-5 = true            | 7: MLE-8-5 is tested, so it cannot be declared
            [declarations]; MLE-12-11 = true          | 7: unknown requirement 'MLE-12-11'; did you mean 'MLE-12-1'?
            [declarations]; MLE-12-1 = { note = 'x' } | 7: 'met' is missing
            [declarations]; MLE-12-1 = 'no'           | 7: 'MLE-12-1' must be true or false
            reset = "C:\\qt"                          | 6: not valid TOML at column 12: a backslash
            [device]                                  | 6: not valid TOML at column 1: this key or table is given twice
            """)
    void aMistakeGetsItsLineAndWhatToDo(String lines, String message) {
        assertThat(refusal(Benches.rigFile(folder, "mle", EXEC, lines.replace("; ", "\n"))))
                .contains("rig.toml:" + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                     | starts with 'format = 1'
            format = 2; future = true                              | 1: 'format' must be 1
            format = 1                                             | 'protocol' is missing
            format = 1; protocol = 'zigbee'                        | 2: 'protocol' must be one of "amp"
            format = 1; protocol = 'mle'; [device]; transprt = 1   | 4: unknown key 'transprt' in [device]; did you mean
            format = 1; protocol = 'mle'; device.transport = 'udp' | 'address' is missing in [device]
            format = 1; protocol = 'mle'; device.transport = 'bare'      | a bare rig needs 'address' in [values]
            format = 1; protocol = 'mle'; device.transport = 'container' | either 'image' or 'dockerfile'
            """)
    void anIncompleteFileSaysWhatItLacks(String lines, String message) {
        assertThat(refusal(Benches.write(folder.resolve("rig.toml"), lines.replace("; ", "\n"))))
                .contains(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[keys]\nkey = @",
                "[keys]\nkey = '@0'",
                "[keys]\nkey = '@zz'",
                "[keys]\nkey = \"@",
                "[keys]\nkey @",
                "[keys]\n@ = 1",
                "[keys]\nkye = '@'",
                "[keys]\nkey = 0x@",
                "[values]\naddress = '@g'",
                "[values]\nmrc = '@'",
                "[settings]\nmle.site-group = '@g'",
                "[timeouts]\nreply = '@'",
                "[@]"
            })
    void noErrorRepeatsASecret(String lines) {
        assertThat(refusal(Benches.rigFile(folder, "mle", EXEC, lines.replace("@", SECRET))))
                .contains("rig.toml:")
                .doesNotContainIgnoringCase("c1c2");
    }

    @Test
    void endlessNestingIsRefusedLikeAnyOtherMistake() {
        assertThat(refusal(Benches.rigFile(folder, "mle", EXEC, "reset = " + "[".repeat(100_000))))
                .contains("rig.toml:6");
        assertThat(refusal(Benches.rigFile(folder, "mle", EXEC, "[timers]", "a.".repeat(100_000) + "a = 1")))
                .contains("rig.toml:7");
    }

    @Test
    void anyLetterCaseEncodingAndSpellingOfDottedNamesIsRead() throws IOException {
        Path file = Files.writeString(folder.resolve("rig.toml"), """
                Format = 1
                PROTOCOL = "AMP"
                [Device]
                Transport = "UDP"
                Address = "udp://127.0.0.1:4700"
                [Timers]
                Reply\u00a0= 1_500
                [Settings]
                AMP.Route-Moves = "Always"
                "amp.own-address-counted" = true
                [Declarations]
                amp-1.3-1 = true
                [Declarations."AMP-1.3-2"]
                Met = false
                Note = "Only 127 bytes"
                """.replace("\n", "\r\n"), UTF_16);

        Rig rig = RigFile.read(file, Fields.of("amp.own-address-counted", "false"))
                .rig();

        assertThat(rig.overrides().timers()).isEqualTo(Fields.of("reply", 1500));
        assertThat(rig.overrides().settings())
                .isEqualTo(Fields.of("amp.route-moves", "always").with("amp.own-address-counted", "false"));
        assertThat(rig.declarations())
                .isEqualTo(Map.of(
                        "AMP-1.3-1", new Declaration(true, ""), "AMP-1.3-2", new Declaration(false, "Only 127 bytes")));
    }

    @Test
    void theFileOverridesTheGreetingAndItsKeysStayOutOfTheReports() throws IOException {
        Path rig = Benches.rigFile(
                folder,
                "mle",
                "transport = 'serial'",
                "port = 'tty'",
                "[capabilities]",
                "updates = false",
                "[timers]",
                "response = 37",
                "[keys]",
                "key = '" + SECRET + "'",
                "[declarations]",
                "MLE-12-1 = false");
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), "mle", FakeBoard::answer)) {
            Benches.Run run = Benches.run(rig, "MLE-8-2", "MLE-12-1", "MLE-8-5");

            assertThat(Cli.verdicts(run.folder()))
                    .isEqualTo(Map.of("MLE-8-2", "pass", "MLE-12-1", "fail", "MLE-8-5", "pass"));
            assertThat(run.resultsText())
                    .contains("\"response\":\"37\"", "the feature 'updates' but does not declare it");
            assertThat(run.resultsText()).contains("meshcert run --rig " + rig).doesNotContain(SECRET);
        }
    }

    @Test
    void aRigIsForOneProtocolAndOneDevice() {
        Path rig = Benches.rigFile(folder, "mle", "transport = 'serial'", "port = 'tty'");

        assertThat(refusal(rig, "--protocol", "amp")).contains("speaks mle, not amp");
        assertThat(refusal(rig, "--device", "reference")).contains("not both");
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), "amp", FakeBoard::answer)) {
            assertThat(refusal(rig)).contains("speaks 'amp', not mle");
        }
    }

    static Stream<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("rigs"))) {
            return files.filter(file -> file.toString().endsWith(".toml")).sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theExamplesAreValidAndTheBareOnesDescribeTheReference(Path example) throws IOException {
        Benches.write(folder.resolve("target/firmware/Dockerfile"), "FROM scratch");
        RigFile file = RigFile.read(Benches.write(folder.resolve(example), Files.readString(example)), Fields.NONE);

        assertThat(file.wiring().isPresent()).isEqualTo(example.toString().matches(".*(bare|radio)-.*"));
        if (file.wiring().isPresent()) {
            Protocol protocol = file.protocol();
            Claims own = new Profile(
                            protocol, Benches.reference(protocol.name()).greeting(), Claims.NONE, Fields.NONE, 0)
                    .claims();
            Claims declared = file.rig().overrides();
            assertThat(own.capabilities().asMap())
                    .containsAllEntriesOf(declared.capabilities().asMap());
            assertThat(own.timers().asMap())
                    .containsAllEntriesOf(declared.timers().asMap());
        }
    }

    private String refusal(Path rig, Object... more) {
        Cli.Call call = Cli.call(Stream.concat(Stream.of(Benches.runArguments(rig)), Stream.of(more))
                .toArray());
        assertThat(call.exitCode()).as(call.err()).isEqualTo(2);
        return call.out() + call.err();
    }
}
