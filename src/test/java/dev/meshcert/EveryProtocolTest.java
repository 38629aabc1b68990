package dev.meshcert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.Stack;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Term;
import dev.meshcert.protocol.Variant;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.run.SelfCheck;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every protocol owes: a reference that passes, scenarios that can fail, and no pass for a broken device. */
class EveryProtocolTest {
    static Stream<Named<Protocol>> protocols() {
        return Protocols.all().stream().map(protocol -> Named.of(protocol.name(), protocol));
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void everyFaultIsCaughtAndEveryVariantJudgedRightly(Protocol protocol) {
        SelfCheck.Report report = new SelfCheck(protocol, Fields.NONE, 1).run(false);

        assertThat(report.rulesWithoutFault()).isEmpty();
        assertThat(report.modest().conformant()).isEmpty();
        assertThat(report.modest().complaints()).isEmpty();
        assertThat(report.faults())
                .filteredOn(trial -> trial.caughtBy().isEmpty())
                .extracting(trial -> trial.fault().name())
                .isEmpty();
        assertThat(report.variants())
                .flatExtracting(SelfCheck.VariantTrial::complaints)
                .isEmpty();
        assertThat(protocol.variants())
                .filteredOn(variant -> variant.departures().isEmpty())
                .hasSizeGreaterThanOrEqualTo(8);
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void eachMustWithoutAKeywordNamesTheSentenceThatDemandsIt(Protocol protocol) {
        assertThat(Catalog.of(protocol).rules())
                .filteredOn(rule -> rule.level() == Level.MUST
                        && !rule.walks()
                        && rule.ids().stream().allMatch(id -> id.matches(".*-d\\d+")))
                .isNotEmpty()
                .filteredOn(rule -> rule.basis() == null)
                .extracting(Rule::id)
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void faultsAndVariantsHaveNamesOfTheirOwn(Protocol protocol) {
        assertThat(Stream.concat(
                        protocol.faults().stream().map(Fault::name),
                        protocol.variants().stream().map(Variant::name)))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("[a-z0-9]+(-[a-z0-9]+)*"));
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void everyFallbackIsAValueThatCouldBeDeclared(Protocol protocol) {
        for (Term term : protocol.vocabulary().terms()) {
            if (term.fallback() != null) {
                assertThat(protocol.vocabulary().problem(term.kind(), term.name(), term.fallback()))
                        .isEmpty();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void aMuteStackPassesNothing(Protocol protocol) {
        assertPassesNothing(protocol, (frame, platform) -> {});
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void aStackThatEchoesPassesNothing(Protocol protocol) {
        assertPassesNothing(protocol, (frame, platform) -> platform.transmit(frame));
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void aStackThatAnswersWithNoisePassesNothing(Protocol protocol) {
        assertPassesNothing(protocol, (frame, platform) -> {
            Frame noise = frame.withData(
                    Bytes.random(platform.random(), platform.random().nextInt(60)));
            Envelope came = frame.envelope();
            platform.transmit(
                    came == null
                            ? noise
                            : noise.withEnvelope(
                                    came.withSource(came.destination()).withDestination(came.source())));
        });
    }

    private static void assertPassesNothing(Protocol protocol, BiConsumer<Frame, Platform> reaction) {
        RunResult result = run(protocol, gagged(protocol.reference(Settings.defaults(protocol)), reaction));

        assertThat(result.requirements())
                .filteredOn(r -> r.verdict() == Verdict.PASS)
                .extracting(RequirementResult::id)
                .isEmpty();
        assertThat(result.requirements())
                .flatExtracting(RequirementResult::scenarios)
                .extracting(ScenarioResult::reason)
                .filteredOn(reason -> reason != null && reason.startsWith("a step could not run"))
                .isEmpty();
        assertThat(result.verdict().exitCode()).isNotZero();
    }

    /** A stack that takes every request, but whose only output is its reaction to a frame. */
    private static Firmware gagged(Firmware real, BiConsumer<Frame, Platform> reaction) {
        return new Firmware() {
            @Override
            public Set<String> actions() {
                return real.actions();
            }

            @Override
            public Claims claims() {
                return real.claims();
            }

            @Override
            public Stack boot(Platform platform, Fields configuration) {
                Platform gag = new ForwardingPlatform(platform) {
                    @Override
                    public void transmit(Frame frame) {}

                    @Override
                    public void report(String event, Fields fields) {}
                };
                return new ForwardingStack(real.boot(gag, configuration)) {
                    @Override
                    public void receive(Frame frame) {
                        reaction.accept(frame, platform);
                    }
                };
            }
        };
    }

    private static RunResult run(Protocol protocol, Firmware firmware) {
        Rig rig = Rig.of("test", List.of(), wanted -> new SimulatedDevice(protocol.name(), "test", "1", firmware));
        return Runner.run(
                rig, Selection.of(List.of(Catalog.of(protocol)), List.of()), RunOptions.of(1, true), RunListener.NONE);
    }
}
