package dev.meshcert.mle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.testing.FramesOnlyDevice;
import java.util.List;
import java.util.Map;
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
        "ignores-hop-limit, MLE-8-1, FAIL",
        "takes-forwarded-update, MLE-8-1, FAIL",
        "takes-repeated-counter, MLE-8-5, FAIL",
        "challenges-replays, MLE-8-5, FAIL"
    })
    void framesAloneDecideTheHopLimitAndReplayRules(String specimen, String id, Verdict verdict) {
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
        assertThat(runWhole(id).requirements())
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
    @ValueSource(strings = {"responder", "end-device"})
    void aDeviceThatDoesLittleIsConformant(String specimen) {
        assertThat(runWhole(specimen).verdict()).isEqualTo(RunVerdict.CONFORMANT);
    }

    @Test
    void featuresThatAreUsedButNotDeclaredAreNamed() {
        assertThat(String.join(" ", runWhole("minimal").devices().get(0).notices()))
                .contains(
                        "'updates'",
                        "'router'",
                        "'rejects-when-full'",
                        "'parameter-requests'",
                        "'unicast-link-quality'")
                .doesNotContain("'advertisements'", "'retransmission'", "'challenge-back'");
    }

    private static RunResult runWhole(String specimen) {
        return resultOf(Rig.of(specimen, List.of(), new ReferenceConnector(specimen, Fields.NONE)));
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
