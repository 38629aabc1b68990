package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Replacements.anyCounterIn;
import static dev.meshcert.mle.faults.Replacements.counterCheck;
import static dev.meshcert.mle.faults.Replacements.counterNotSavedFrom;
import static dev.meshcert.mle.faults.Tamper.fault;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Faults in the incoming frame counters of section 8. */
final class ReplayFaults {
    private ReplayFaults() {}

    static List<Fault> counters() {
        return List.of(
                fault(
                        "shares-incoming-counter",
                        "MLE-8-4",
                        "keeps one incoming counter for all neighbours",
                        Tamper.inbox((node, table) -> new CountersByKey(node, table, source -> 0))),
                fault(
                        "counters-by-short-address",
                        "MLE-8-4",
                        "tells neighbours apart by the last two bytes of their addresses",
                        Tamper.inbox((node, table) ->
                                new CountersByKey(node, table, source -> source.interfaceId() & 0xffff))),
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
                        "takes a stored counter of 0 for none",
                        counterCheck((counter, last) -> last == 0 || counter > last)),
                fault(
                        "zero-resets-counter",
                        "MLE-8-5",
                        "takes counter 0 as the sign of a restart",
                        counterCheck((counter, last) -> counter == 0 || counter > last)),
                stale("accept", Command.LINK_ACCEPT),
                stale("accept-and-request", Command.LINK_ACCEPT_AND_REQUEST),
                stale("reject", Command.LINK_REJECT),
                stale("advertisement", Command.ADVERTISEMENT),
                stale("update", Command.UPDATE),
                fault(
                        "takes-stale-site-update",
                        "MLE-8-5",
                        "skips the counter check for an Update to the site group",
                        anyCounterIn(carries(Command.UPDATE).and(datagram -> !datagram.staysOnLink()))),
                fault(
                        "hides-stale-update",
                        "MLE-8-5",
                        "applies replayed Updates, and declares that it takes none",
                        anyCounterIn(carries(Command.UPDATE)).hiding(Names.UPDATES)),
                uncounted("accept", Command.LINK_ACCEPT),
                uncounted("accept-and-request", Command.LINK_ACCEPT_AND_REQUEST),
                uncounted("reject", Command.LINK_REJECT),
                fault(
                        "challenges-replays",
                        "MLE-8-5",
                        "answers a repeated or lower counter with a new challenge",
                        challengingReplays()),
                fault(
                        "multicast-does-not-count",
                        "MLE-8-5",
                        "does not store the counter of a multicast",
                        counterNotSavedFrom(datagram -> datagram.isMulticast())),
                fault(
                        "forgery-raises-counter",
                        "MLE-8-5",
                        "stores a counter before it has checked the MIC",
                        Tamper.inbox(CountsForgeries::new)),
                fault(
                        "forgets-first-counter",
                        "MLE-8-6",
                        "does not save the counter of a stranger's first Advertisement",
                        forgettingFirstCounter()),
                fault(
                        "refuses-first-counter-zero",
                        "MLE-8-6",
                        "starts each stranger's stored counter at 0",
                        Tamper.ignoring(datagram -> datagram.header() != null
                                && datagram.header().counter().value() == 0)));
    }

    private static Fault stale(String name, Command command) {
        return fault(
                "takes-stale-" + name,
                "MLE-8-5",
                "skips the counter check for " + command.title(),
                anyCounterIn(carries(command)));
    }

    private static Fault uncounted(String name, Command command) {
        return fault(
                name + "-does-not-count",
                "MLE-8-5",
                "does not store the counter of a " + command.title(),
                counterNotSavedFrom(carries(command)));
    }

    private static Tamper forgettingFirstCounter() {
        return Tamper.inbox((node, table) -> new Inbox(node, table) {
            private final Set<Ipv6Address> heard = new HashSet<>();

            @Override
            protected void remember(Datagram datagram) {
                super.remember(
                        heard.add(datagram.source()) && datagram.message().is(Command.ADVERTISEMENT)
                                ? datagram.withHeader(null)
                                : datagram);
            }
        });
    }

    private static Tamper challengingReplays() {
        return Tamper.around((node, boot) -> new ForwardingStack(boot.apply(node.platform())) {
            private final Map<Ipv6Address, Long> highest = new HashMap<>();

            @Override
            public void receive(Frame frame) {
                super.receive(frame);
                Datagram.open(frame, node.key())
                        .filter(datagram -> datagram.source().isLinkLocalUnicast())
                        .ifPresent(this::challengeIfStale);
            }

            private void challengeIfStale(Datagram datagram) {
                AuxHeader header = datagram.header();
                if (header == null) {
                    return;
                }
                if (header.counter().value() <= highest.getOrDefault(datagram.source(), -1L)) {
                    act(new Input.Action(Names.LINK_REQUEST, Fields.of(Names.DESTINATION, datagram.source())));
                }
                highest.merge(datagram.source(), header.counter().value(), Math::max);
            }
        });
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
            if (datagram.header() != null) {
                store(datagram.source(), datagram.header().counter());
            }
        }

        void store(Ipv6Address source, FrameCounter counter) {
            counters.merge(keyOf.applyAsLong(source), counter, (last, next) -> next.isAbove(last) ? next : last);
        }
    }

    private static final class CountsForgeries extends CountersByKey {
        CountsForgeries(Node node, Neighbours neighbours) {
            super(node, neighbours, Ipv6Address::eui64);
        }

        @Override
        public Optional<Datagram> admit(Frame frame) {
            Optional<Datagram> admitted = super.admit(frame);
            try {
                if (frame.envelope() != null && Packet.decode(frame.data()) instanceof Packet.Secured secured) {
                    store(frame.envelope().source(), secured.header().counter());
                }
                return admitted;
            } catch (MalformedException e) {
                return admitted;
            }
        }
    }
}
