package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.complete;
import static dev.meshcert.mle.faults.Edits.flags;
import static dev.meshcert.mle.faults.Edits.goesTo;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Edits.listingAddressee;
import static dev.meshcert.mle.faults.Edits.records;
import static dev.meshcert.mle.faults.Edits.retyped;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.ignoring;
import static dev.meshcert.mle.faults.Modification.incoming;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.parts;
import static dev.meshcert.mle.faults.Modification.tampering;
import static dev.meshcert.mle.faults.Replacements.anyPathIn;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.LinkQuality.Entry;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Section 3: the Receive and Transmit States. */
final class OverviewFaults {
    private OverviewFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "receive-state-for-all",
                        "MLE-3-d1",
                        "reports a Receive State for every neighbour that it has heard",
                        outgoing(flags(entry -> true, Entry::outgoing))),
                fault(
                        "accept-sets-receive-state",
                        "MLE-3-d1",
                        "sets the Receive State when its own request is accepted",
                        outgoing(flags(entry -> entry.incoming() || entry.outgoing(), Entry::outgoing))),
                fault(
                        "advertisement-sets-receive-state",
                        "MLE-3-d1",
                        "takes an Advertisement with its O flag set for a request",
                        tampering(BelievingOutgoingFlag::new)),
                fault(
                        "swaps-outgoing-flags",
                        "MLE-3-d1",
                        "writes I for O and O for I, and declares that it does not advertise",
                        reference -> TamperedFirmware.of(outgoing(flags(Entry::outgoing, Entry::incoming))
                                        .applyTo(reference))
                                .claiming(claims -> claims.withCapability(Names.ADVERTISEMENTS, false))),
                fault(
                        "cut-list-is-complete",
                        "MLE-3-d1",
                        "cuts its list at eight records, and still calls it complete",
                        outgoing(records(all -> all.limit(8)))),
                fault(
                        "last-page-is-complete",
                        "MLE-3-d1",
                        "marks the last page of a rotating list as complete",
                        tampering(() -> new PagedLists(true))),
                fault(
                        "reused-entry-keeps-link",
                        "MLE-3-d1",
                        "leaves the Receive State set in a table entry that it gives to a newcomer",
                        tampering(ReusingEntries::new)),
                fault(
                        "link-age-has-16-bits",
                        "MLE-3-d1",
                        "lists a lost link again when its age wraps at 65.5 s",
                        tampering(WrappingAge::new)),
                fault(
                        "request-sets-transmit-state",
                        "MLE-3-d2",
                        "sets the Transmit State when it accepts a request",
                        outgoing(flags(Entry::incoming, entry -> entry.incoming() || entry.outgoing()))),
                fault(
                        "transmit-state-for-all",
                        "MLE-3-d2",
                        "always sends O=1",
                        outgoing(flags(Entry::incoming, entry -> true))),
                fault(
                        "early-transmit-state-in-accept",
                        "MLE-3-d2",
                        "sends O=1 in a Link Accept and Request, before any accept has come",
                        outgoing(is(Command.LINK_ACCEPT_AND_REQUEST), listingAddressee(true))),
                fault(
                        "second-request-sets-transmit-state",
                        "MLE-3-d2",
                        "sets the Transmit State on a request from a neighbour that has answered a challenge before",
                        parts(new TrustingOldHandshakes())),
                fault(
                        "ignores-omission",
                        "MLE-3-d3",
                        "keeps the Transmit State when a complete list leaves it out",
                        incoming(complete(list -> false))),
                fault(
                        "takes-partial-for-complete",
                        "MLE-3-d3",
                        "clears the Transmit State when a partial list leaves it out",
                        incoming(complete(list -> true))),
                fault(
                        "swaps-incoming-flags",
                        "MLE-3-d3",
                        "reads the O flag for the I flag",
                        incoming(flags(Entry::outgoing, Entry::incoming))),
                fault(
                        "reads-eight-records",
                        "MLE-3-d3",
                        "reads the first eight records of a list",
                        incoming(records(all -> all.limit(8)))),
                fault(
                        "reads-sixteen-records",
                        "MLE-3-d3",
                        "reads the first sixteen records of a list",
                        incoming(records(all -> all.limit(16)))),
                fault(
                        "ignores-advertisement-to-routers",
                        "MLE-3-d3",
                        "takes Advertisements at ff02::1 but not at ff02::2",
                        ignoring(is(Command.ADVERTISEMENT).and(goesTo(Ipv6Address.ALL_ROUTERS)))),
                fault(
                        "unicast-is-never-complete",
                        "MLE-3-d3",
                        "passes over the C flag of a unicast",
                        incoming(datagram -> !datagram.isMulticast(), complete(list -> false))),
                fault(
                        "answers-global-address",
                        "MLE-3-d4",
                        "sends its accept to a requester's global address",
                        anyPathIn(datagram -> !datagram.source().isLinkLocalUnicast()
                                && datagram.envelope().hopLimit() == Network.HOP_LIMIT)));
    }

    private static final class BelievingOutgoingFlag extends MleTamper {
        @Override
        protected Inbox inbox(Node inner, Neighbours neighbours) {
            List<Bytes> own = List.of(LinkQuality.addressOf(inner.address().eui64()));
            return admitting(
                    inner,
                    neighbours,
                    datagram -> LinkQuality.in(datagram.message())
                                    .flatMap(list -> list.entryFor(own))
                                    .filter(Entry::outgoing)
                                    .isPresent()
                            ? retyped(Command.LINK_REQUEST).apply(datagram)
                            : datagram);
        }
    }

    /** Its 24 entries go to newcomers in turn. */
    private static final class ReusingEntries extends MleTamper {
        private final Map<Bytes, Integer> arrivals = new HashMap<>();
        private final Map<Integer, Integer> linkedBy = new HashMap<>();

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            emit(flags(this::isLinked, Entry::outgoing).apply(datagram));
        }

        private boolean isLinked(Entry entry) {
            int arrival = arrivals.computeIfAbsent(entry.address(), unused -> arrivals.size());
            if (entry.incoming()) {
                linkedBy.putIfAbsent(arrival % 24, arrival);
            }
            return entry.incoming() || linkedBy.getOrDefault(arrival % 24, arrival) < arrival;
        }
    }

    private static final class WrappingAge extends MleTamper {
        private @Nullable Entry link;
        private long listedAt;

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            LinkQuality.in(datagram.message())
                    .flatMap(list ->
                            list.entries().stream().filter(Entry::incoming).findFirst())
                    .ifPresent(entry -> {
                        link = entry;
                        listedAt = now() - 4000;
                    });
            boolean revived = now() - listedAt >= 1 << 16 && (now() - listedAt) % (1 << 16) < 4000;
            emit(
                    revived && datagram.isMulticast()
                            ? records(all -> Stream.concat(all.limit(24), Stream.ofNullable(link)))
                                    .apply(datagram)
                            : datagram);
        }
    }

    private static final class TrustingOldHandshakes extends Parts {
        @Override
        public Requests requests(Node node, Outbox outbox, Chance chance) {
            return new Requests(node, outbox, chance) {
                @Override
                public boolean settle(Datagram accept) {
                    return super.settle(accept) || !accept.message().has(Tlv.RESPONSE);
                }
            };
        }

        @Override
        public Inbox inbox(Node node, Neighbours neighbours) {
            Set<Ipv6Address> proven = new HashSet<>();
            return MleTamper.admitting(node, neighbours, datagram -> {
                if (datagram.message().accepts()) {
                    proven.add(datagram.source());
                }
                return is(Command.LINK_REQUEST).test(datagram) && proven.contains(datagram.source())
                        ? retyped(Command.LINK_ACCEPT_AND_REQUEST).apply(datagram)
                        : datagram;
            });
        }
    }
}
