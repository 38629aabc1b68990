package dev.meshcert.walk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Device;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Input;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.StepResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.run.toy.ToyProtocol;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class WalkerTest {
    private static final String FEATURE = """
        Feature: toy
          @TOY-9-2 @MUST
          Rule: High odd bytes are answered
            Scenario: One is
              Then the device answers 101
          @TOY-WALK-d1 @MUST @walk
          Rule: Walks
            Scenario: Bytes
              When the suite takes "bytes" walks for 2000 requests, or 5 s on a real clock
              Then the model has judged the walks
        """;
    private static final RunOptions OPTIONS = RunOptions.of(1, false);

    /** It ignores 105 for 50 ms after a 108. */
    private static final ToyProtocol.Behaviour DISTRACTED = (frame, platform, timers) -> {
        if (frame.data().at(0) == 108) {
            platform.storage().put("until", Long.toString(platform.now() + 50));
        }
        if (frame.data().at(0) != 105
                || platform.now() >= Long.parseLong(platform.storage().getOrDefault("until", "0"))) {
            ToyProtocol.LAWFUL.receive(frame, platform, timers);
        }
    };

    @Test
    void aLawfulDevicePassesWithinTheBudgetAndTheRulesThatAppliedAreCounted() {
        AtomicInteger frames = new AtomicInteger();

        RunResult result = run(
                (frame, platform, timers) -> {
                    frames.incrementAndGet();
                    ToyProtocol.LAWFUL.receive(frame, platform, timers);
                },
                OPTIONS);

        assertThat(result.verdict()).isEqualTo(RunVerdict.CONFORMANT);
        assertThat(frames.get()).isBetween(1000, 2000);
        assertThat(result.devices().get(0).observedOrNothing().applied().get("TOY-9-2"))
                .isGreaterThan(400);
    }

    @Test
    void aBreachIsChargedToItsRuleAndShrunkToAScenarioThatShowsItAgain() {
        ScenarioResult found = finding(run(DISTRACTED, OPTIONS));

        assertThat(found.steps())
                .extracting(StepResult::text)
                .hasSize(4)
                .endsWith("the device is sent 108", "the device is sent 105", "the device has not broken TOY-9-2");
        FeatureFile saved = new FeatureFile("saved.feature", found.feature());
        assertThat(run(DISTRACTED, OPTIONS, List.of(saved), "FOUND").verdict()).isEqualTo(RunVerdict.NON_CONFORMANT);
        assertThat(run(ToyProtocol.LAWFUL, OPTIONS, List.of(saved), "FOUND").requirements())
                .extracting(RequirementResult::verdict)
                .containsExactly(Verdict.PASS);
    }

    @Test
    void aCrashIsShrunkAndLeavesTheRunIncomplete() {
        RunResult result = run(
                (frame, platform, timers) -> {
                    if (frame.data().at(0) == 110) {
                        throw new IllegalStateException("boom");
                    }
                    ToyProtocol.LAWFUL.receive(frame, platform, timers);
                },
                OPTIONS);

        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(finding(result).steps())
                .extracting(StepResult::text)
                .hasSize(3)
                .contains("the device is sent 110");
    }

    @Test
    void aMuteDevicePassesNoWalk() {
        assertThat(run((frame, platform, timers) -> {}, OPTIONS)
                        .requirements()
                        .get(1)
                        .reason())
                .contains("the walks could not begin");
    }

    @Test
    void walksThatAllLoseOutputDoNotPass() {
        RunResult result = run(
                wanted -> new ForwardingDevice(toy(ToyProtocol.LAWFUL)) {
                    private int inputs;

                    @Override
                    public void apply(Input input) {
                        inputs = input instanceof Input.Reset ? 0 : inputs + 1;
                        if (inputs > 8) {
                            throw DisturbedException.byLostOutput("a line was lost");
                        }
                        super.apply(input);
                    }
                },
                OPTIONS,
                List.of());

        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(result.requirements().get(1).reason()).contains("lost output in every walk");
        assertThat(result.devices().get(0).notices()).anyMatch(notice -> notice.contains("lost output in"));
    }

    @Test
    void aRuleThatNeverAppliedIsNotKeptToThoughItIsNotBroken() {
        FeatureFile asking = new FeatureFile("own.feature", """
    Feature: own
      @OWN-1-1 @MUST
      Rule: Kept
        Scenario: Kept
          Given the device answers 1
          Then the device keeps to TOY-9-2
      @OWN-1-2 @MUST
      Rule: Not broken
        Scenario: Not broken
          Given the device answers 1
          Then the device has not broken TOY-9-2
    """);

        assertThat(run(ToyProtocol.LAWFUL, OPTIONS, List.of(asking), "OWN-1").requirements())
                .extracting(RequirementResult::verdict)
                .containsExactly(Verdict.INCONCLUSIVE, Verdict.PASS);
    }

    @Test
    void anExplorationMakesAsManyMovesAsWereAskedFor() {
        AtomicLong moves = new AtomicLong();

        run(ToyProtocol.LAWFUL, OPTIONS.exploring(new Exploration(12_345, Long.MAX_VALUE, moves::addAndGet)));

        assertThat(moves).hasValue(12_345);
    }

    private static ScenarioResult finding(RunResult result) {
        return result.requirements().stream()
                .flatMap(requirement -> requirement.scenarios().stream())
                .filter(scenario -> scenario.feature() != null)
                .findFirst()
                .orElseThrow();
    }

    private static RunResult run(ToyProtocol.Behaviour behaviour, RunOptions options) {
        return run(behaviour, options, List.of());
    }

    private static RunResult run(
            ToyProtocol.Behaviour behaviour, RunOptions options, List<FeatureFile> more, String... selectors) {
        return run(wanted -> toy(behaviour), options, more, selectors);
    }

    private static Device toy(ToyProtocol.Behaviour behaviour) {
        return new SimulatedDevice("toy", "toy", "1", ToyProtocol.firmware(behaviour));
    }

    private static RunResult run(Connector connector, RunOptions options, List<FeatureFile> more, String... selectors) {
        Catalog catalog =
                new Catalog(ToyProtocol.INSTANCE, List.of(new FeatureFile("toy.feature", FEATURE))).plus(more);
        Rig rig = Rig.of("toy", List.of(), connector);
        return Runner.run(rig, Selection.of(List.of(catalog), List.of(selectors)), options, RunListener.NONE);
    }
}
