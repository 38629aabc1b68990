package dev.meshcert.mle.stack;

import static dev.meshcert.mle.Samples.DEVICE;
import static dev.meshcert.mle.Samples.PEER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.mle.MleProtocol;
import dev.meshcert.mle.Samples;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** What the features cannot see or do not demand: robustness, bounds, and the reference's own choices. */
class MleStackTest {
    private static final Ipv6Address SITE = Ipv6Address.parse("ff05::1");

    @Property(seed = "1", tries = 60)
    void nothingUnlawfulIsSentAndNothingCrashesWhateverHappens(@ForAll("histories") List<Consumer<Bench>> history) {
        Bench bench = new Bench();

        history.forEach(step -> step.accept(bench));
        bench.session.waitFor(2000);

        assertThat(bench.heard()).isNotEmpty();
        assertThat(bench.session.breaches()).isEmpty();
        assertThat(bench.node.timers().size()).isLessThan(300);
    }

    @Test
    void aFloodOfStrangersLeavesTheTablesBoundedAndTheLinksInPlace() {
        Bench bench = new Bench();
        bench.receive(PEER, DEVICE, Message.of(Command.LINK_REQUEST));
        Message farOff = Message.of(
                Command.UPDATE, new NetworkParameter(NetworkParameter.PERMIT_JOINING, 1_000_000, Bytes.of(1)).toTlv());

        for (int stranger = 0; stranger < 2000; stranger++) {
            bench.receive(Ipv6Address.linkLocal(stranger), Ipv6Address.ALL_NODES, Message.of(Command.LINK_REQUEST));
            bench.receive(Ipv6Address.linkLocal(stranger), DEVICE, farOff);
        }

        assertThat(bench.neighbours.size()).isEqualTo(Neighbours.CAPACITY);
        assertThat(bench.node.timers().size()).isLessThan(150);
        bench.session.waitFor(bench.node.timer(Names.ADVERTISEMENT));
        assertThat(bench.heard().stream().flatMap(datagram -> LinkQuality.in(datagram.message()).stream()))
                .singleElement()
                .satisfies(quality -> {
                    assertThat(quality.complete()).isFalse();
                    assertThat(quality.entryFor(List.of(LinkQuality.addressOf(PEER.eui64())))
                                    .orElseThrow()
                                    .incoming())
                            .isTrue();
                });
    }

    @Test
    void takesASiteLocalUpdateThatHasCrossedARouter() {
        Bench bench = new Bench();
        Message update =
                Message.of(Command.UPDATE, new NetworkParameter(NetworkParameter.CHANNEL, 0, Bytes.of(0, 20)).toTlv());
        Frame frame = Samples.datagram(PEER, SITE, 1, update).seal(Samples.key());

        bench.session.inject("A", frame.withEnvelope(frame.envelope().withHopLimit(250)));

        assertThat(bench.session.outputs())
                .containsExactly(
                        new Output.Event(0, "parameter", Fields.of("id", 0).with("value", "0014")));
    }

    @Test
    void ignoresARequestThatIsMeantForAnotherNode() {
        Bench bench = new Bench();

        bench.receive(PEER, Ipv6Address.linkLocal(9), Message.of(Command.LINK_REQUEST));
        assertThat(bench.heard()).isEmpty();

        bench.receive(PEER, DEVICE, Message.of(Command.LINK_REQUEST));
        assertThat(bench.heard()).hasSize(1);
    }

