package dev.meshcert.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoardsTest {
    private static final Protocol MLE = Protocols.named("mle");
    private static final Selection SECTIONS = Selection.of(List.of(Catalog.of(MLE)), List.of("MLE-7", "MLE-9"));
    private static final RunOptions OPTIONS = RunOptions.of(1, false).withoutTraces();

    private final CountDownLatch bothBegun = new CountDownLatch(2);

    /** A board that counts its resets, and dies for good at one of them. */
    private final class Board implements Connector {
        final AtomicInteger resets = new AtomicInteger();
        private final String specimen;
        private final int fatalReset;

        Board(String specimen, int fatalReset) {
            this.specimen = specimen;
            this.fatalReset = fatalReset;
        }

        @Override
        public Device connect(Optional<Protocol> wanted) {
            if (resets.get() >= fatalReset) {
                throw new DeviceLostException("it is unplugged");
            }
            return new ForwardingDevice(new ReferenceConnector(specimen, Fields.NONE).simulate(MLE)) {
                @Override
                public void apply(Input input) {
                    int count = input instanceof Input.Reset ? resets.incrementAndGet() : 0;
                    if (count == 5) {
                        meet();
                    }
                    if (count == fatalReset) {
                        throw new DeviceLostException("it is unplugged");
                    }
                    super.apply(input);
                }
            };
        }

        Rig rig(String name) {
            return Rig.of(name, List.of(), this);
        }
    }

    /** Keeps a quick board from taking all before the other has begun. */
    private void meet() {
        bothBegun.countDown();
        try {
            assertThat(bothBegun.await(1, TimeUnit.MINUTES)).isTrue();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private static List<String> verdicts(RunResult result) {
        return result.requirements().stream()
                .flatMap(requirement -> requirement.scenarios().stream()
                        .map(scenario -> requirement.id() + " " + scenario.name() + " " + scenario.verdict()))
                .toList();
    }

    @Test
    void twoBoardsRunEachScenarioOnceAndGiveTheResultsOfOne() {
        List<Scenario> finished = new ArrayList<>();
        RunListener listener = new RunListener() {
            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                finished.add(scenario);
            }
        };
        String fault = "MLE-7-2";
        List<Rig> boards = List.of(new Board(fault, 9999).rig("left"), new Board(fault, 9999).rig("right"));

        RunResult shared = Runner.run(boards, SECTIONS, OPTIONS, listener);

        Rig one = Rig.of("one", List.of(), new ReferenceConnector(fault, Fields.NONE));
        assertThat(verdicts(shared)).isEqualTo(verdicts(Runner.run(one, SECTIONS, OPTIONS, RunListener.NONE)));
        assertThat(finished).doesNotHaveDuplicates();
        assertThat(shared.rig()).isEqualTo("left; right");
        assertThat(shared.verdict()).isEqualTo(RunVerdict.NON_CONFORMANT);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOtherBoardTakesOverFromOneThatIsLost(boolean firstIsLost) {
        Rig lost = new Board("", 6).rig("lost");
        Rig sound = new Board("", 9999).rig("sound");

        RunResult result = Runner.run(
                firstIsLost ? List.of(lost, sound) : List.of(sound, lost), SECTIONS, OPTIONS, RunListener.NONE);

        assertThat(verdicts(result)).noneMatch(line -> line.endsWith(Verdict.NOT_RUN.name()));
        assertThat(verdicts(result))
                .filteredOn(line -> line.endsWith(Verdict.INCONCLUSIVE.name()))
                .hasSizeLessThan(2);
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(result.troubles()).anyMatch(trouble -> trouble.contains("unplugged"));
    }

    @Test
    void boardsThatDifferAreRefusedBeforeAnyScenario() {
        Board plain = new Board("", 9999);
        List<Rig> boards = List.of(plain.rig("left"), new Board("slow", 9999).rig("right"));

        assertThatThrownBy(() -> Runner.run(boards, SECTIONS, OPTIONS, RunListener.NONE))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("left and right differ in their name");
        assertThatThrownBy(() ->
                        Runner.run(List.of(plain.rig("left"), plain.rig("left")), SECTIONS, OPTIONS, RunListener.NONE))
                .hasMessageContaining("given twice");
        assertThat(plain.resets).hasValue(0);
    }

    @Test
    void theEstimateFollowsTheDevicesOwnTimers() {
        Selection advertised = Selection.of(List.of(Catalog.of(MLE)), List.of("MLE-3", "MLE-6.3"));
        Connector realClock =
                wanted -> new ForwardingDevice(new ReferenceConnector("slow", Fields.NONE).simulate(MLE)) {
                    @Override
                    public Greeting greeting() {
                        return super.greeting().withRealClock();
                    }
                };
        long[] millis = new long[2];
        Runner.run(Rig.of("slow", List.of(), realClock), advertised, OPTIONS, new RunListener() {
            @Override
            public void planned(Protocol protocol, List<Scenario> scenarios, Map<Scenario, Long> expected) {
                expected.values().forEach(each -> millis[0] += each);
            }

            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                millis[1] += result.deviceMillis();
            }
        });

        assertThat(millis[0]).isBetween(millis[1] * 3 / 4, millis[1] * 5 / 4);
    }
}
