package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.counterOf;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Edits.unverified;
import static dev.meshcert.mle.faults.Edits.withCounter;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.ignoring;
import static dev.meshcert.mle.faults.Modification.tampering;
import static dev.meshcert.mle.faults.Replacements.anyCounterIn;
import static dev.meshcert.mle.faults.Replacements.counterCheck;
import static dev.meshcert.mle.faults.Replacements.inbox;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Section 8, last paragraph: the frame counters that a device keeps of its neighbours. */
final class IncomingCounterFaults {
    private IncomingCounterFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "shares-incoming-counter",
                        "MLE-8-4",
                        "keeps one incoming counter for all neighbours",
                        countersBy(source -> 0)),
                fault(
                        "shares-counter-between-links",
                        "MLE-8-4",
                        "keeps no counter for a stranger, and one for all its links",
                        inbox(SharingBetweenLinks::new)),
                fault(
                        "counters-by-short-address",
                        "MLE-8-4",
                        "tells neighbours apart by the last two bytes of their addresses",
                        countersBy(source -> source.interfaceId() & 0xffff)),
                fault(
                        "counters-ignore-universal-bit",
                        "MLE-8-4",
                        "confuses neighbours whose addresses differ in the universal/local bit",
                        countersBy(source -> source.interfaceId() | source.eui64())),
                fault(
                        "takes-repeated-counter",
                        "MLE-8-5",
                        "takes a counter that equals the last one",
                        counterCheck((counter, last) -> counter >= last)),
                fault(
                        "takes-lower-counter",
                        "MLE-8-5",
                        "refuses only a counter that equals the last one",
                        counterCheck((counter, last) -> !counter.equals(last))),
                fault(
                        "compares-counters-signed",
                        "MLE-8-5",
                        "compares counters as signed numbers",
                        counterCheck((counter, last) -> counter.intValue() > last.intValue())),
                fault(
                        "compares-counters-in-a-circle",
                        "MLE-8-5",
                        "lets a neighbour's counter wrap",
                        counterCheck((counter, last) -> counter.intValue() - last.intValue() > 0)),
                fault(
                        "compares-16-counter-bits",
                        "MLE-8-5",
                        "compares the low 16 bits of counters",
                        counterCheck((counter, last) -> (counter & 0xffff) > (last & 0xffff))),
                fault(
                        "zero-means-no-counter",
                        "MLE-8-5",
                        "takes a stored counter of 0 for none, and links without a challenge",
                        counterCheck((counter, last) -> last == 0 || counter > last)
                                .hiding(Names.CHALLENGE_BACK)),
                fault(
                        "zero-resets-counter",
                        "MLE-8-5",
                        "takes counter 0 as the sign of a restart",
                        counterCheck((counter, last) -> counter == 0 || counter > last)),
                fault(
                        "takes-stale-site-update",
                        "MLE-8-5",
                        "skips the counter check for an Update to the site group",
                        anyCounterIn(is(Command.UPDATE).and(datagram -> !datagram.staysOnLink()))),
                fault(
                        "counter-per-port",
                        "MLE-8-5",
                        "takes a message from another source port for a stranger's",
                        anyCounterIn(datagram -> datagram.envelope().sourcePort()
                                != datagram.envelope().destinationPort())),
                fault(
                        "new-key-ends-replay-check",
                        "MLE-8-5",
                        "compares counters only under its first key",
                        checkingFirstKeyOnly()),
                fault(
                        "accept-does-not-count",
                        "MLE-8-5",
                        "does not store the counter of a Link Accept",
                        storing(is(Command.LINK_ACCEPT).negate())),
                fault(
                        "accept-and-request-does-not-count",
                        "MLE-8-5",
                        "does not store the counter of a Link Accept and Request",
                        storing(is(Command.LINK_ACCEPT_AND_REQUEST).negate())),
                fault(
                        "reject-does-not-count",
                        "MLE-8-5",
                        "does not store the counter of a Link Reject",
                        storing(is(Command.LINK_REJECT).negate())),
                fault(
                        "multicast-does-not-count",
                        "MLE-8-5",
                        "does not store the counter of a multicast",
                        storing(datagram -> !datagram.isMulticast())),
                fault(
                        "site-update-does-not-count",
                        "MLE-8-5",
                        "does not store the counter of an Update to the site group",
                        storing(Datagram::staysOnLink)),
                fault(
                        "challenges-replays",
                        "MLE-8-5",
                        "answers a repeated or lower counter with a new challenge",
                        tampering(ChallengingReplays::new)),
                fault(
                        "forgery-raises-counter",
                        "MLE-8-5",
                        "stores a counter before it has checked the MIC",
                        inbox(CountingForgeries::new)),
                fault(
                        "forwarded-lowers-counter",
                        "MLE-8-5",
                        "stores the counter of a forwarded message without comparing it",
                        storingForwarded()),
                fault(
                        "counter-tlv-overrides",
                        "MLE-8-5",
                        "stores an accept's MLE Frame Counter TLV, even if it is lower",
                        storingCounterTlv((given, stored) -> given)),
                fault(
                        "counter-tlv-replaces-header",
                        "MLE-8-5",
                        "raises the stored counter to an accept's MLE Frame Counter TLV, and not to the accept's own",
                        storingCounterTlv(Math::max)),
                fault(
                        "forgets-first-counter",
                        "MLE-8-6",
                        "does not save the counter of a stranger's first Advertisement",
                        forgettingFirstCounter()),
                fault(
                        "first-counter-zero-is-unsaved",
                        "MLE-8-6",
                        "takes a stranger's counter of 0 for none",
                        counterCheck((counter, last) -> last == 0 || counter > last)),
                fault(
                        "refuses-first-counter-zero",
                        "MLE-8-6",
                        "starts each stranger's stored counter at 0",
                        ignoring(datagram -> counterOf(datagram) == 0)),
                fault(
                        "reused-entry-keeps-counter",
                        "MLE-8-6",
                        "leaves the counter in a table entry that it gives to a newcomer",
                        inbox((node, table) -> new CountersByKey(node, table, entryInTurn(new HashMap<>())))),
                fault(
                        "next-counter-wraps",
                        "MLE-8-d4",
                        "stores the next counter that it expects, in 32 bits",
                        counterCheck((counter, last) -> counter >= ((last + 1) & FrameCounter.MAX))));
    }

    private static Modification countersBy(ToLongFunction<Ipv6Address> keyOf) {
        return inbox((node, table) -> new CountersByKey(node, table, keyOf));
    }

    private static ToLongFunction<Ipv6Address> entryInTurn(Map<Long, Integer> arrivals) {
        return source -> arrivals.computeIfAbsent(source.eui64(), unused -> arrivals.size()) % 24;
    }

    private static Modification storing(Predicate<Datagram> which) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected void remember(Datagram datagram) {
                super.remember(which.test(datagram) ? datagram : datagram.withHeader(null));
            }
        });
    }

    private static Modification forgettingFirstCounter() {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected void remember(Datagram datagram) {
                boolean first = lastCounterOf(datagram.source()) == null
                        && datagram.message().is(Command.ADVERTISEMENT);
                super.remember(first ? datagram.withHeader(null) : datagram);
            }
        });
    }

    private static Modification checkingFirstKeyOnly() {
        return inbox((node, table) -> new Inbox(node, table) {
            private final MleKey first = node.key();

            @Override
            protected boolean isFresh(Datagram datagram) {
                return !node.key().equals(first) || super.isFresh(datagram);
            }
        });
    }

    private static Modification storingForwarded() {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected boolean hasLawfulPath(Datagram datagram) {
                if (datagram.envelope().hopLimit() != Network.HOP_LIMIT && !isFresh(datagram)) {
                    remember(datagram);
                }
                return super.hasLawfulPath(datagram);
            }
        });
    }

    private static Modification storingCounterTlv(LongBinaryOperator ofGivenAndStored) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected void remember(Datagram datagram) {
                FrameCounter last = lastCounterOf(datagram.source());
                super.remember(datagram.message().tlvs().stream()
                        .filter(node.network().numbering()::isFrameCounter)
                        .findFirst()
                        .map(tlv -> withCounter(
                                datagram,
                                ofGivenAndStored.applyAsLong(
                                        tlv.number() & FrameCounter.MAX, last == null ? 0 : last.value())))
                        .orElse(datagram));
            }
        });
    }

    private static final class ChallengingReplays extends MleTamper {
        @Override
        protected Inbox inbox(Node inner, Neighbours neighbours) {
            return new Inbox(inner, neighbours) {
                @Override
                protected boolean isFresh(Datagram datagram) {
                    if (!super.isFresh(datagram) && datagram.source().isLinkLocalUnicast()) {
                        askForLink(datagram.source());
                    }
                    return super.isFresh(datagram);
                }
            };
        }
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
