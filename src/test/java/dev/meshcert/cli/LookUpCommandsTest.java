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

    @Test
    void aSelectorThatMatchesNothingIsAWrongCall() {
        Cli.Call call = Cli.call("list", "--requirement", "MLE-8-55");

        assertThat(call.err()).contains("matches no requirement", "did you mean 'MLE-8-5'");
        assertThat(call.exitCode()).isEqualTo(2);
    }
}