    @Test
    void refusesActionsThatWouldBreakTheDraft() {
        Session session = new Bench().session;

        assertThatThrownBy(() -> session.act("link-request", Fields.of("dst", SITE)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("link-local");
        assertThatThrownBy(() -> session.act(
                        "set-parameter", Fields.of("id", 0).with("delay", 0).with("value", "01")))
                .isInstanceOf(RefusedException.class);
        assertThatThrownBy(() -> session.act("set-counter", Fields.of("value", 1L << 32)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("32-bit");
    }

    @Test
    void aWaitingCorrectionTellsOfTheEntryThatTheNeighbourHasByThen() {
        Bench bench = new Bench();
        LinkQuality.Entry claim = new LinkQuality.Entry(false, true, true, 32, LinkQuality.addressOf(DEVICE.eui64()));
        bench.receive(
                PEER,
                Ipv6Address.ALL_NODES,
                Message.of(Command.ADVERTISEMENT, new LinkQuality(false, 8, List.of(claim)).toTlv()));
        for (int stranger = 1; stranger <= Neighbours.CAPACITY; stranger++) {
            bench.receive(Ipv6Address.linkLocal(stranger), DEVICE, Message.of(Command.ADVERTISEMENT));
        }
        bench.receive(PEER, DEVICE, Message.of(Command.LINK_REQUEST));
        bench.session.waitFor(1000);
        assertThat(bench.heard())
                .filteredOn(sent -> !sent.isMulticast() && sent.message().is(Command.ADVERTISEMENT))
                .extracting(sent -> LinkQuality.in(sent.message())
                        .orElseThrow()
                        .entries()
                        .get(0)
                        .incoming())
                .containsExactly(true);
    }

    @Provide
    Arbitrary<List<Consumer<Bench>>> histories() {
        Arbitrary<Ipv6Address> peers = Arbitraries.longs().between(1, 20).map(Ipv6Address::linkLocal);
        Arbitrary<Ipv6Address> sources =
                Arbitraries.oneOf(peers, peers, Arbitraries.of(Ipv6Address.parse("2001:db8::1"), SITE, DEVICE));
        Arbitrary<Ipv6Address> destinations = Arbitraries.of(DEVICE, Ipv6Address.ALL_NODES, SITE);
        Arbitrary<Tlv> tlvs = Combinators.combine(Arbitraries.integers().between(0, 10), Samples.bytes(0, 11))
                .as(Tlv::new);
        Arbitrary<Message> messages = Combinators.combine(
                        Arbitraries.integers().between(0, 7), tlvs.list().ofMaxSize(4))
                .as(Message::new);
        Arbitrary<Consumer<Bench>> message = Combinators.combine(sources, destinations, messages)
                .as((source, destination, content) -> bench -> bench.receive(source, destination, content));
        Arbitrary<Consumer<Bench>> noise =
                Samples.bytes(0, 30).map(data -> bench -> bench.receiveSecuredAtLinkLayer(data));
        Arbitrary<Consumer<Bench>> pause =
                Arbitraries.longs().between(0, 12_000).map(millis -> bench -> bench.session.waitFor(millis));
        Arbitrary<Consumer<Bench>> request =
                peers.map(peer -> bench -> bench.session.act("link-request", Fields.of("dst", peer)));
        Arbitrary<Consumer<Bench>> whim = Arbitraries.of(Bench::reboot, Bench::acceptLastChallenge);
        return Arbitraries.oneOf(List.of(message, message, message, noise, pause, request, whim))
                .list()
                .ofMaxSize(120);
    }

    /** A started reference node under the watcher, with its tables in view. */
    static final class Bench {
        final Session session;
        Node node;
        Neighbours neighbours;
        private long counter;

        Bench() {
            MleProtocol protocol = new MleProtocol();
            Parts exposing = new Parts() {
                @Override
                public Inbox inbox(Node booted, Neighbours table) {
                    node = booted;
                    neighbours = table;
                    return super.inbox(booted, table);
                }
            };
            Claims claims = protocol.reference(Settings.defaults(protocol)).claims();
            SimulatedDevice device = new SimulatedDevice("mle", "reference", "0", new MleFirmware(claims, exposing));
            Profile profile = new Profile(protocol, device.greeting(), Claims.NONE, Fields.NONE, 0);
            session = new Session(device, profile, protocol.watcher(profile), 1);
            session.start(Samples.CONFIGURATION);
        }

        void receive(Ipv6Address source, Ipv6Address destination, Message message) {
            session.inject(
                    "A",
                    Samples.datagram(source, destination, ++counter, message).seal(Samples.key()));
        }

        void receiveSecuredAtLinkLayer(Bytes data) {
            session.inject(
                    "A",
                    new Frame(0, data, node.network().envelope(PEER, DEVICE).withLinkSecured(true)));
        }

        void reboot() {
            session.reboot();
            session.start(Samples.CONFIGURATION);
        }

        void acceptLastChallenge() {
            heard().stream()
                    .filter(sent -> sent.message().has(Tlv.CHALLENGE))
                    .reduce((earlier, later) -> later)
                    .ifPresent(sent -> receive(
                            sent.destination(),
                            DEVICE,
                            Message.of(
                                    Command.LINK_ACCEPT_AND_REQUEST,
                                    new Tlv(
                                            Tlv.RESPONSE,
                                            sent.message().find(Tlv.CHALLENGE).orElseThrow()))));
        }

        List<Datagram> heard() {
            return session.outputs().stream()
                    .filter(Output.Transmission.class::isInstance)
                    .map(output -> Datagram.open(((Output.Transmission) output).frame(), node.key())
                            .orElseThrow())
                    .toList();
        }
    }
}
