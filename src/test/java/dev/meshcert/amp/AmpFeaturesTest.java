package dev.meshcert.amp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The AMP features under the other readings, on a bare rig, and on devices that miss only a recommendation. */
class AmpFeaturesTest {
    private static final Protocol AMP = Protocols.named("amp");

    @Test
    void theReferencePassesUnderTheOtherReadings() {
        Fields readings = Fields.of("amp.pool-revoked-type", "a5")
                .with("amp.own-address-counted", "true")
                .with("amp.route-moves", "always");

        assertThat(unpassed(run(simulated("", readings)))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "amp.pool-revoked-type, a5, AMP-2.3.6-7",
        "amp.own-address-counted, true, AMP-2.3.4-4",
        "amp.route-moves, always, AMP-2.4.2-5"
    })
    void aDeviceThatFollowsAnotherReadingThanItDeclaresIsCaught(String setting, String value, String id) {
        Device device = simulated("", Fields.of(setting, value));
        Rig rig = Rig.of("test", List.of(), wanted -> device)
                .withOverrides(simulated("", Fields.NONE).greeting().claims());

        assertThat(run(rig, id))
                .anyMatch(result -> result.id().equals(id) && result.verdict().isBreach());
    }

    @ParameterizedTest
    @CsvSource({"'', true", "'', false", "slow, false", "minimal, false"})
    void aLawfulBareDeviceIsNeverBlamedOrInDoubt(String specimen, boolean resettable) {
        List<RequirementResult> results = run(new FramesOnly(simulated(specimen, Fields.NONE), resettable));

        assertThat(results)
                .filteredOn(result -> result.verdict().isBreach() || result.verdict() == Verdict.INCONCLUSIVE)
                .extracting(result -> result.id() + ": " + result.reason())
                .isEmpty();
        assertThat(results)
                .filteredOn(result -> result.verdict() == Verdict.PASS)
                .hasSizeGreaterThan(70);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gives-low-half",
                "offers-a-quarter",
                "silent-without-pools",
                "revocation-takes-all",
                "never-acknowledges",
                "never-floods-data",
                "never-replies",
                "greets-nobody",
                "goodbye-unacknowledged",
                "asks-once",
                "leaf-only",
                "one-offer-at-a-time",
                "never-rejoins",
                "drops-passing-acknowledgements",
                "floods-despite-routes"
            })
    void missingARecommendationBlocksNoCertification(String fault) {
        Device device = simulated(fault, Fields.NONE);
        String own = AMP.faults().stream()
                .filter(any -> any.name().equals(fault))
                .findFirst()
                .orElseThrow()
                .requirement();
        // The bursts cost more than all the other scenarios, and rest on no recommendation.
        String[] written = Catalog.of(AMP).rules().stream()
                .filter(rule -> rule.ids().contains(own)
                        || (rule.level() == Level.MUST
                                && !rule.walks()
                                && !rule.id().equals("AMP-2.5-2")))
                .map(rule -> rule.id())
                .toArray(String[]::new);
        List<RequirementResult> results = run(Rig.of("test", List.of(), wanted -> device), written);

        assertThat(results).anyMatch(result -> result.verdict() == Verdict.WARN);
        assertThat(results)
                .filteredOn(result -> result.level() == Level.MUST
                        && (result.verdict().isBreach() || result.verdict().isOpen()))
                .extracting(result -> result.id() + ": " + result.reason())
                .isEmpty();
    }

    @Test
    void aLongReplyTimeDoesNotStretchImmediately() {
        assertThat(runClaiming("revokes-late", Claims.NONE.withTimer("reply", 5000), "AMP-2.3.6-7"))
                .anyMatch(result -> result.id().equals("AMP-2.3.6-7") && result.verdict() == Verdict.FAIL);
    }

    @Test
    void aRecommendationThatIsFollowedCannotBeDeclaredAway() {
        assertThat(runClaiming(
                        "assigns-anonymously", Claims.NONE.withValue("omits", "offers,assignments"), "AMP-2.3.3-14"))
                .anyMatch(result -> result.id().equals("AMP-2.3.3-14") && result.verdict() == Verdict.FAIL);
    }

    private static List<RequirementResult> runClaiming(String fault, Claims claims, String id) {
        Device device = simulated(fault, Fields.NONE);
        return run(Rig.of("test", List.of(), wanted -> device).withOverrides(claims), id);
    }

    @Test
    void aNodeThatOnlyFloodsIsConformantWithOneWarning() {
        List<RequirementResult> results = run(simulated("flood-only", Fields.NONE));

        assertThat(VerdictRules.ofRun(results, List.of(), true, false).verdict())
                .isEqualTo(RunVerdict.CONFORMANT);
        assertThat(results)
                .filteredOn(result ->
                        result.verdict().isBreach() || result.verdict().isOpen())
                .extracting(result -> result.id() + " " + result.verdict().label())
                .containsExactly("AMP-2.4.4-11 warn");
    }

    @Test
    void aDeviceThatAnswersEveryAnswerIsBlamedAndDoesNotStopTheClock() {
        Device device = simulated("temporary-announcement-is-request", Fields.NONE);

        assertThat(run(Rig.of("test", List.of(), wanted -> device), "AMP-2.3.3-17"))
                .flatExtracting(RequirementResult::scenarios)
                .anyMatch(scenario -> scenario.name().contains("temporary")
                        && scenario.verdict() == Verdict.FAIL
                        && String.valueOf(scenario.reason()).contains("POOL_ADVERTISEMENT"));
    }

    @Test
    void aRouteThatGrowsLongerOnItsOwnLinkBreaksNoRuleOfTheDraft() {
        assertThat(run(simulated("same-link-lengthens-route", Fields.NONE)))
                .filteredOn(result ->
                        result.verdict().isBreach() || result.verdict().isOpen())
                .extracting(RequirementResult::level)
                .containsExactly(Level.INFO);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reference", "reference:slow"})
    void theModelRaisesNoneOfItsFormerFalseAlarms(String device, @TempDir Path out) {
        var run = Cli.call(
                "run",
                "--protocol",
                "amp",
                "--device",
                device,
                "--strict",
                "--features",
                "src/test/resources/amp-false-alarms",
                "--requirement",
                "FOUND",
                "--out",
                out);

        assertThat(run.exitCode()).as(run.out()).isZero();
        assertThat(Cli.verdicts(out).values()).isNotEmpty().containsOnly("pass");
    }

    private static List<String> unpassed(List<RequirementResult> results) {
        return results.stream()
                .filter(result -> result.verdict() != Verdict.PASS && result.verdict() != Verdict.DECLARED)
                .map(result -> result.id() + ": " + result.reason())
                .toList();
    }

    private static Device simulated(String specimen, Fields settings) {
        return new ReferenceConnector(specimen, settings).simulate(AMP);
    }

    private static List<RequirementResult> run(Device device) {
        return run(Rig.of("test", List.of(), wanted -> device));
    }

    private static List<RequirementResult> run(Rig rig, String... ids) {
        return Runner.run(
                        rig,
                        Selection.of(List.of(Catalog.of(AMP)), List.of(ids)),
                        RunOptions.of(1, false).withoutTraces(),
                        RunListener.NONE)
                .requirements();
    }

    /** A node that runs by itself on four links. The rig has its frames and, perhaps, its reset button. */
    private record FramesOnly(Device node, boolean resettable) implements Device {
        FramesOnly {
            boot(node);
        }

        private static void boot(Device node) {
            for (int link = 0; link < 4; link++) {
                node.apply(new Input.Link(link, true, Fields.NONE));
            }
            node.apply(new Input.Start(Fields.NONE));
            node.drain();
        }

        @Override
        public Greeting greeting() {
            return node.greeting().withControls(resettable ? Set.of(Controls.RESET) : Set.of());
        }

        @Override
        public void apply(Input input) {
            if (input instanceof Input.Receive) {
                node.apply(input);
            } else if (input instanceof Input.Reset && resettable) {
                node.apply(input);
                boot(node);
            }
        }

        @Override
        public void advance(long until) {
            node.advance(until);
        }

        @Override
        public long now() {
            return node.now();
        }

        @Override
        public List<Output> drain() {
            return node.drain().stream()
                    .filter(output -> !(output instanceof Output.Event))
                    .toList();
        }

        @Override
        public void close() {
            node.close();
        }
    }
}
