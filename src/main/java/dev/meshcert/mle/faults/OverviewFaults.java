package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.complete;
import static dev.meshcert.mle.faults.MessageEdits.flags;
import static dev.meshcert.mle.faults.MessageEdits.goesTo;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.isForwarded;
import static dev.meshcert.mle.faults.MessageEdits.listingAddressee;
import static dev.meshcert.mle.faults.MessageEdits.records;
import static dev.meshcert.mle.faults.MessageEdits.retyped;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.LinkQuality.Entry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Section 3: the Receive and Transmit States. */
final class OverviewFaults {

    private OverviewFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-3-d1");
        faults.add("receive-state-for-all", "reports a Receive State for every neighbour that it has heard")
                .outgoing(flags(entry -> true, Entry::outgoing));
        faults.add("accept-sets-receive-state", "sets the Receive State when its own request is accepted")
                .outgoing(flags(entry -> entry.incoming() || entry.outgoing(), Entry::outgoing));
        faults.add("advertisement-sets-receive-state", "takes an Advertisement with its O flag set for a request")
                .admitting(OverviewFaults::believingOutgoingFlag);
        faults.add("swaps-outgoing-flags", "writes I for O and O for I, and declares that it does not advertise")
                .outgoing(flags(Entry::outgoing, Entry::incoming))
                .claiming(claims -> claims.withCapability(Names.ADVERTISEMENTS, false));
        faults.add("cut-list-is-complete", "cuts its list at eight records, and still calls it complete")
                .outgoing(records(all -> all.limit(8)));
        faults.add("last-page-is-complete", "marks the last page of a rotating list as complete")
                .tampering(() -> new PagedLists(true));
        faults.add(
                        "reused-entry-keeps-link",
                        "leaves the Receive State set in a table entry that it gives to a newcomer")
                .tampering(ReusingEntries::new);
        faults.add("link-age-has-16-bits", "lists a lost link again when its age wraps at 65.5 s")
                .tampering(WrappingAge::new);

        faults.breaking("MLE-3-d2");
        faults.add("request-sets-transmit-state", "sets the Transmit State when it accepts a request")
                .outgoing(flags(Entry::incoming, entry -> entry.incoming() || entry.outgoing()));
        faults.add("transmit-state-for-all", "always sends O=1").outgoing(flags(Entry::incoming, entry -> true));
        faults.add(
                        "early-transmit-state-in-accept",
                        "sends O=1 in a Link Accept and Request, before any accept has come")
                .outgoing(is(Command.LINK_ACCEPT_AND_REQUEST), listingAddressee(true));
        faults.add(
                        "second-request-sets-transmit-state",
                        "sets the Transmit State on a request from a neighbour that has answered a challenge before")
                .tampering(TrustingOldHandshakes::new);

        faults.breaking("MLE-3-d3");
        faults.add("ignores-omission", "keeps the Transmit State when a complete list leaves it out")
                .incoming(complete(list -> false));
        faults.add("takes-partial-for-complete", "clears the Transmit State when a partial list leaves it out")
                .incoming(complete(list -> true));
        faults.add("swaps-incoming-flags", "reads the O flag for the I flag")
                .incoming(flags(Entry::outgoing, Entry::incoming));
        faults.add("reads-eight-records", "reads the first eight records of a list")
                .incoming(records(all -> all.limit(8)));
        faults.add("reads-sixteen-records", "reads the first sixteen records of a list")
                .incoming(records(all -> all.limit(16)));
        faults.add("ignores-advertisement-to-routers", "takes Advertisements at ff02::1 but not at ff02::2")
                .ignoring(is(Command.ADVERTISEMENT).and(goesTo(Ipv6Address.ALL_ROUTERS)));
        faults.add("unicast-is-never-complete", "passes over the C flag of a unicast")
                .incoming(datagram -> !datagram.isMulticast(), complete(list -> false));

        faults.breaking("MLE-3-d4");
        faults.add("answers-global-address", "sends its accept to a requester's global address")
                .anyPathIn(datagram -> !datagram.source().isLinkLocalUnicast() && !isForwarded(datagram));
    }

    private static Datagram believingOutgoingFlag(MleTamper device, Datagram datagram) {
        List<Bytes> own = List.of(LinkQuality.addressOf(device.node().address().eui64()));
        Optional<Entry> entry = LinkQuality.in(datagram.message()).flatMap(list -> list.entryFor(own));
        return entry.filter(Entry::outgoing).isPresent()
                ? retyped(Command.LINK_REQUEST).apply(datagram)
                : datagram;
    }

    private static final class TrustingOldHandshakes extends MleTamper {
        private final Set<Ipv6Address> proven = new HashSet<>();

        @Override
        protected Datagram admitted(Datagram datagram) {
            if (datagram.message().accepts()) {
                proven.add(datagram.source());
            } else if (datagram.message().is(Command.LINK_REQUEST) && proven.contains(datagram.source())) {
                neighbours().heard(datagram.source()).setTransmitState(true);
            }
            return datagram;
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
}
