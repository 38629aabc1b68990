package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.goesTo;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Edits.without;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.ignoring;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.receiving;
import static dev.meshcert.mle.faults.Replacements.chance;
import static dev.meshcert.mle.faults.Replacements.counterCheck;
import static dev.meshcert.mle.faults.Replacements.taking;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Section 9: the procedure that the draft suggests for 802.15.4. */
final class Application802154Faults {
    private Application802154Faults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "never-rejects-data",
                        "MLE-9-1",
                        "drops a stranger's link-secured data in silence",
                        receiving((node, frame) -> Optional.of(frame)
                                .filter(data -> data.envelope() == null
                                        || !data.envelope().linkSecured()))),
                fault(
                        "link-secures-accepts",
                        "MLE-9-2",
                        "has the link layer secure its Link Accepts",
                        outgoing(
                                is(Command.LINK_ACCEPT),
                                datagram -> datagram.with(datagram.envelope().withLinkSecured(true)))),
                fault(
                        "one-answer-at-a-time",
                        "MLE-9-d1",
                        "drops a multicast request that comes right after another neighbour's",
                        taking(OneAtATime::new)),
                fault(
                        "deaf-to-all-routers",
                        "MLE-9-d1",
                        "ignores requests to ff02::2, though it is a router",
                        ignoring(is(Command.LINK_REQUEST).and(goesTo(Ipv6Address.ALL_ROUTERS)))),
                fault(
                        "refuses-counter-leap",
                        "MLE-9-d1",
                        "ignores a neighbour whose counter has leapt by more than 2^31",
                        counterCheck((counter, last) -> counter > last && counter - last <= 1L << 31)),
                fault(
                        "accepts-without-link-counter",
                        "MLE-9-d2",
                        "leaves the Link-layer Frame Counter out of its accepts",
                        outgoing(without(Tlv.LINK_FRAME_COUNTER))),
                fault("advertises-seldom", "MLE-9-d3", "advertises half as often as it declares", advertisingSeldom()));
    }

    private static Modification advertisingSeldom() {
        return chance(node -> new Chance(node) {
            @Override
            public long advertisementGap(long longest) {
                return 2 * super.advertisementGap(longest);
            }
        });
    }

    private static final class OneAtATime implements Predicate<Datagram> {
        private final Node node;
        private Ipv6Address servedLast;
        private long busyUntil;

        OneAtATime(Node node) {
            this.node = node;
            servedLast = node.address();
        }

        @Override
        public boolean test(Datagram datagram) {
            if (datagram.isMulticast() && datagram.message().is(Command.LINK_REQUEST)) {
                if (node.platform().now() < busyUntil && !servedLast.equals(datagram.source())) {
                    return false;
                }
                servedLast = datagram.source();
                busyUntil = node.platform().now() + 200;
            }
            return true;
        }
    }
}
