package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.Modification.ignoring;
import static dev.meshcert.mle.faults.Modification.lawful;
import static dev.meshcert.mle.faults.Replacements.inbox;
import static dev.meshcert.mle.faults.Replacements.taking;

import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.faults.Modification;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Variant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Section 8: how long a node keeps a neighbour's counter, and what else it drops. */
public final class IncomingMessageVariants {
    private static final long REQUEST_GAP = 500;

    private IncomingMessageVariants() {}

    public static List<Variant> all() {
        return List.of(
                lawful(
                        "strict-hop-limit",
                        "drops site-local Updates that have crossed a router",
                        ignoring(datagram -> datagram.envelope().hopLimit() != Network.HOP_LIMIT)),
                lawful(
                        "rate-limited",
                        "takes one request in half a second",
                        taking(IncomingMessageVariants::rateLimit)
                                .declaring(declared -> declared.withTimer(Names.REQUEST_GAP, REQUEST_GAP))),
                lawful(
                        "forgets-on-reject",
                        "drops a neighbour's counter with its link, on a Link Reject",
                        forgetting((last, silence) -> last.message().is(Command.LINK_REJECT))),
                lawful(
                        "forgets-in-silence",
                        "drops a silent neighbour's counter, sooner than two retransmissions take",
                        forgetting((last, silence) -> silence > 8000)
                                .declaring(declared ->
                                        declared.withTimer(Names.URT, 8000).withTimer(Names.LINK_TIMEOUT, 8000))),
                lawful(
                        "forgets-soon",
                        "drops a neighbour's counter after 2.5 s of silence",
                        forgetting((last, silence) -> silence > 2500)
                                .declaring(declared -> declared.withTimer(Names.LINK_TIMEOUT, 2500))),
                new Variant(
                        "linked-counters-only",
                        "keeps counters only for neighbours that have finished a handshake",
                        Set.of("MLE-8-6"),
                        countingLinksOnly()::firmware));
    }

    private static Predicate<Datagram> rateLimit(Node node) {
        AtomicLong busyUntil = new AtomicLong();
        return datagram -> {
            boolean request = datagram.message().has(Tlv.CHALLENGE);
            if (request && node.platform().now() >= busyUntil.get()) {
                busyUntil.set(node.platform().now() + REQUEST_GAP);
                return true;
            }
            return !request;
        };
    }

    /** Forgets a neighbour's counter by its last message, and the milliseconds since. */
    private static Modification forgetting(BiPredicate<Datagram, Long> forgotten) {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private final Map<Long, Map.Entry<Datagram, Long>> heard = new HashMap<>();

            @Override
            protected boolean isFresh(Datagram datagram) {
                Map.Entry<Datagram, Long> last = heard.get(datagram.source().eui64());
                return (last != null
                                && forgotten.test(last.getKey(), node.platform().now() - last.getValue()))
                        || super.isFresh(datagram);
            }

            @Override
            protected void remember(Datagram datagram) {
                super.remember(datagram);
                heard.put(
                        datagram.source().eui64(),
                        Map.entry(datagram, node.platform().now()));
            }
        });
    }

    private static Modification countingLinksOnly() {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private final Set<Long> proven = new HashSet<>();

            @Override
            protected boolean isFresh(Datagram datagram) {
                long sender = datagram.source().eui64();
                if (!neighbours.isLinked(datagram.source())) {
                    proven.remove(sender);
                } else if (neighbours.isProven(datagram.source())) {
                    proven.add(sender);
                }
                return !proven.contains(sender) || super.isFresh(datagram);
            }
        });
    }
}
