package dev.meshcert.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.run.toy.ToyProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SessionTest {
    private static final long HOUR = 3_600_000;

    @Test
    void aLongWaitHasRoomForSteadyBeacons() {
        Session session = sessionWithEventsEvery(250);

        session.waitFor(5 * HOUR);

        assertThat(session.outputs()).hasSize(72_000);
    }

    @Test
    void aDeviceThatFloodsIsGivenUp() {
        Session session = sessionWithEventsEvery(1);

        assertThatThrownBy(() -> session.waitFor(HOUR))
                .isInstanceOf(DeviceLostException.class)
                .hasMessageContaining("floods");
        assertThat(session.outputs()).hasSizeBetween(50_000, 51_000);
    }

    @Test
    void theRoomForBeaconsIsBounded() {
        Session session = sessionWithEventsEvery(250);

        assertThatThrownBy(() -> session.waitFor(24 * HOUR)).hasMessageContaining("over 300000 frames");
    }

    @Test
    void aDeviceThatAnswersEachAnswerAtOnceIsGivenUp() {
        Profile profile = Profile.ofStranger(ToyProtocol.INSTANCE, Claims.NONE, Fields.NONE);
        Device echo = new SimulatedDevice(
                "toy", "toy", "1", ToyProtocol.firmware((frame, platform, timers) -> platform.transmit(frame)));
        Session session = new Session(echo, profile, ToyProtocol.INSTANCE.watcher(profile), 1);
        Frame frame = new Frame(0, Bytes.of(1));
        session.start(Fields.NONE);
        session.respondWith(output -> session.inject("A", frame));

        assertThatThrownBy(() -> session.inject("A", frame)).hasMessageContaining("floods");
    }

    @Test
    void eachInputMakesRoomForItsAnswers() {
        Session session = sessionWithEventsEvery(1);

        for (int input = 0; input < 5_000; input++) {
            session.reboot();
            session.waitFor(16);
        }

        assertThat(session.outputs()).hasSize(80_000);
    }

    private static Session sessionWithEventsEvery(long millis) {
        Protocol protocol = Protocols.named("mle");
        Device device = new Ticker(millis);
        Profile profile = new Profile(protocol, device.greeting(), Claims.NONE, Fields.NONE, 0);
        return new Session(device, profile, protocol.watcher(profile), 1);
    }

    /** Ignores its inputs, and reports an event at a steady pace. */
    private static final class Ticker implements Device {
        private final long period;
        private final List<Output> pending = new ArrayList<>();
        private long now;

        Ticker(long period) {
            this.period = period;
        }

        @Override
        public Greeting greeting() {
            return new Greeting("mle", "ticker", "1", true, Set.of(), Claims.NONE);
        }

        @Override
        public void apply(Input input) {}

        @Override
        public void advance(long until) {
            now += period;
            pending.add(new Output.Event(now, "tick", Fields.NONE));
        }

        @Override
        public long now() {
            return now;
        }

        @Override
        public List<Output> drain() {
            List<Output> drained = List.copyOf(pending);
            pending.clear();
            return drained;
        }

        @Override
        public void close() {}
    }
}
