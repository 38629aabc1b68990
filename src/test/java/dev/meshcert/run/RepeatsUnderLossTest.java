package dev.meshcert.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.results.Verdict;
import dev.meshcert.rig.radio.AirReport;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatsUnderLossTest {
    private static final Outcome FAILED = Outcome.of(Verdict.FAIL, "no answer");

    private static AirReport air(double lossRate, boolean missed) {
        return new AirReport(
                lossRate, 0, 0, missed, false, false, false, false, false, Optional.empty(), Optional.empty());
    }

    /** The attempts are P for a pass and F for a failure, and only the last may settle the verdict. */
    @ParameterizedTest
    @CsvSource({
        "0.0001, false, P,          PASS",
        "0.0001, true,  PP,         PASS",
        "0.09,   true,  PPP,        PASS",
        "0.0001, false, FF,         FAIL",
        "0.09,   true,  FFFFFF,     FAIL",
        "0.09,   true,  FPFFFFFFF,  FAIL",
        "0.09,   true,  FFPPPPPP,   PASS",
        "0.0001, false, FPPP,       INCONCLUSIVE",
        "0.09,   true,  FPFPFPFPFPFPFPFP, INCONCLUSIVE"
    })
    void theLossierTheAirTheMoreAttemptsMustAgree(double lossRate, boolean missed, String attempts, Verdict verdict) {
        RepeatsUnderLoss repeats = new RepeatsUnderLoss();

        List<Optional<Verdict>> verdicts = attempts.chars()
                .mapToObj(kind -> repeats.judge(kind == 'P' ? Outcome.PASS : FAILED, air(lossRate, missed))
                        .map(Outcome::verdict))
                .toList();

        assertThat(verdicts.subList(0, verdicts.size() - 1)).allMatch(Optional::isEmpty);
        assertThat(verdicts.get(verdicts.size() - 1)).contains(verdict);
    }
}
