package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.counterOf;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.isForwarded;
import static dev.meshcert.mle.faults.MessageEdits.unverified;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.TlvNumbering;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Section 8, last paragraph: the frame counters that a device keeps of its neighbours. */
final class IncomingCounterFaults {

    private IncomingCounterFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-8-4");
        faults.add("shares-incoming-counter", "keeps one incoming counter for all neighbours")
                .inbox(countersBy(source -> 0));
        faults.add("shares-counter-between-links", "keeps no counter for a stranger, and one for all its links")
                .inbox(SharingBetweenLinks::new);
        faults.add("counters-by-short-address", "tells neighbours apart by the last two bytes of their addresses")
                .inbox(countersBy(source -> source.interfaceId() & 0xffff));
        faults.add(
                        "counters-ignore-universal-bit",
                        "confuses neighbours whose addresses differ in the universal/local bit")
                .inbox(countersBy(source -> source.interfaceId() | source.eui64()));

        faults.breaking("MLE-8-5");
        faults.add("takes-repeated-counter", "takes a counter that equals the last one")
                .counterCheck((counter, last) -> counter >= last);
        faults.add("takes-lower-counter", "refuses only a counter that equals the last one")
                .counterCheck((counter, last) -> !counter.equals(last));
        faults.add("compares-counters-signed", "compares counters as signed numbers")
                .counterCheck((counter, last) -> counter.intValue() > last.intValue());
        faults.add("compares-counters-in-a-circle", "lets a neighbour's counter wrap")
                .counterCheck((counter, last) -> counter.intValue() - last.intValue() > 0);
        faults.add("compares-16-counter-bits", "compares the low 16 bits of counters")
                .counterCheck((counter, last) -> (counter & 0xffff) > (last & 0xffff));
        faults.add("zero-means-no-counter", "takes a stored counter of 0 for none, and links without a challenge")
                .counterCheck((counter, last) -> last == 0 || counter > last)
                .hiding(Names.CHALLENGE_BACK);
        faults.add("zero-resets-counter", "takes counter 0 as the sign of a restart")
                .counterCheck((counter, last) -> counter == 0 || counter > last);
        faults.add("takes-stale-site-update", "skips the counter check for an Update to the site group")
                .anyCounterIn(is(Command.UPDATE).and(datagram -> !datagram.staysOnLink()));
        faults.add("counter-per-port", "takes a message from another source port for a stranger's")
                .anyCounterIn(datagram ->
                        datagram.envelope().sourcePort() != datagram.envelope().destinationPort());
        faults.add("new-key-ends-replay-check", "compares counters only under its first key")
                .anyCounter((node, table) -> afterChangeOf(node.key(), node));
        faults.add("accept-does-not-count", "does not store the counter of a Link Accept")
                .storing(notFor(is(Command.LINK_ACCEPT)));
        faults.add("accept-and-request-does-not-count", "does not store the counter of a Link Accept and Request")
                .storing(notFor(is(Command.LINK_ACCEPT_AND_REQUEST)));
        faults.add("reject-does-not-count", "does not store the counter of a Link Reject")
                .storing(notFor(is(Command.LINK_REJECT)));
        faults.add("multicast-does-not-count", "does not store the counter of a multicast")
                .storing(notFor(Datagram::isMulticast));
        faults.add("site-update-does-not-count", "does not store the counter of an Update to the site group")
                .storing(notFor(datagram -> !datagram.staysOnLink()));
        faults.add("challenges-replays", "answers a repeated or lower counter with a new challenge")
                .onDiscard(
                        Flaw.STALE,
                        (device, replay) -> device.askForLink(
                                Ipv6Address.linkLocal(replay.source().eui64())));
        faults.add("forgery-raises-counter", "stores a counter before it has checked the MIC")
                .inbox(CountingForgeries::new);
        faults.add("forwarded-lowers-counter", "stores the counter of a forwarded message without comparing it")
                .inbox(IncomingCounterFaults::storingForwarded);
        faults.add("counter-tlv-overrides", "stores an accept's MLE Frame Counter TLV, even if it is lower")
                .storing((datagram, last) -> counterTlv(datagram).orElse(counterOf(datagram)));
        faults.add(
                        "counter-tlv-replaces-header",
                        "raises the stored counter to an accept's MLE Frame Counter TLV, and not to the accept's own")
                .storing((datagram, last) ->
                        counterTlv(datagram).map(given -> Math.max(given, last)).orElse(counterOf(datagram)));

