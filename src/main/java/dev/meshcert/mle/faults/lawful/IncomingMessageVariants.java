package dev.meshcert.mle.faults.lawful;

import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MessageEdits;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Section 8: how long a node keeps a neighbour's counter, and what else it drops. */
public final class IncomingMessageVariants {
    private static final long REQUEST_GAP = 500;

    private IncomingMessageVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("strict-hop-limit", "drops site-local Updates that have crossed a router")
                .ignoring(MessageEdits::isForwarded);
        variants.add("rate-limited", "takes one request in half a second")
                .taking(IncomingMessageVariants::rateLimit)
                .timer(Names.REQUEST_GAP, REQUEST_GAP);
        variants.add("forgets-on-reject", "drops a neighbour's counter with its link, on a Link Reject")
                .inbox(forgetting((last, silence) -> last.message().is(Command.LINK_REJECT)));
        variants.add("forgets-in-silence", "drops a silent neighbour's counter, sooner than two retransmissions take")
                .inbox(forgetting((last, silence) -> silence > 8000))
                .timer(Names.URT, 8000)
                .timer(Names.LINK_TIMEOUT, 8000);
        variants.add("forgets-soon", "drops a neighbour's counter after 2.5 s of silence")
                .inbox(forgetting((last, silence) -> silence > 2500))
                .timer(Names.LINK_TIMEOUT, 2500);
        variants.add(
                        "linked-counters-only",
                        "keeps counters only for neighbours that have finished a handshake",
                        "MLE-8-6")
                .anyCounter((node, table) -> unproven(table, new HashSet<>()));
    }

    /** Forgets a neighbour's counter by its last message, and the milliseconds since. */
    private static BiFunction<Node, Neighbours, Inbox> forgetting(BiPredicate<Datagram, Long> forgotten) {
        return (node, neighbours) -> new Inbox(node, neighbours) {
            private final Map<Long, Map.Entry<Datagram, Long>> heard = new HashMap<>();

            @Override
            protected boolean isFresh(Datagram datagram) {
                Map.Entry<Datagram, Long> last = heard.get(datagram.source().eui64());
                return (last != null && forgotten.test(last.getKey(), node.now() - last.getValue()))
                        || super.isFresh(datagram);
            }

            @Override
            protected void remember(Datagram datagram) {
                super.remember(datagram);
                heard.put(datagram.source().eui64(), Map.entry(datagram, node.now()));
            }
        };
    }

    private static Predicate<Datagram> unproven(Neighbours neighbours, Set<Long> proven) {
        return datagram -> {
            long sender = datagram.source().eui64();
            if (!neighbours.isLinked(datagram.source())) {
                proven.remove(sender);
            } else if (neighbours.isProven(datagram.source())) {
                proven.add(sender);
            }
            return !proven.contains(sender);
        };
    }

    private static Predicate<Datagram> rateLimit(Node node) {
        AtomicLong busyUntil = new AtomicLong();
        return datagram -> {
            boolean request = datagram.message().has(Tlv.CHALLENGE);
            if (request && node.now() >= busyUntil.get()) {
                busyUntil.set(node.now() + REQUEST_GAP);
                return true;
            }
            return !request;
        };
    }
}
