package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookUpCommandsTest {
    @Test
    void decodePrintsTheFields() {
        Cli.Call call = Cli.call("decode", "--protocol", "MLE", "0xFF", "00:03:02", "ab cd");

        assertThat(call.out()).containsIgnoringWhitespaces("\"command\":0", "\"value\":\"abcd\"");
        assertThat(call.exitCode()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"ff000305ab, 1, cut short", "ff0, 2, two digits", "000d0100000001aabbccddee, 2, needs more --context"})
    void decodeNamesWhatIsWrong(String hex, int exitCode, String complaint) {
        Cli.Call call = Cli.call("decode", "--protocol", "mle", hex);

        assertThat(call.err()).contains(complaint);
        assertThat(call.exitCode()).isEqualTo(exitCode);
    }

    @ParameterizedTest
    @CsvSource({
        "requirements, MLE-8-5 +MUST +device",
        "scenarios, \\.feature:\\d+",
        "steps, the device",
        "faults, MLE-8-5 +[a-z-]+:",
        "terms, setting +mle.tlv-numbers"
    })
    void listShowsEachSubject(String subject, String pattern) {
        assertThat(Cli.call("list", subject, "--requirement", "mle-8").out())
                .containsPattern(pattern)
                .doesNotContain("MLE-7-", "AMP");
    }

    @ParameterizedTest
    @CsvSource({"requirements, MLE-MESH-1 +MUST", "scenarios, interop/mle\\.feature:\\d+", "steps, MLE steps:\\R  \\S"})
    void listShowsWhatInteropRuns(String subject, String pattern) {
        assertThat(Cli.call("list", subject, "--interop", "--requirement", "mle-mesh")
                        .out())
                .containsPattern(pattern)
                .doesNotContain("MLE-8-", "AMP-");
    }

    @Test
    void helpIsAlsoACommand() {
        assertThat(Cli.call("help", "run")).isEqualTo(Cli.call("run", "--help"));
        assertThat(Cli.call("help")).isEqualTo(Cli.call("--help"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rnu | there is no command 'rnu'",
                "--rnu | Unknown option",
                "faults --seed abc | is not a whole number",
                "run --seed 1.5 | is not a whole number",
                "check a.pcap --protocol amp --port x | is not a whole number",
                "report --out= | the path is empty",
                "list --requirement , | matches no requirement",
                "list terms --interop | lists only"
            })
    void aWrongCallIsNamedInPlainWords(String call, String complaint) {
        Cli.Call wrong = Cli.call((Object[]) call.split(" "));

        assertThat(wrong.err()).contains(complaint);
        assertThat(wrong.exitCode()).isEqualTo(2);
    }

    @Test
    void aPathThatTheSystemRefusesIsAWrongCall() {
        assertThat(Cli.call("report", "--out", "a\0b").err())
                .contains("is not a valid path")
                .doesNotContain("java.");
    }

    @Test
    void aSelectorThatMatchesNothingIsAWrongCall() {
        Cli.Call call = Cli.call("list", "--requirement", "MLE-8-55");

        assertThat(call.err()).contains("matches no requirement", "did you mean 'MLE-8-5'");
        assertThat(call.exitCode()).isEqualTo(2);
    }
}
