package dev.meshcert.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.report.SampleRuns;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Shard;
import dev.meshcert.run.toy.ToyProtocol;
import dev.meshcert.text.UsageException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergeTest {
    private static final RunOptions PLAIN = RunOptions.of(1, false);

    /** Breaks the every-frame rule TOY-9-1 in every scenario but that rule's own. */
    private static final ToyProtocol.Behaviour PADDING = (frame, platform, timers) -> ToyProtocol.LAWFUL.receive(
            frame.data().at(0) == 9 ? frame : frame.withData(frame.data().concat(Bytes.zeros(1))), platform, timers);

    /** Shows an undeclared capability in one rule's scenario. */
    private static final ToyProtocol.Behaviour BOASTING = (frame, platform, timers) -> {
        ToyProtocol.LAWFUL.receive(frame, platform, timers);
        if (frame.data().at(0) == 100) {
            platform.transmit(frame.withData(Bytes.of(ToyProtocol.TURBO)));
        }
    };

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void mergedShardsEqualOneRun(int count) {
        for (ToyProtocol.Behaviour behaviour : List.of(ToyProtocol.LAWFUL, PADDING, BOASTING)) {
            RunResult merged = merge(IntStream.range(0, count)
                    .mapToObj(i -> shard(behaviour, count - i, count, List.of()))
                    .toArray(RunResult[]::new));

            assertThat(merged)
                    .usingRecursiveComparison()
                    .ignoringFieldsMatchingRegexes(".*wallMillis", "started")
                    .isEqualTo(SampleRuns.run(behaviour));
        }
    }

    @Test
    void aShardCertifiesNothingAndAMissingOneLeavesTheRunIncomplete() {
        RunResult first = shard(ToyProtocol.LAWFUL, 1, 3, List.of());
        RunResult merged = merge(first, first, shard(ToyProtocol.LAWFUL, 3, 3, List.of()));

        assertThat(first.verdict()).isEqualTo(RunVerdict.PARTIAL);
        assertThat(merged.reason()).contains("shard 2 of 3 is missing");
        assertThat(List.of(merged, merge(merged), merge(first)))
                .allMatch(run -> run.verdict() == RunVerdict.INCOMPLETE);
    }

    @Test
    void shardsOfAnotherSplitFillNoGap() {
        RunResult first = shard(ToyProtocol.LAWFUL, 1, 2, List.of());

        assertThat(merge(first, shard(ToyProtocol.LAWFUL, 2, 3, List.of())).verdict())
                .isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(merge(first, shard(ToyProtocol.LAWFUL, 2, 2, List.of("TOY-2")))
                        .verdict())
                .isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void anEmptyShardIsRefused() {
        assertThatThrownBy(() -> shard(ToyProtocol.LAWFUL, 1, 3, List.of("TOY-2")))
                .hasMessageContaining("at most 2");
    }

    @Test
    void aLaterPassAnswersWhatWasOpenButErasesNoFailure() {
        RunResult rerun = SampleRuns.run("toy", ToyProtocol.LAWFUL, List.of("TOY-2-2", "TOY-9-1"), PLAIN);

        assertThat(merge(SampleRuns.TIRED, rerun).requirements())
                .extracting(r -> r.id() + " " + r.verdict().label())
                .contains("TOY-2-2 pass", "TOY-9-1 fail");
        assertThat(merge(rerun, rerun).verdict()).isEqualTo(RunVerdict.PARTIAL);
    }

    @Test
    void runsOfAnotherSeedDeviceOrFeaturesAreRefused() {
        assertRefused(SampleRuns.run("toy", ToyProtocol.LAWFUL, List.of(), RunOptions.of(2, false)), "seed");
        assertRefused(SampleRuns.run("other", ToyProtocol.LAWFUL, List.of(), PLAIN), "device");
        assertRefused(runOf("2", ""), "firmware");
        assertRefused(runOf("1", "# edited"), "toy features");
    }

    private static RunResult runOf(String version, String comment) {
        return SampleRuns.run(
                "toy",
                wanted -> new SimulatedDevice("toy", "toy", version, ToyProtocol.firmware(ToyProtocol.LAWFUL)),
                comment,
                List.of(),
                PLAIN);
    }

    private static void assertRefused(RunResult other, String difference) {
        assertThatThrownBy(() -> merge(SampleRuns.LAWFUL, other))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("differ in their " + difference);
    }

    private static RunResult shard(ToyProtocol.Behaviour behaviour, int index, int count, List<String> selectors) {
        return SampleRuns.run(
                "toy", behaviour, selectors, new RunOptions(1, false, true, new Shard(index, count), List.of()));
    }

    private static RunResult merge(RunResult... runs) {
        return RunMerge.of(
                Arrays.stream(runs).map(run -> new RunMerge.Part("a file", run)).toList());
    }
}
