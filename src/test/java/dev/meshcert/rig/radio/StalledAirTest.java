package dev.meshcert.rig.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.DeviceRun;
import dev.meshcert.run.RunListener;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A host or a device that stands still for a while must not pass a fault, nor a host fail the reference. */
class StalledAirTest {
    private static final String TRANSMIT_STATE = "MLE-3-d3";

    /** One run for each choice of the unicasts, by their numbers, at which a stall begins. */
    private static List<RequirementResult> run(
            String specimen, String id, boolean withHost, long millis, List<IntPredicate> choices) {
        List<SimulatedAir> benches = choices.stream()
                .map(unused -> new SimulatedAir(specimen, new SimulatedAir.Bench(0, false, false, false, 1)))
                .toList();
        // Once the air is known to be clean, one pass is enough.
        DeviceRun.complete(plan(benches, "MLE-8-4"));
        List<DeviceRun> runs = plan(benches, id);
        for (int i = 0; i < choices.size(); i++) {
            SimulatedAir air = benches.get(i);
            IntPredicate chosen = choices.get(i);
            int[] unicasts = {0};
            air.jammed = frame -> {
                if (!frame.isEmpty() && MacHeader.asksForAck(frame) && chosen.test(++unicasts[0])) {
                    air.stall(withHost, millis);
                }
                return false;
            };
        }
        DeviceRun.complete(runs);
        return runs.stream().flatMap(run -> run.requirements().stream()).toList();
    }

    private static List<DeviceRun> plan(List<SimulatedAir> benches, String id) {
        return benches.stream().map(air -> air.plan(RunListener.NONE, id)).toList();
    }

    private static List<IntPredicate> eachOf(int first, int last) {
        return IntStream.rangeClosed(first, last)
                .<IntPredicate>mapToObj(chosen -> number -> number == chosen)
                .toList();
    }

    /** The stalls outlast the time between Advertisements, the wait for one, and the link. */
    @ParameterizedTest
    @CsvSource({"false, 600", "false, 2500", "false, 4500", "true, 600", "true, 2500", "true, 4500"})
    void aStallPassesNoFault(boolean withHost, long millis) {
        // Among these unicasts are those of the only row that shows the fault.
        assertThat(run("reads-eight-records", TRANSMIT_STATE, withHost, millis, eachOf(16, 23)))
                .filteredOn(result -> result.id().equals(TRANSMIT_STATE))
                .extracting(RequirementResult::verdict)
                .contains(Verdict.FAIL)
                .doesNotContain(Verdict.PASS);
    }

    @ParameterizedTest
    @ValueSource(strings = {TRANSMIT_STATE, "MLE-7-4"})
    void aScenarioInWhichTheHostStalledIsRepeated(String id) {
        assertThat(run("", id, true, 4500, eachOf(1, 5)))
                .extracting(RequirementResult::verdict)
                .containsOnly(Verdict.PASS);
    }

    @Test
    void aHostThatKeepsStallingGivesNoVerdict() {
        assertThat(run("", TRANSMIT_STATE, true, 200, List.of(number -> number % 10 == 0)))
                .singleElement()
                .returns(Verdict.INCONCLUSIVE, RequirementResult::verdict)
                .matches(result -> String.valueOf(result.reason()).contains("the host stalled"));
    }
}
