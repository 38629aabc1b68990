package dev.meshcert.umesh.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import dev.meshcert.umesh.UmeshProtocol;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Samples;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UmeshStackTest {
    private static final PacketCodec PACKETS = new PacketCodec(Dialect.DRAFT);
    private static final RoutingCodec MESSAGES = new RoutingCodec(Dialect.DRAFT);
    private static final Bytes OWN_ADDRESS = Bytes.of(1);
    private static final int UORP = new Parts().uorpL3();

    /** A node that sends under keys for TIDs 1 to 3, and takes CRC-only packets. */
    static final class Node {
        final Session session;
        final Map<KeySlot, Channel> receivers = new HashMap<>();

        Node() {
            UmeshProtocol protocol = new UmeshProtocol();
            var device = new SimulatedDevice("umesh", "node", "1", protocol.reference(Settings.defaults(protocol)));
            Profile profile = new Profile(protocol, device.greeting(), Claims.NONE, Fields.NONE, 0);
            session = new Session(device, profile, protocol.watcher(profile), 1);
            session.start(
                    Fields.of("address", OWN_ADDRESS).with("rotation", 700).with("grace", 300));
            for (int tid = 0; tid <= 3; tid++) {
                KeySlot slot = KeySlot.outgoing(tid == 0 ? null : new Tid(tid));
                Key key = Key.random(session.random());
                session.act(Actions.INSTALL_KEY, Formats.installation(slot, key));
                receivers.put(slot, new Channel(PACKETS, key, 0));
            }
        }

        void hear(int stid, RoutingMessage message) {
            Packet packet = new Packet(Header.of(Mode.CRC16, UORP, null, new Tid(stid)), MESSAGES.encode(message));
            session.inject("peer", new Frame(0, PACKETS.encode(packet, Key.NONE, 0)));
        }

        /** Each opens at the very next counter, so none has reused or skipped keystream. */
        List<RoutingMessage> sent() throws MalformedException {
            List<RoutingMessage> messages = new ArrayList<>();
            for (Output output : session.outputs()) {
                if (output instanceof Output.Transmission transmission) {
                    SealedPacket parsed = PACKETS.parse(transmission.frame().data());
                    Packet packet = Objects.requireNonNull(receivers.get(
                                    KeySlot.outgoing(parsed.header().dtid())))
                            .open(parsed, 1);
                    if (packet.header().l3() == UORP) {
                        messages.add(MESSAGES.decode(packet.payload()));
                    }
                }
            }
            return messages;
        }
    }

    @Provide
    Arbitrary<List<Consumer<Node>>> histories() {
        Arbitrary<Integer> peers = Arbitraries.integers().between(1, 4);
        Arbitrary<Long> few = Arbitraries.longs().between(0, 4);
        Arbitrary<RoutingMessage> messages = Samples.messages(
                few,
                Arbitraries.of(OWN_ADDRESS, Bytes.of(2), Bytes.zeros(64)),
                Arbitraries.oneOf(few, Samples.integers()));
        Arbitrary<Consumer<Node>> routing =
                Combinators.combine(peers, messages).as((peer, message) -> node -> node.hear(peer, message));
        Arbitrary<Consumer<Node>> other = Arbitraries.oneOf(List.<Arbitrary<? extends Consumer<Node>>>of(
                Samples.bytes(0, 40)
                        .map(bytes ->
                                node -> node.session.inject("noise", new Frame(0, PacketCodec.withLength(bytes)))),
                Arbitraries.longs().between(0, 900).map(millis -> node -> node.session.waitFor(millis)),
                peers.map(peer -> node -> node.session.act(Actions.NEIGHBOUR_LOST, Fields.of("tid", peer))),
                few.map(label -> node -> node.session.act(
                        Actions.LABELLED_DATA, Fields.of("stid", 1).with("label", label))),
                few.map(last -> node -> node.session.act(Actions.DISCOVER, Fields.of("address", "090" + last))),
                Samples.bytes(0, 200)
                        .map(data -> node -> node.session.act(
                                Actions.SEND, Fields.of("l3", 0).with("data", data)))));
        return Arbitraries.oneOf(routing, other).list().ofMinSize(20).ofMaxSize(120);
    }

    @Property(seed = "1", tries = 150)
    void whateverHappensItSendsLawfulPacketsWithFreshKeystreamAndLabels(
            @ForAll("histories") List<Consumer<Node>> history) throws MalformedException {
        Node node = new Node();
        history.forEach(event -> event.accept(node));

        assertThat(node.session.breaches()).isEmpty();
        assertThat(node.sent().stream().filter(Reply.class::isInstance).map(reply -> ((Reply) reply).label()))
                .doesNotHaveDuplicates();
    }

    @Test
    void itsTablesForgetTheOldestOfTooManyRequestsAndRoutes() throws MalformedException {
        Node node = new Node();
        for (int id = 0; id <= BoundedMap.USUAL_CAPACITY; id++) {
            node.hear(1, new Request(id, Bytes.of(2), List.of()));
            node.hear(2, new Reply(id, 5, List.of()));
        }
        var full = node.session.mark();
        node.hear(1, new Request(1, Bytes.of(2), List.of()));
        node.session.act(Actions.LABELLED_DATA, Fields.of("stid", 1).with("label", 1));
        node.session.act(Actions.LABELLED_DATA, Fields.of("stid", 1).with("label", 0));
        node.hear(1, new Request(0, Bytes.of(2), List.of()));

        assertThat(node.session.since(full).get(0))
                .isInstanceOfSatisfying(
                        Output.Event.class, event -> assertThat(event.name()).isEqualTo(Events.SWITCHED));
        assertThat(node.sent().stream()
                        .skip(2L * (BoundedMap.USUAL_CAPACITY + 1))
                        .map(RoutingMessage::type))
                .containsExactly(RoutingMessage.Type.RERR, RoutingMessage.Type.RREQ);
    }

    @Test
    void aFullKeyTableRefusesNewNeighboursButTakesNewKeys() {
        Session session = new Node().session;
        Consumer<Integer> install =
                tid -> session.act(Actions.INSTALL_KEY, Formats.installation(KeySlot.outgoing(new Tid(tid)), Key.NONE));
        for (int tid = 4; tid < 1024; tid++) {
            install.accept(tid);
        }
        install.accept(1);

        assertThatThrownBy(() -> install.accept(1024)).hasMessageContaining("full");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            send        | l3=0 data=00 dtid=9             | no key
            send        | l3=16 data=00                   | 'l3' is 16
            send        | l3=0 data=00 mode=7             | 'mode' is 7
            send        | l3=0 data=00 dtid=4294967296    | 'dtid' is 4294967296
            install-key | use=both tid=1                  | 'use' is none
            install-key | use=TO tid=1 key=00 nonce=00    | 'key' has 1 bytes, not 32
            discover    | address=                        | 'address' has 0 bytes
            discover    | address=01 constraints=0:2      | a constraint is
            """)
    void aWrongActionIsRefusedWithItsCause(String action, String text, String cause) {
        Map<String, String> fields = new HashMap<>();
        for (String field : text.split(" ", -1)) {
            fields.put(field.substring(0, field.indexOf('=')), field.substring(field.indexOf('=') + 1));
        }

        assertThatThrownBy(() -> new Node().session.act(action, Fields.of(fields)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(cause);
    }
}
