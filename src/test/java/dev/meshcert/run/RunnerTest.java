package dev.meshcert.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.results.Declaration;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.toy.ToyProtocol;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunnerTest {
    private static final ToyProtocol.Behaviour MUTE = (frame, platform, timers) -> {};
    private static final ToyProtocol.Behaviour ECHO = (frame, platform, timers) -> platform.transmit(frame);
    private static final String IGNORES_EVEN = "Then the device ignores 2; But the device answers 3";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @MUST   | Then the device answers 1                              | PASS           | CONFORMANT
            @MUST   | Then the device answers 2                              | FAIL           | NON_CONFORMANT
            @MUST   | Then the device answers 1; And the device answers 2    | FAIL           | NON_CONFORMANT
            @SHOULD | Then the device answers 2                              | WARN           | CONFORMANT
            @INFO   | Then the device answers 2                              | INCONCLUSIVE   | CONFORMANT
            @MUST   | Given the device answers 2; Then the device answers 1  | INCONCLUSIVE   | INCOMPLETE
            @MUST   | Then the device ignores 2; But the device answers 4    | INCONCLUSIVE   | INCOMPLETE
            @MUST   | Then the device ignores 2                              | INCONCLUSIVE   | INCOMPLETE
            @MUST   | Then the device answers 1; And no such step            | INCONCLUSIVE   | INCOMPLETE
            @MUST   | When the device naps; Then the device answers 1        | NOT_RUN        | INCOMPLETE
            @MUST   | When the device is asked to dance; Then 1 ms pass      | NOT_RUN        | INCOMPLETE
            @MUST @needs:dance    | Then the device answers 1                | NOT_RUN        | INCOMPLETE
            @MUST @with:turbo     | Then the device answers 2                | NOT_APPLICABLE | CONFORMANT
            @MUST @without:turbo  | Then the device answers 2                | FAIL           | NON_CONFORMANT
            """)
    void keywordsAndTagsDecideTheVerdict(String tags, String steps, Verdict verdict, RunVerdict overall) {
        RunResult result = run(ToyProtocol.LAWFUL, rule("@TOY-1-1 " + tags, steps));

        assertThat(only(result).verdict()).isEqualTo(verdict);
        assertThat(only(result).reason() == null).isEqualTo(verdict == Verdict.PASS);
        assertThat(result.verdict()).isEqualTo(overall);
    }

    @Test
    void aFeatureThatAScenarioShowsIsTestedWhateverIsDeclared() {
        RunResult result = run(
                ToyProtocol.LAWFUL,
                rule("@TOY-1-1 @MUST @with:turbo", "Then the device answers 2")
                        + rule("@TOY-1-2 @MUST @without:turbo", "Then the device answers 2")
                        + rule("@TOY-1-3 @MUST", "Then the device answers " + ToyProtocol.TURBO));

        assertThat(result.requirements())
                .extracting(RequirementResult::verdict)
                .containsExactly(Verdict.FAIL, Verdict.NOT_APPLICABLE, Verdict.PASS);
        assertThat(result.devices().get(0).notices())
                .singleElement()
                .asString()
                .contains("'turbo'", "tested all the same");
    }

    @Test
    void aFeatureThatOnlyTheProbeShowsIsTestedOrNamesWhatItLacks() {
        ToyProtocol.Behaviour probed = (frame, platform, timers) -> ToyProtocol.LAWFUL.receive(
                frame.data().at(0) == 100 ? frame.withData(Bytes.of(ToyProtocol.TURBO)) : frame, platform, timers);

        RunResult result =
                run(probed, rule("@TOY-1-1 @SHOULD @with:turbo", "When the device naps; Then the device answers 1"));

        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(result.reason()).contains("'turbo'", "the timer 'nap'");
    }

    @Test
    void behaviourCorrectsOrContradictsADeclaration() {
        RunResult corrected = run(ToyProtocol.LAWFUL, rule("@TOY-1-1 @MUST", "Then the device answers 79"));
        RunResult contradicted = run(ToyProtocol.LAWFUL, rule("@TOY-1-1 @MUST", "Then the device answers 81"));

        assertThat(corrected.devices().get(0).values()).containsEntry("size", "2");
        assertThat(corrected.verdict()).isEqualTo(RunVerdict.CONFORMANT);
        assertThat(contradicted.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(contradicted.reason()).contains("it naps", "'nap'");
    }

    @ParameterizedTest
    @CsvSource({"60000, CONFORMANT", "60001, INCOMPLETE"})
    void aTimerThatNoNetworkCanUseCertifiesNothing(long nap, RunVerdict verdict) {
        Rig rig = rig(connector(ToyProtocol.LAWFUL)).withOverrides(Claims.NONE.withTimer("nap", nap));

        RunResult result = run(rig, rule("@TOY-1-1 @MUST", "Then the device answers 1"), List.of(), false);

        assertThat(result.verdict()).isEqualTo(verdict);
        assertThat(result.reason().contains("'nap'")).isEqualTo(verdict == RunVerdict.INCOMPLETE);
    }

    @Test
    void aSectionThatIsNotNormativeOnlyWarnsInAStrictRun() {
        RunResult result = run(
                rig(connector(ToyProtocol.LAWFUL)),
                rule("@TOY-1-1 @SHOULD @informative", "Then the device answers 2"),
                List.of(),
                true);

        assertThat(only(result).verdict()).isEqualTo(Verdict.WARN);
        assertThat(result.verdict()).isEqualTo(RunVerdict.CONFORMANT);
    }

    @Test
    void silenceFromAMuteDeviceIsNoPass() {
        assertThat(only(run(MUTE, rule("@TOY-1-1 @MUST", IGNORES_EVEN))).reason())
                .contains("twin stimulus failed");
    }

    @Test
    void aFailureMarksTheOffendingFrameAndHidesKeys() {
        ScenarioResult scenario = only(run(ECHO, rule("@TOY-1-1 @MUST", IGNORES_EVEN)))
                .scenarios()
                .get(0);

        assertThat(scenario.trace())
                .filteredOn(TraceEntry::offending)
                .singleElement()
                .satisfies(entry -> {
                    assertThat(entry.from()).isEqualTo("device");
                    assertThat(entry.bytes()).isEqualTo("02");
                });
        assertThat(scenario.toString()).contains("secret-key").doesNotContain("c0ffee");
        assertThat(scenario.again()).isEqualTo("meshcert run --device 'a b' --requirement TOY-1-1 --seed 1");
    }

    @Test
    void aForbiddenAnswerThatComesLateStillFails() {
        ToyProtocol.Behaviour late = (frame, platform, timers) ->
                timers.after(frame.data().at(0) == 2 ? 105 : 10, () -> platform.transmit(frame));

        assertThat(only(run(late, rule("@TOY-1-1 @MUST", IGNORES_EVEN))).verdict())
                .isEqualTo(Verdict.FAIL);
    }

    @Test
    void aScenarioThatIsNotRunKeepsItsRequirementFromPassing() {
        String rule =
                rule("@TOY-1-1 @MUST", "Then the device answers 1", "When the device naps; Then the device answers 1");

        assertThat(only(run(ToyProtocol.LAWFUL, rule)).verdict()).isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void anEveryFrameRuleIsChargedToItsOwnIdEvenWhenNotSelected() {
        ToyProtocol.Behaviour padding = (frame, platform, timers) ->
                platform.transmit(frame.withData(frame.data().concat(Bytes.zeros(1))));
        String rules = rule("@TOY-1-1 @MUST", "Then the device answers 1")
                + rule("@TOY-9-1 @TOY-9-2 @MUST", "Then the device answers 1");

        RunResult result = run(rig(connector(padding)), rules, List.of("toy-1"), false);

        assertThat(result.requirements())
                .extracting(r -> r.id() + " " + r.verdict().label())
                .containsExactly("TOY-1-1 pass", "TOY-9-1 fail", "TOY-9-2 fail");
        assertThat(result.requirements().get(1).scenarios().get(0).seenIn()).isEqualTo("TOY-1-1");
        assertThat(result.verdict()).isEqualTo(RunVerdict.NON_CONFORMANT);
    }

    @Test
    void aSelectionIsPartialAndStrictCountsWarnings() {
        String rule = rule("@TOY-1-1 @SHOULD", "Then the device answers 2");

        assertThat(run(rig(connector(MUTE)), rule, List.of("TOY-1-1"), false).verdict())
                .isEqualTo(RunVerdict.PARTIAL);
        assertThat(run(rig(connector(MUTE)), rule, List.of("TOY-1-1"), true).verdict())
                .isEqualTo(RunVerdict.NON_CONFORMANT);
    }

    @Test
    void aCrashIsRecordedAgainstItsScenarioAndTheRunGoesOn() {
        ToyProtocol.Behaviour fragile = (frame, platform, timers) -> platform.transmit(
                frame.withData(Bytes.of(frame.data().at(0) == 5 ? frame.data().at(9) : 1)));

        RunResult result = run(
                fragile,
                rule("@TOY-1-1 @SHOULD", "Then the device answers 5")
                        + rule("@TOY-1-2 @MUST", "Then the device answers 1"));

        assertThat(result.requirements())
                .extracting(RequirementResult::verdict)
                .containsExactly(Verdict.INCONCLUSIVE, Verdict.PASS);
        assertThat(result.troubles()).singleElement().asString().contains("rebooted unasked in TOY-1-1");
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    @ParameterizedTest
    @CsvSource({"0, FAIL", "2, PASS", "3, FAIL"})
    void aScenarioThatFailsWhileTheHostStallsIsTriedThreeTimes(int stalls, Verdict verdict) {
        AtomicInteger attempts = new AtomicInteger();
        Connector stalling = wanted -> new ForwardingDevice(
                connector(ToyProtocol.LAWFUL).connect(wanted)) {
            @Override
            public Greeting greeting() {
                return new Greeting("toy", "toy", "1", false, super.greeting().controls(), Claims.NONE);
            }

            @Override
            public void apply(Input input) {
                if (!(input instanceof Input.Receive) || attempts.getAndIncrement() >= Math.max(1, stalls)) {
                    super.apply(input);
                } else if (stalls > 0) {
                    super.advance(now() + Rig.DEFAULT_TOLERANCE + 1);
                }
            }
        };

        RunResult result = run(
                rig(stalling).withOverrides(Claims.NONE.withCapability("turbo", true)),
                rule("@TOY-1-1 @MUST", "Then the device answers 1"),
                List.of(),
                false);

        assertThat(only(result).verdict()).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource({"1, true, PASS, 0", "1, false, INCONCLUSIVE, 1", "9, true, INCONCLUSIVE, 1"})
    void aScenarioIsRepeatedAfterATimeoutOnlyIfTheDeviceGoesOnByItself(
            int timeouts, boolean goesOn, Verdict verdict, int troubles) {
        AtomicInteger inputs = new AtomicInteger();
        Connector pausing =
                wanted -> new ForwardingDevice(connector(ToyProtocol.LAWFUL).connect(wanted)) {
                    @Override
                    public Greeting greeting() {
                        return super.greeting().withRealClock();
                    }

                    @Override
                    public void apply(Input input) {
                        if (input instanceof Input.Receive && inputs.getAndIncrement() < timeouts) {
                            throw DeviceLostException.byTimeout("no reply");
                        }
                        super.apply(input);
                    }

                    @Override
                    public void advance(long until) {
                        if (!goesOn && inputs.get() > 0) {
                            throw DeviceLostException.byTimeout("no reply");
                        }
                        super.advance(until);
                    }
                };

        RunResult result = run(
                rig(pausing).withOverrides(Claims.NONE.withCapability("turbo", true)),
                rule("@TOY-1-1 @MUST", "Then the device answers 1"),
                List.of(),
                false);

        assertThat(only(result).verdict()).isEqualTo(verdict);
        assertThat(result.troubles()).hasSize(troubles);
    }

    @Test
    void anUnreachableDeviceRunsNothing() {
        Connector unplugged = wanted -> {
            throw new DeviceLostException("unplugged");
        };

        RunResult result = run(rig(unplugged), rule("@TOY-1-1 @SHOULD", "Then the device answers 1"), List.of(), false);

        assertThat(only(result).verdict()).isEqualTo(Verdict.NOT_RUN);
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(result.reason()).contains("unplugged");
    }

    @Test
    void aSelectionThatTestsNothingSaysSo() {
        String rules = "@TOY-1-1 @MUST @declared\nRule: a\n" + rule("@TOY-1-2 @MUST", IGNORES_EVEN);
        Rig rig = new Rig(
                "toy",
                List.of(),
                connector(ToyProtocol.LAWFUL),
                Claims.NONE,
                Fields.NONE,
                Map.of(),
                Timeouts.DEFAULT,
                0);

        assertThat(run(rig, rules, List.of("TOY-1-1"), false).reason()).startsWith("Nothing was tested");
        assertThat(run(rig, rules, List.of("TOY-1-2"), false).reason()).startsWith("A selection was run");
    }

    @Test
    void aDeclaredRuleNeverPassesAndADeclaredNoIsABreach() {
        String rules =
                "@TOY-1-1 @MUST @declared\nRule: a\n@TOY-1-2 @MUST @declared\nRule: b\n@TOY-1-3 @MUST @declared\nRule: c\n";
        Map<String, Declaration> answers =
                Map.of("TOY-1-1", new Declaration(true, ""), "TOY-1-2", new Declaration(false, ""));
        Rig rig = new Rig("toy", List.of(), connector(MUTE), Claims.NONE, Fields.NONE, answers, Timeouts.DEFAULT, 0);

        assertThat(run(rig, rules, List.of(), false).requirements())
                .extracting(RequirementResult::verdict)
                .containsExactly(Verdict.DECLARED, Verdict.FAIL, Verdict.DECLARED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @MUST                      | Then 1 ms pass | needs an id
            @TOY-1-1                   | Then 1 ms pass | one of @MUST
            @TOY-1-1 @MUST             | When 1 ms pass | can never fail
            @TOY-1-1 @MUST @declared   | Then 1 ms pass | either scenarios or
            @TOY-1-1 @MUST @with:trubo | Then 1 ms pass | did you mean 'turbo'
            """)
    void aRuleThatCannotBeJudgedIsRefused(String tags, String steps, String complaint) {
        assertThatThrownBy(() -> run(MUTE, rule(tags, steps)))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("toy.feature:", complaint);
    }

    private static String rule(String tags, String... scenarios) {
        StringBuilder text = new StringBuilder(tags + "\nRule: a rule\n");
        for (int i = 0; i < scenarios.length; i++) {
            text.append("Scenario: number ")
                    .append(i)
                    .append('\n')
                    .append(scenarios[i].replace(';', '\n'))
                    .append('\n');
        }
        return text.toString();
    }

    private static Connector connector(ToyProtocol.Behaviour behaviour) {
        return wanted -> new SimulatedDevice("toy", "toy", "1", ToyProtocol.firmware(behaviour));
    }

    private static Rig rig(Connector connector) {
        return Rig.of("toy", List.of("--device", "a b"), connector);
    }

    private static RunResult run(ToyProtocol.Behaviour behaviour, String rules) {
        return run(rig(connector(behaviour)), rules, List.of(), false);
    }

    private static RunResult run(Rig rig, String rules, List<String> selectors, boolean strict) {
        Catalog catalog =
                new Catalog(ToyProtocol.INSTANCE, List.of(new FeatureFile("toy.feature", "Feature: toy\n" + rules)));
        return Runner.run(rig, Selection.of(List.of(catalog), selectors), RunOptions.of(1, strict), RunListener.NONE);
    }

    private static RequirementResult only(RunResult result) {
        assertThat(result.requirements()).hasSize(1);
        return result.requirements().get(0);
    }
}
