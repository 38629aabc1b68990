package dev.meshcert.mle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.tamper.TamperedFirmware;
import dev.meshcert.testing.FramesOnlyDevice;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The MLE features on a bare rig, and on devices that miss only a recommendation. */
class MleFeaturesTest {
    private static final Protocol MLE = Protocols.named("mle");

    @ParameterizedTest
    @ValueSource(strings = {"", "trusting", "one-link", "minimal", "talkative"})
    void aLawfulBareDeviceThatIsNeverResetIsNeverBlamedOrInDoubt(String specimen) {
        assertThat(runBare(specimen, Samples.KEY_BYTES))
                .filteredOn(result -> result.verdict().isBreach() || result.verdict() == Verdict.INCONCLUSIVE)
                .extracting(result -> result.id() + ": " + result.reason())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'', MLE-8-1, PASS",
        "'', MLE-8-5, PASS",
        "'', MLE-8-d3, NOT_RUN",
        "'', MLE-8-d4, NOT_RUN",
        "'', MLE-7-d1, PASS",
        "mic-over-wrong-group, MLE-7-d1, INCONCLUSIVE",
        "ignores-hop-limit, MLE-8-1, FAIL",
        "takes-forwarded-update, MLE-8-1, FAIL",
        "takes-repeated-counter, MLE-8-5, FAIL",
        "challenges-replays, MLE-8-5, FAIL"
    })
    void framesAloneDecideWhatTheyCan(String specimen, String id, Verdict verdict) {
        assertThat(runBare(specimen, Samples.KEY_BYTES, id))
                .filteredOn(result -> result.id().equals(id))
                .extracting(RequirementResult::verdict)
                .containsExactly(verdict);
    }

    @Test
    void aWrongKeyInTheRigFileNeitherPassesNorFailsAnything() {
        assertThat(runBare("", Bytes.zeros(16)))
                .filteredOn(result -> result.verdict() == Verdict.PASS || result.verdict() == Verdict.FAIL)
                .extracting(RequirementResult::id)
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("recommendations")
    void missingOneRecommendationLeavesEveryMustPassed(String id) {
        assertThat(runWritten(id).requirements())
                .filteredOn(result -> result.level() == Level.MUST && result.verdict() != Verdict.DECLARED)
                .filteredOn(result -> result.verdict() != Verdict.PASS)
                .extracting(result -> result.id() + ": " + result.reason())
                .isEmpty();
    }

    static Stream<String> recommendations() {
        return Stream.concat(
                Catalog.of(MLE).rules().stream()
                        .filter(rule -> rule.level() == Level.SHOULD)
                        .map(Rule::id),
                Stream.of("retransmits-after-accept", "retransmits-after-reject", "drops-link-late"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"responder", "end-device", "links-only"})
    void aDeviceThatDoesLittleIsConformant(String specimen) {
        assertThat(runWhole(specimen).verdict()).isEqualTo(RunVerdict.CONFORMANT);
    }

    @Test
    void featuresThatAreUsedButNotDeclaredAreNamed() {
        assertThat(String.join(
                        " ",
                        resultOf(rigOf("minimal"), "MLE-9-d1").devices().get(0).notices()))
                .contains(
                        "'updates'",
                        "'router'",
                        "'rejects-when-full'",
                        "'parameter-requests'",
                        "'unicast-link-quality'")
                .doesNotContain("'advertisements'", "'retransmission'", "'challenge-back'");
    }

    @ParameterizedTest
    @CsvSource({
        "transmit-state-for-all, MLE-3-d2, FAIL",
        "early-transmit-state-in-accept, MLE-3-d2, FAIL",
        "swaps-outgoing-flags, MLE-3-d1, FAIL",
        "shares-counter-between-links, MLE-8-4, WARN",
        "unicast-request-hides-multicast, MLE-6.4-d3, WARN",
        "new-key-ends-replay-check, MLE-8-5, FAIL",
        "rejects-after-handshake, MLE-3-d1, PASS",
        "linked-counters-only, MLE-8-5, PASS",
        "asks-routers-only, MLE-7-d3, PASS",
        "timeout-from-accept, MLE-6.3-d1, PASS"
    })
    void aDeviceThatWasOnceMisjudgedGetsItsVerdict(String specimen, String id, Verdict verdict) {
        assertThat(verdictOf(id, resultOf(rigOf(specimen), id))).isEqualTo(verdict);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void aLastPageThatIsMarkedCompleteIsCaughtUnderEverySeed(long seed) {
        Selection selection = Selection.of(List.of(Catalog.of(MLE)), List.of("MLE-3-d1"));
        RunResult result = Runner.run(
                rigOf("last-page-is-complete"),
                selection,
                RunOptions.of(seed, false).withoutTraces(),
                RunListener.NONE);

        assertThat(verdictOf("MLE-3-d1", result)).isEqualTo(Verdict.FAIL);
    }

    /** The device's clock is stepped all the same, so this counts its minutes without spending them. */
    @Test
    void ordinaryTimersCostLessThanFortyMinutesOfARealClock() {
        RunResult result = resultOf(onRealClock(settings -> MLE.variants().stream()
                .filter(variant -> variant.name().equals("ordinary-timers"))
                .findFirst()
                .orElseThrow()
                .firmware()
                .apply(settings)));

        assertThat(result.verdict()).isEqualTo(RunVerdict.CONFORMANT);
        assertThat(result.requirements().stream()
                        .flatMap(one -> one.scenarios().stream())
                        .mapToLong(ScenarioResult::deviceMillis)
                        .sum())
                .isBetween(600_000L, 2_400_000L);
    }

    @ParameterizedTest
    @CsvSource({
        "takes-forged-accept, MLE-8-d1",
        "takes-stale-reject, MLE-8-5",
        "forwarded-keeps-link-alive, MLE-8-1",
        "ignores-omission, MLE-3-d3"
    })
    void rowsThatShareAnAdvertisementStillCatchAFault(String fault, String id) {
        Fault seeded = MLE.faults().stream()
                .filter(one -> one.name().equals(fault))
                .findFirst()
                .orElseThrow();
        Rig rig = onRealClock(settings -> TamperedFirmware.of(seeded.firmware().apply(settings))
                .claiming(claims -> claims.withTimer("advertisement", 5000)));

        assertThat(verdictOf(id, resultOf(rig, id))).isEqualTo(Verdict.FAIL);
    }

    private static Rig onRealClock(Function<Settings, Firmware> firmware) {
        Device stepped = new SimulatedDevice("mle", "test", "1", firmware.apply(Settings.defaults(MLE)));
        return Rig.of("real", List.of(), wanted -> new ForwardingDevice(stepped) {
            @Override
            public Greeting greeting() {
                return stepped.greeting().withRealClock();
            }
        });
    }

    private static Verdict verdictOf(String id, RunResult result) {
        return result.requirements().stream()
                .filter(one -> one.id().equals(id))
                .findFirst()
                .orElseThrow()
                .verdict();
    }

    private static Rig rigOf(String specimen) {
        return Rig.of(specimen, List.of(), new ReferenceConnector(specimen, Fields.NONE));
    }

    private static RunResult runWritten(String specimen) {
        return resultOf(
                rigOf(specimen),
                Catalog.of(MLE).rules().stream()
                        .filter(rule -> !rule.walks())
                        .map(Rule::id)
                        .toArray(String[]::new));
    }

    private static RunResult runWhole(String specimen) {
        return resultOf(rigOf(specimen));
    }

    private static List<RequirementResult> runBare(String specimen, Bytes key, String... ids) {
        Device device = bare(new ReferenceConnector(specimen, Fields.NONE).simulate(MLE));
        return resultOf(
                        new Rig(
                                "bare",
                                List.of(),
                                wanted -> device,
                                Claims.NONE.withValue("address", Samples.DEVICE),
                                Fields.of("key", key),
                                Map.of(),
                                Timeouts.DEFAULT,
                                0),
                        ids)
                .requirements();
    }

    private static RunResult resultOf(Rig rig, String... ids) {
        Selection selection = Selection.of(List.of(Catalog.of(MLE)), List.of(ids));
        return Runner.run(rig, selection, RunOptions.of(1, false).withoutTraces(), RunListener.NONE);
    }

    private static Device bare(Device stopped) {
        stopped.apply(new Input.Start(Samples.CONFIGURATION));
        return new FramesOnlyDevice(stopped);
    }
}