        faults.breaking("MLE-8-6");
        faults.add("forgets-first-counter", "does not save the counter of a stranger's first Advertisement")
                .storing((datagram, last) ->
                        last < 0 && datagram.message().is(Command.ADVERTISEMENT) ? last : counterOf(datagram));
        faults.add("first-counter-zero-is-unsaved", "takes a stranger's counter of 0 for none")
                .counterCheck((counter, last) -> last == 0 || counter > last);
        faults.add("refuses-first-counter-zero", "starts each stranger's stored counter at 0")
                .ignoring(datagram -> counterOf(datagram) == 0);
        faults.add("reused-entry-keeps-counter", "leaves the counter in a table entry that it gives to a newcomer")
                .inbox((node, table) -> new CountersByKey(node, table, entryInTurn(new HashMap<>())));

        faults.breaking("MLE-8-d4");
        faults.add("next-counter-wraps", "stores the next counter that it expects, in 32 bits")
                .counterCheck((counter, last) -> counter >= ((last + 1) & FrameCounter.MAX));
    }

    private static BiFunction<Node, Neighbours, Inbox> countersBy(ToLongFunction<Ipv6Address> keyOf) {
        return (node, table) -> new CountersByKey(node, table, keyOf);
    }

    private static Predicate<Datagram> afterChangeOf(AesCcmKey first, Node node) {
        return datagram -> !node.key().equals(first);
    }

    private static ToLongBiFunction<Datagram, Long> notFor(Predicate<Datagram> which) {
        return (datagram, last) -> which.test(datagram) ? last : counterOf(datagram);
    }

    private static Optional<Long> counterTlv(Datagram datagram) {
        return datagram.message().tlvs().stream()
                .filter(TlvNumbering.REGISTRY::isFrameCounter)
                .findFirst()
                .map(tlv -> tlv.number() & FrameCounter.MAX);
    }

    private static Inbox storingForwarded(Node node, Neighbours table) {
        return new Inbox(node, table) {
            @Override
            protected boolean hasLawfulPath(Datagram datagram) {
                if (isForwarded(datagram) && !isFresh(datagram)) {
                    remember(datagram);
                }
                return super.hasLawfulPath(datagram);
            }
        };
    }

    private static ToLongFunction<Ipv6Address> entryInTurn(Map<Long, Integer> arrivals) {
        return source -> arrivals.computeIfAbsent(source.eui64(), unused -> arrivals.size()) % 24;
    }

    /** Keeps the incoming counters under a key that is made from the source address. */
    private static class CountersByKey extends Inbox {
        private final Map<Long, FrameCounter> counters = new HashMap<>();
        private final ToLongFunction<Ipv6Address> keyOf;

        CountersByKey(Node node, Neighbours neighbours, ToLongFunction<Ipv6Address> keyOf) {
            super(node, neighbours);
            this.keyOf = keyOf;
        }

        @Override
        protected @Nullable FrameCounter lastCounterOf(Ipv6Address source) {
            return counters.get(keyOf.applyAsLong(source));
        }

        @Override
        protected void remember(Datagram datagram) {
            super.remember(datagram);
            store(datagram);
        }

        void store(Datagram datagram) {
            if (counterOf(datagram) >= 0) {
                counters.merge(
                        keyOf.applyAsLong(datagram.source()),
                        new FrameCounter(counterOf(datagram)),
                        (last, next) -> next.isAbove(last) ? next : last);
            }
        }
    }

    private static final class SharingBetweenLinks extends CountersByKey {
        private final Set<Ipv6Address> linked = new HashSet<>();

        SharingBetweenLinks(Node node, Neighbours neighbours) {
            super(node, neighbours, source -> 0);
        }

        @Override
        protected @Nullable FrameCounter lastCounterOf(Ipv6Address source) {
            return linked.contains(source) ? super.lastCounterOf(source) : null;
        }

        @Override
        void store(Datagram datagram) {
            if (linked.contains(datagram.source()) || (datagram.message().accepts() && linked.add(datagram.source()))) {
                super.store(datagram);
            }
        }
    }

    private static final class CountingForgeries extends CountersByKey {
        private final Node node;

        CountingForgeries(Node node, Neighbours neighbours) {
            super(node, neighbours, Ipv6Address::eui64);
            this.node = node;
        }

        @Override
        public Optional<Datagram> admit(Frame frame) {
            Optional<Datagram> admitted = super.admit(frame);
            unverified(frame, node.key()).ifPresent(this::store);
            return admitted;
        }
    }
}
