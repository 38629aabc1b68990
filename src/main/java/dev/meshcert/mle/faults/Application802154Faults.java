package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.envelope;
import static dev.meshcert.mle.faults.MessageEdits.goesTo;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.without;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import java.util.Optional;
import java.util.function.Predicate;

/** Section 9: the procedure that the draft suggests for 802.15.4. */
final class Application802154Faults {

    private Application802154Faults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-9-1");
        faults.add("never-rejects-data", "drops a stranger's link-secured data in silence")
                .receiving((node, frame) -> Optional.of(frame)
                        .filter(data ->
                                data.envelope() == null || !data.envelope().linkSecured()));

        faults.breaking("MLE-9-2");
        faults.add("link-secures-accepts", "has the link layer secure its Link Accepts")
                .outgoing(is(Command.LINK_ACCEPT), envelope(sent -> sent.withLinkSecured(true)));

        faults.breaking("MLE-9-d1");
        faults.add("one-answer-at-a-time", "drops a multicast request that comes right after another neighbour's")
                .taking(OneAtATime::new);
        faults.add("deaf-to-all-routers", "ignores requests to ff02::2, though it is a router")
                .ignoring(is(Command.LINK_REQUEST).and(goesTo(Ipv6Address.ALL_ROUTERS)));
        faults.add("refuses-counter-leap", "ignores a neighbour whose counter has leapt by more than 2^31")
                .counterCheck((counter, last) -> counter > last && counter - last <= 1L << 31);

        faults.breaking("MLE-9-d2");
        faults.add("accepts-without-link-counter", "leaves the Link-layer Frame Counter out of its accepts")
                .outgoing(without(Tlv.LINK_FRAME_COUNTER));

        faults.breaking("MLE-9-d3");
        faults.add("advertises-seldom", "advertises half as often as it declares")
                .advertisementGap((node, drawn) -> 2 * drawn);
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
                if (node.now() < busyUntil && !servedLast.equals(datagram.source())) {
                    return false;
                }
                servedLast = datagram.source();
                busyUntil = node.now() + 200;
            }
            return true;
        }
    }
}
