package dev.meshcert.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.Stack;
import dev.meshcert.device.WallClock;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.FuzzResult.Finding;
import dev.meshcert.results.FuzzResult.Kind;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceFuzzerTest {
    private static final Protocol AMP = Protocols.named("amp");

    static Stream<Arguments> parserFaults() {
        return Protocols.all().stream()
                .flatMap(protocol -> protocol.parserFaults().stream()
                        .map(fault -> Arguments.of(protocol, Named.of(fault.name(), fault))));
    }

    static Stream<Arguments> variants() {
        return Protocols.all().stream()
                .flatMap(protocol ->
                        protocol.variants().stream().map(variant -> Arguments.of(protocol.name(), variant.name())));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("parserFaults")
    void aParserFaultIsFoundAndShrunkToOneShortMessage(Protocol protocol, ParserFault fault) {
        Finding finding = FuzzRun.hunt(protocol, fault, Fields.NONE, 1).orElseThrow();

        assertThat(finding.moves()).singleElement().asString().matches("send \\S+ (\\p{XDigit}{2}){1,34}");
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aLawfulVariantGivesNoFinding(String protocol, String variant) {
        RunResult result = fuzz(Protocols.named(protocol), new ReferenceConnector(variant, Fields.NONE), 400);

        assertThat(result.fuzz().findings()).isEmpty();
        assertThat(result.troubles()).isEmpty();
    }

    @Test
    void unlawfulOutputIsChargedToItsRuleAndFuzzingGoesOn() {
        RunResult result = fuzz(
                AMP,
                wanted -> reacting((frame, board) -> {
                    if (frame.data().length() > 1024) {
                        board.transmit(frame);
                    }
                }),
                3000);

        assertThat(result.fuzz().findings())
                .filteredOn(finding -> "AMP-3-1".equals(finding.requirement()))
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.kind()).isEqualTo(Kind.UNLAWFUL_OUTPUT);
                    assertThat(finding.moves()).hasSize(1);
                });
        assertThat(result.fuzz().targets().get(0).tries()).isEqualTo(3000);
    }

    @Test
    void anAgentThatStopsAnsweringIsAHangAndCostsFewTimeouts() {
        AtomicInteger timeouts = new AtomicInteger();
        Connector connector = wanted -> new ForwardingDevice(reacting((frame, board) -> {})) {
            @Override
            public void apply(Input input) {
                if (input instanceof Input.Receive receive
                        && receive.frames().get(0).data().length() == 3) {
                    timeouts.incrementAndGet();
                    WallClock.sleep(Timeouts.DEFAULT.reply() / 100 + 1);
                    throw new DeviceLostException("no reply");
                }
                super.apply(input);
            }
        };

        Finding finding = fuzz(AMP, connector, 3000).fuzz().findings().get(0);

        assertThat(finding.kind()).isEqualTo(Kind.HANG);
        assertThat(finding.moves()).singleElement().asString().endsWith(" 000000");
        assertThat(timeouts).hasValueLessThanOrEqualTo(5);
    }

    @Test
    void aCrashThatDoesNotRecurIsReportedAsSeenOnce() {
        AtomicInteger frames = new AtomicInteger();

        RunResult result = fuzz(
                AMP,
                wanted -> reacting((frame, board) -> {
                    if (frame.data().length() < 17 && frames.incrementAndGet() == 5) {
                        throw new IllegalStateException("a glitch");
                    }
                }),
                3000);

        assertThat(result.fuzz().findings()).extracting(Finding::confirmed).containsExactly(false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"amp", "mle", "umesh"})
    void aDeviceThatAnswersNothingIsNeverClean(String name) {
        Protocol protocol = Protocols.named(name);
        Connector mute = wanted -> new ForwardingDevice(new ReferenceConnector("", Fields.NONE).simulate(protocol)) {
            @Override
            public void apply(Input input) {
                if (!(input instanceof Input.Receive)) {
                    super.apply(input);
                }
            }
        };

        RunResult result = fuzz(protocol, mute, 100);

        assertThat(result.exitCode()).isEqualTo(3);
        assertThat(result.fuzz().findings()).isEmpty();
    }

    /** The AMP reference, with something else that sees each frame first. */
    private static Device reacting(BiConsumer<Frame, Platform> reaction) {
        Firmware sound = AMP.reference(Settings.defaults(AMP));
        return new SimulatedDevice("amp", "test", "1", new Firmware() {
            @Override
            public Stack boot(Platform board, Fields configuration) {
                return new ForwardingStack(sound.boot(board, configuration)) {
                    @Override
                    public void receive(Frame frame) {
                        reaction.accept(frame, board);
                        super.receive(frame);
                    }
                };
            }

            @Override
            public Claims claims() {
                return sound.claims();
            }

            @Override
            public Set<String> actions() {
                return Set.of();
            }
        });
    }

    private static RunResult fuzz(Protocol protocol, Connector connector, long tries) {
        Rig rig = Rig.of("test", List.of(), connector)
                .withTimeouts(new Timeouts(1000, Timeouts.DEFAULT.reply() / 100, 1000));
        FuzzRun run = new FuzzRun(rig, 1, OptionalLong.of(tries));
        run.fuzzDevice(Optional.of(protocol));
        return run.output(Path.of("out")).result();
    }
}
