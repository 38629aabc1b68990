package dev.meshcert.amp.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** A domain of reference nodes whose links come and go while frames are on their way. */
class DomainTest {
    private static final int NODES = 7;

    /** A node's link has the number of the node at its other end. */
    private static final class Domain {
        final List<WatchedNode> nodes = new ArrayList<>();
        final Map<Integer, Queue<Output.Transmission>> wires = new TreeMap<>();
        final SplittableRandom random;

        Domain(long seed, long poolSize) {
            random = new SplittableRandom(seed);
            for (int i = 0; i < NODES; i++) {
                int from = i;
                WatchedNode node = new WatchedNode(seed + i);
                node.session.respondWith(output -> {
                    if (output instanceof Output.Transmission sent) {
                        wires.getOrDefault(wire(from, sent.frame().link()), new ArrayDeque<>())
                                .add(sent);
                    }
                });
                node.session.start(i == 0 ? Agent.initialNode(new Pool(new Address(1), poolSize)) : Fields.NONE);
                nodes.add(node);
            }
        }

        private static int wire(int from, int to) {
            return from * NODES + to;
        }

        void set(int a, int b, boolean up) {
            if (a == b || wires.containsKey(wire(a, b)) == up) {
                return;
            }
            for (int wire : List.of(wire(a, b), wire(b, a))) {
                wires.compute(wire, (key, old) -> up ? new ArrayDeque<>() : null);
            }
            nodes.get(a).session.link(b, up, Fields.NONE);
            nodes.get(b).session.link(a, up, Fields.NONE);
        }

        /** Each wire keeps its order, but the wires race. */
        void deliver(int most) {
            for (int i = 0; i < most; i++) {
                var busy = wires.entrySet().stream()
                        .filter(wire -> !wire.getValue().isEmpty())
                        .toList();
                if (busy.isEmpty()) {
                    return;
                }
                var wire = busy.get(random.nextInt(busy.size()));
                nodes.get(wire.getKey() % NODES)
                        .session
                        .inject("peer", wire.getValue().remove().frame().withLink(wire.getKey() / NODES));
            }
        }

        void pass(long millis) {
            nodes.forEach(node -> node.session.waitFor(millis));
        }

        void churn() {
            for (int i = 0; i < 60; i++) {
                set(random.nextInt(NODES), random.nextInt(NODES), random.nextInt(3) > 0);
                deliver(random.nextInt(25));
                pass(random.nextInt(500));
            }
        }

        /** Joins every node to the next, and lets the domain come to rest. */
        List<Address> heal() {
            for (int i = 1; i < NODES; i++) {
                set(i - 1, i, true);
            }
            for (int i = 0; i < 60; i++) {
                pass(300);
                deliver(10_000);
            }
            assertThat(wires.values()).allMatch(Queue::isEmpty);
            assertThat(nodes).flatExtracting(node -> node.session.breaches()).isEmpty();
            return nodes.stream().map(WatchedNode::address).toList();
        }
    }

    @Property(seed = "1", tries = 60)
    void everyNodeEndsWithAnAssignedAddressOfItsOwn(@ForAll long seed) {
        Domain domain = new Domain(seed, 1L << 62);
        domain.churn();

        assertThat(domain.heal()).allMatch(Address::isAssignable).doesNotHaveDuplicates();
    }

    @Property(seed = "2", tries = 100)
    void scarcePoolsThatRebalancingMovesAboutGiveNoAddressTwice(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 300) int poolSize) {
        Domain domain = new Domain(seed, poolSize);
        domain.churn();

        assertThat(domain.heal()).allMatch(Address::isValid).doesNotHaveDuplicates();
    }
}
