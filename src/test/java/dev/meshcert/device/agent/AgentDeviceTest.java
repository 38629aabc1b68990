package dev.meshcert.device.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.run.toy.ToyProtocol;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The host's end against the agent's, over a wire in memory. */
class AgentDeviceTest {
    private static final int CRASH = 0xff;

    private final List<Integer> executed = new ArrayList<>();
    private final AgentServer agent = new AgentServer(new SimulatedDevice(
            "toy", "a <b> é", "1", ToyProtocol.firmware((frame, platform, timers) -> {
                executed.add(frame.data().at(frame.data().at(0) == CRASH ? 1 : 0));
                platform.transmit(frame);
                timers.after(10, () -> platform.transmit(frame));
            })));
    private UnaryOperator<List<String>> wire = lines -> lines;

    @Test
    void noCommandRunsTwiceAndNoEventIsLostOnABadWire() {
        SplittableRandom random = new SplittableRandom(1);
        wire = lines -> lines.stream()
                .flatMap(line -> switch (random.nextInt(12)) {
                    case 0 -> List.<String>of().stream();
                    case 1 -> List.of(line, line).stream();
                    case 2 -> List.of(line.replace('0', '1')).stream();
                    default -> List.of(line).stream();
                })
                .toList();
        Device device = started();

        IntStream.range(0, 40).forEach(value -> device.apply(receive(value)));
        device.advance(device.now() + 100);

        List<Integer> once = IntStream.range(0, 40).boxed().toList();
        assertThat(executed).isEqualTo(once);
        assertThat(device.drain())
                .filteredOn(Output.Transmission.class::isInstance)
                .extracting(
                        output -> ((Output.Transmission) output).frame().data().at(0))
                .isEqualTo(IntStream.range(0, 80).mapToObj(i -> i % 40).toList());
    }

    @Test
    void aStepStopsAtTheFirstEvent() {
        Device device = started();
        device.apply(receive(1));
        device.drain();

        device.advance(1000);

        assertThat(device.now()).isEqualTo(10);
        assertThat(device.drain()).extracting(Output::time).containsExactly(10L);
    }

    @Test
    void timeGoesOnWhenTheDevicesClockWraps() {
        Device device = started();
        long late = (1L << 32) - 5;
        while (device.now() < late) {
            device.advance(late);
        }

        device.apply(receive(1));
        device.advance(late + 100);

        assertThat(device.drain()).extracting(Output::time).containsExactly(late, late + 10);
    }

    @Test
    void aRebootIsNoticedAndAResetRecovers() {
        Device device = started();

        assertThatThrownBy(() -> device.apply(receive(CRASH)))
                .isInstanceOf(DisturbedException.class)
                .hasMessageContaining("rebooted");
        assertThat(device.drain()).singleElement().isInstanceOf(Output.Log.class);

        device.apply(new Input.Reset(1));
        device.apply(new Input.Start(Fields.NONE));
        device.apply(receive(7));
        assertThat(executed).containsExactly(7);
    }

    @Test
    void aSecondHostTakesOverFromTheFirst() {
        started();

        assertThat(started().greeting().name()).isEqualTo("a <b> é");
    }

    @Test
    void anOverflowingQueueSpoilsTheScenario() {
        Device device = started();
        rewriteClosingLines(fields -> fields.with("lost", 2));

        assertThatThrownBy(() -> device.apply(receive(1)))
                .isInstanceOf(DisturbedException.class)
                .hasMessageContaining("lost 2");
    }

    @Test
    void aClockThatDoesNotStepIsALoss() {
        Device device = started();
        rewriteClosingLines(fields -> fields.with("t", 0));

        assertThatThrownBy(() -> device.advance(50))
                .isInstanceOf(DeviceLostException.class)
                .hasMessageContaining("moved by 0 ms");
    }

    @Test
    void aLaterVersionOfTheProtocolIsNamed() {
        rewriteClosingLines(fields -> fields.with("agent", 2));

        assertThatThrownBy(this::started)
                .isInstanceOf(DeviceLostException.class)
                .hasMessageContaining("version 2");
    }

    private void rewriteClosingLines(UnaryOperator<Fields> change) {
        wire = lines -> lines.stream()
                .map(text -> {
                    try {
                        Line line = Line.decode(Line.Sender.AGENT, text);
                        return line.verb().equals("ok")
                                ? new Line(line.sender(), line.sequence(), "ok", change.apply(line.fields())).encode()
                                : text;
                    } catch (MalformedException e) {
                        return text;
                    }
                })
                .toList();
    }

    private static Input receive(int value) {
        return new Input.Receive(new Frame(0, Bytes.of(value)));
    }

    private Device started() {
        Queue<String> replies = new ArrayDeque<>();
        LineChannel channel = new LineChannel() {
            @Override
            public void send(String line) {
                wire.apply(List.of(line)).forEach(request -> replies.addAll(wire.apply(agent.answer(request))));
            }

            @Override
            public Optional<String> receive(long timeoutMillis) {
                return Optional.ofNullable(replies.poll());
            }

            @Override
            public void close() {}
        };
        Device device = AgentDevice.over(channel, Timeouts.DEFAULT);
        device.apply(new Input.Reset(1));
        device.apply(new Input.Start(Fields.NONE));
        return device;
    }
}
