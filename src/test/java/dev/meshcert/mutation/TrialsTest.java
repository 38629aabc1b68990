package dev.meshcert.mutation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.protocol.Protocols;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrialsTest {
    private final Trials trials = new Trials(Protocols.named("mle"));

    @Test
    void aBrokenStackDrawsAComplaintAndLeavesNothingBehindForTheNextTrial() {
        List<Trials.Trial> replays = of("MLE-8-5", "");

        assertThat(replays).anyMatch(trial -> trials.complaint(trial, "MLE-8-5").isPresent());
        assertThat(replays).allMatch(trial -> trials.complaint(trial, "").isEmpty());
    }

    @Test
    void theSettingReachesTheReference() {
        assertThat(of("MLE-11.3-d1", "mle.tlv-numbers=draft-06"))
                .anyMatch(trial -> trials.complaint(trial, "").isPresent());
    }

    private List<Trials.Trial> of(String id, String setting) {
        return trials.under(setting).stream()
                .filter(trial -> trial.rule().ids().contains(id))
                .filter(trial -> trial.scenario().conditions().without().isEmpty())
                .toList();
    }
}
