package dev.meshcert.interop.medium;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RealClockDevice;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.device.WallClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MediumTest {
    private static final Fields CHATTY = Fields.of("chatty", true);
    private static final Input.Action SEND = new Input.Action("send", Fields.NONE);

    private final List<String> log = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void devicesThatHideTheirDeadlinesRunExactlyAsThoseThatTellThem(int hidden) {
        assertThat(chatter(7, hidden)).hasSizeGreaterThan(100).isEqualTo(chatter(7, 0));
    }

    @Test
    void anotherSeedGivesAnotherRun() {
        assertThat(chatter(8, 0)).isNotEqualTo(chatter(7, 0));
    }

    private List<String> chatter(long seed, int hidden) {
        log.clear();
        Medium medium = medium(FrameRecipients.SHARED, seed);
        List<Station> stations = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            Device device = node();
            device.advance(1000L * i);
            stations.add(medium.add("n" + i, i < hidden ? new ForwardingDevice(device) : device));
        }
        link(medium, stations.get(0), stations.get(1)).setLossRate(0.3);
        link(medium, stations.get(1), stations.get(2)).back().setDelay(73);
        stations.forEach(station -> medium.start(station, CHATTY));
        medium.runUntil(5000, () -> log.size() > 50);
        medium.act(stations.get(0), SEND);
        medium.runUntil(5000, () -> false);
        return List.copyOf(log);
    }

    @Test
    void eachDirectionHasItsOwnLossAndDelay() {
        Medium medium = medium(FrameRecipients.POINT_TO_POINT, 1);
        OneWayLink wire = pair(medium, node());
        wire.setLossRate(0.25);
        wire.setDelay(30);
        wire.back().setDelay(50);
        for (int i = 0; i < 100; i++) {
            medium.act(wire.from(), SEND);
            medium.act(wire.to(), SEND);
        }
        medium.runUntil(1000, () -> false);

        assertThat(log).filteredOn("30 b heard"::equals).hasSize(75);
        assertThat(log).filteredOn("50 a heard"::equals).hasSize(100);
    }

    @Test
    void aCutLosesTheFramesInFlightAndBothEndsAreTold() {
        Medium medium = medium(FrameRecipients.POINT_TO_POINT, 1);
        OneWayLink wire = pair(medium, node());
        log.clear();
        medium.act(wire.from(), SEND);
        medium.setCut(wire, true);
        medium.act(wire.to(), SEND);
        medium.setCut(wire, false);
        medium.runUntil(1000, () -> false);

        assertThat(log).containsExactly("0 a down", "0 b down", "0 a up", "0 b up");
    }

    @Test
    void aNodeWithoutPowerHearsNothingAndItsNeighbourLosesTheLink() {
        Medium medium = medium(FrameRecipients.POINT_TO_POINT, 1);
        OneWayLink wire = pair(medium, node());
        log.clear();
        medium.act(wire.from(), SEND);
        medium.powerOff(wire.to());
        medium.start(wire.to(), Fields.NONE);
        medium.runUntil(1000, () -> false);

        assertThat(log).containsExactly("0 a down", "0 b up", "0 a up");
    }

    @Test
    void aSharedMediumFiltersUnicastsAndRelaysOnlyWideMulticasts() {
        assertThat(hearersOf("fe80::2")).containsExactly("n2");
        assertThat(hearersOf("fe80::3")).isEmpty();
        assertThat(hearersOf("ff02::1")).containsExactlyInAnyOrder("n1", "n2");
        assertThat(hearersOf("ff05::1")).containsExactlyInAnyOrder("n1", "n2", "n3");
    }

    private List<String> hearersOf(String destination) {
        log.clear();
        Medium medium = medium(FrameRecipients.SHARED, 1);
        List<Station> ring = new ArrayList<>();
        for (int i : new int[] {0, 1, 3, 2}) {
            Station station = medium.add("n" + i, node());
            station.listenOn(Ipv6Address.parse("fe80::" + i));
            medium.start(station, Fields.NONE);
            ring.add(station);
        }
        for (int i = 0; i < ring.size(); i++) {
            link(medium, ring.get(i), ring.get((i + 1) % ring.size()));
        }
        medium.act(ring.get(0), new Input.Action("send", Fields.of("dst", destination)));
        medium.runUntil(1000, () -> false);
        return log.stream().map(line -> line.split(" ", -1)[1]).toList();
    }

    @Test
    void oneRealClockMakesTheWholeMeshKeepTheHostsTime() {
        Medium medium = medium(FrameRecipients.POINT_TO_POINT, 1);
        OneWayLink wire = pair(medium, new RealClockDevice(node()));
        wire.setDelay(200);
        long began = WallClock.millis();
        medium.act(wire.from(), SEND);

        assertThat(medium.runUntil(1000, () -> log.contains("200 b heard"))).isTrue();
        assertThat(WallClock.millis() - began).isGreaterThanOrEqualTo(190);
    }

    private Medium medium(FrameRecipients linkLayer, long seed) {
        return new Medium(linkLayer, 10, seed, (time, station, output, passages) -> {
            if (output instanceof Output.Event event) {
                log.add(time + " " + station.name() + " " + event.name());
            }
        });
    }

    private static OneWayLink pair(Medium medium, Device second) {
        OneWayLink wire = link(medium, medium.add("a", node()), medium.add("b", second));
        medium.start(wire.from(), Fields.NONE);
        medium.start(wire.to(), Fields.NONE);
        return wire;
    }

    private static OneWayLink link(Medium medium, Station a, Station b) {
        OneWayLink wire = medium.lay(a, b);
        medium.setCut(wire, false);
        return wire;
    }

    private static Device node() {
        return new SimulatedDevice("toy", "toy", "1", new Firmware() {
            @Override
            public Set<String> actions() {
                return Set.of("send");
            }

            @Override
            public Claims claims() {
                return Claims.NONE;
            }

            @Override
            public Stack boot(Platform platform, Fields configuration) {
                return new Talker(platform, new Timers(platform), configuration.flag("chatty"));
            }
        });
    }

    /** Reports what it hears. A chatty one also sends at random, and now and then answers a little later. */
    private record Talker(Platform platform, Timers timers, boolean chatty) implements Stack {
        @Override
        public void start() {
            if (chatty) {
                act(SEND);
                timers.after(platform.random().nextInt(1, 300), this::start);
            }
        }

        @Override
        public void link(Input.Link change) {
            platform.report(change.up() ? "up" : "down", Fields.NONE);
        }

        @Override
        public void receive(Frame frame) {
            platform.report("heard", Fields.NONE);
            if (chatty && platform.random().nextInt(3) == 0) {
                timers.after(platform.random().nextInt(15), () -> act(SEND));
            }
        }

        @Override
        public void act(Input.Action action) {
            Envelope envelope = action.fields()
                    .find("dst")
                    .map(to -> new Envelope(Ipv6Address.parse("fe80::"), Ipv6Address.parse(to), 255, 1, 1, false))
                    .orElse(null);
            platform.transmit(new Frame(0, Bytes.of(1), envelope));
        }

        @Override
        public long nextDeadline() {
            return timers.nextDeadline();
        }

        @Override
        public void runTimers() {
            timers.runDue();
        }
    }
}
