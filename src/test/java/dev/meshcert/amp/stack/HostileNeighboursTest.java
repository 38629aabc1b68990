package dev.meshcert.amp.stack;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.amp.Messages;
import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Mark;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.RefusedException;
import java.util.List;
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

/** One reference node among neighbours that send anything at all. */
class HostileNeighboursTest {
    private static final Address PARENT = new Address(7);
    private static final Pool POOL = new Pool(new Address(100), 1 << 20);
    private static final Message REQUEST = new Signal(MessageType.HELLO, UNSPECIFIED, UNSPECIFIED);

    private record Step(String text, Consumer<WatchedNode> action) {
        @Override
        public String toString() {
            return text;
        }
    }

    @Provide
    Arbitrary<List<Step>> histories() {
        Arbitrary<Integer> links = Arbitraries.integers().between(0, 3);
        Arbitrary<Address> addresses =
                Arbitraries.of(0L, 0L, 7L, 7L, 8L, 100L, 100L, 150L, -1L, -9L).map(Address::new);
        Arbitrary<List<Pool>> pools = Combinators.combine(addresses, Arbitraries.of(0L, 1L, 5L, 60L, 1L << 20, -1L))
                .as(Pool::new)
                .list()
                .ofMaxSize(3);
        Arbitrary<Step> message = Combinators.combine(links, Messages.of(addresses, pools))
                .as((link, sent) -> new Step(link + " " + sent, node -> node.give(link, sent)));
        Arbitrary<Step> exchange = Combinators.combine(links, pools)
                .as((link, listed) -> new Step(link + " assigns " + listed, node -> assign(node, link, listed)));
        Arbitrary<Step> child = links.map(link -> new Step(link + " joins", node -> {
            node.give(link, REQUEST);
            node.give(link, new Signal(MessageType.POOL_ACCEPTED, UNSPECIFIED, node.address()));
        }));
        Arbitrary<Step> noise = Combinators.combine(
                        links,
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(40).map(Bytes::copyOf))
                .as((link, data) ->
                        new Step(link + " " + data, node -> node.session.inject("peer", new Frame(link, data))));
        Arbitrary<Step> change = Combinators.combine(links, Arbitraries.of(true, true, false))
                .as((link, up) -> new Step(
                        link + " up=" + up, node -> node.session.link(link, up, Fields.of(Agent.GATEWAY, link == 3))));
        Arbitrary<Step> time = Arbitraries.of(1, 400, 3000)
                .map(millis -> new Step("wait " + millis, node -> node.session.waitFor(millis)));
        Arbitrary<Step> send = addresses.map(to -> new Step("send to " + to, node -> trySend(node, to)));
        return Arbitraries.oneOf(
                        List.of(message, message, message, message, exchange, child, noise, change, time, send))
                .list()
                .ofMinSize(20)
                .ofMaxSize(80);
    }

    @Property(seed = "1", tries = 300)
    void nothingCrashesItOrMakesItSendAnUnlawfulFrame(@ForAll("histories") List<Step> history) {
        WatchedNode node = joined();

        history.forEach(step -> step.action().accept(node));

        assertThat(node.session.breaches()).isEmpty();
        assertThat(node.sentSince(new Mark(0, 0)))
                .filteredOn(sent -> !sent.pools().isEmpty() && !sent.is(MessageType.POOL_REVOKED))
                .allMatch(offer -> AddressSet.assignable(offer.pools())
                        .filter(addresses -> !addresses.contains(offer.source()))
                        .isPresent());
    }

    @Test
    void theOldestRouteGivesWayWhenTheTableIsFull() {
        WatchedNode node = joined();
        for (int i = 0; i <= 1024; i++) {
            node.give(1, Forwardable.of(MessageType.ROUTE_REPLY, far(i), node.address(), 0));
        }

        assertThat(node.give(0, Forwardable.of(MessageType.DATAGRAM, far(1024), far(0), 9)))
                .hasSize(2);
        assertThat(node.give(0, Forwardable.of(MessageType.DATAGRAM, far(1024), far(1), 9)))
                .hasSize(1);
    }

    @Test
    void revocationsThatShredItsPoolsEndInItsGivingThemUp() {
        WatchedNode node = joined();
        int revocations = 0;
        while (node.address().isAssignable() && revocations < 1000) {
            Pool single = new Pool(POOL.start().plus(2L * ++revocations), 1);
            node.give(0, new PoolList(MessageType.POOL_REVOKED, PARENT, node.address(), List.of(single)));
        }

        assertThat(revocations).isBetween(200, 512);
    }

    @Test
    void onlySoManyDatagramsWaitForRoutesAndTheirCodesAreFreedWhenNoneIsFound() {
        WatchedNode node = joined();
        for (int round = 0; round < 5; round++) {
            int taken = 0;
            while (taken < 1000 && trySend(node, far(1000 * round + taken))) {
                taken++;
            }
            assertThat(taken).isEqualTo(64);
            node.session.waitFor(1200);
        }
    }

    @Test
    void onlySoManyDestinationsCanOweAcknowledgements() {
        WatchedNode node = joined();
        for (int i = 0; i <= 256; i++) {
            node.give(1, Forwardable.of(MessageType.ROUTE_REPLY, far(i), node.address(), 0));
            assertThat(trySend(node, far(i))).isEqualTo(i < 256);
        }
    }

    @ParameterizedTest
    @CsvSource({"::, 5", "::1, 0", "feff:ffff:ffff:ffff, 2", "::9, -1"})
    void anInitialPoolThatCannotBeAssignedIsRefused(String start, long size) {
        assertThatThrownBy(
                        () -> new WatchedNode(1).session.start(Agent.initialNode(new Pool(Address.parse(start), size))))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("empty, wraps or holds a reserved address");
    }

    private static Address far(int index) {
        return new Address((1L << 40) + index);
    }

    private static WatchedNode joined() {
        WatchedNode node = new WatchedNode(1);
        for (int link = 0; link < 3; link++) {
            node.session.link(link, true, Fields.NONE);
        }
        node.session.start(Fields.NONE);
        assign(node, 0, List.of(POOL));
        assertThat(node.address()).isEqualTo(POOL.start());
        return node;
    }

    /** Offers and assigns pools, by acquisition or by rebalancing as the node's state has it. */
    private static void assign(WatchedNode node, int link, List<Pool> pools) {
        Address child = node.address().isAssignable() ? node.address() : UNSPECIFIED;
        node.give(link, new PoolList(MessageType.POOL_ADVERTISEMENT, PARENT, child, pools));
        node.session.waitFor(400);
        node.give(link, new PoolList(MessageType.POOL_ASSIGNED, PARENT, child, pools));
    }

    private static boolean trySend(WatchedNode node, Address destination) {
        try {
            node.session.act(
                    Agent.SEND,
                    Fields.of(Agent.DESTINATION, destination.hex())
                            .with(Agent.DATA, "")
                            .with(Agent.ACK, true));
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }
}
