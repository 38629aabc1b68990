package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.choosing;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.picking;
import static dev.meshcert.amp.faults.Builds.refusesPadded;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.sharing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.Offer;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Faults in address acquisition (section 2.3.3). */
final class AcquisitionFaults {
    private AcquisitionFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "request-to-invalid-address",
                "AMP-2.3.3-1",
                "Its request goes to the all-ones address, as if that were a broadcast.",
                rewriting(HELLO, hello -> hello.isRequest() ? hello.readdressed(UNSPECIFIED, Address.INVALID) : hello));
        faults.add(
                "one-offer-at-a-time",
                "AMP-2.3.3-2",
                "It ignores a request while another offer is open.",
                tampered(() -> new AmpTamper() {
                    private int offeredOn = -1;

                    @Override
                    protected void in(int link, Message message) {
                        boolean busy = offeredOn != link && links().contains(offeredOn) && own().isAssignable();
                        if (link == offeredOn || message.is(POOL_REVOKED) || message.is(GOODBYE)) {
                            offeredOn = -1;
                        }
                        if (!(busy && message.isRequest())) {
                            super.in(link, message);
                        }
                    }

                    @Override
                    protected void out(int link, Message message) {
                        if (message.is(POOL_ADVERTISEMENT)
                                && message.destination().isUnspecified()
                                && !message.pools().isEmpty()) {
                            offeredOn = link;
                        }
                        super.out(link, message);
                    }
                }));
        faults.add(
                "needs-every-answer",
                "AMP-2.3.3-3",
                "It accepts no offer until every neighbour has answered.",
                tampered(() -> new AmpTamper() {
                    private final Set<Integer> answered = new HashSet<>();

                    @Override
                    protected void in(int link, Message message) {
                        answered.add(link);
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        if (!message.is(POOL_ACCEPTED) || answered.containsAll(links())) {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "takes-first-offer",
                "AMP-2.3.3-4",
                "It accepts the first offer.",
                choosing(Comparator.comparingInt(offer -> 0)));
        faults.add(
                "compares-largest-pool",
                "AMP-2.3.3-4",
                "It compares offers by their largest pool, not by their sum.",
                choosing(Comparator.comparing(
                        offer -> offer.addresses().pools().stream()
                                .map(Pool::size)
                                .max(Long::compareUnsigned)
                                .orElseThrow(),
                        Long::compareUnsigned)));
        faults.add(
                "compares-offers-signed",
                "AMP-2.3.3-4",
                "It compares the sizes of offers as signed numbers.",
                choosing(Comparator.comparingLong(offer -> offer.addresses().count())));
        faults.add(
                "compares-offers-in-32-bits",
                "AMP-2.3.3-4",
                "It compares only the low 32 bits of the sizes of offers.",
                choosing(Comparator.comparingLong(offer -> offer.addresses().count() & 0xffff_ffffL)));
        faults.add(
                "compares-offers-as-doubles",
                "AMP-2.3.3-4",
                "It adds up an offer in floating point.",
                choosing(Comparator.comparingDouble(offer -> Double.parseDouble(
                        Long.toUnsignedString(offer.addresses().count())))));
        faults.add(
                "compares-with-last-offer",
                "AMP-2.3.3-4",
                "It compares each offer with the one before, not with the best.",
                picking(AcquisitionFaults::lastRise));
        faults.add(
                "three-offer-slots",
                "AMP-2.3.3-4",
                "It has room for three offers.",
                picking(offers -> offers.stream().limit(3).max(bySize())));
        faults.add(
                "counts-pools-one-short",
                "AMP-2.3.3-4",
                "It takes a pool's size to be its last address less its first.",
                choosing(Comparator.comparing(
                        offer -> offer.addresses().count()
                                - offer.addresses().pools().size(),
                        Long::compareUnsigned)));
        faults.add(
                "falls-back-to-any-offer",
                "AMP-2.3.3-4",
                "When its choice is withdrawn, it takes the first offer that is left.",
                outgoing(
                        (device, message) -> message.is(POOL_ACCEPTED)
                                && device.said(0, POOL_ACCEPTED).isPresent(),
                        (device, link, acceptance) -> device.emit(
                                1,
                                acceptance.readdressed(
                                        acceptance.source(),
                                        device.heard(1, POOL_ADVERTISEMENT)
                                                .map(Message::source)
                                                .orElse(acceptance.destination())))));
        faults.add(
                "rejoins-first-offer",
                "AMP-2.3.3-4",
                "When it joins again, it takes the first offer.",
                hearsOneOffer(device -> device.had(Address::isAssignable)));
        faults.add(
                "temporary-takes-first-offer",
                "AMP-2.3.3-4",
                "With a temporary address, it takes the first offer.",
                hearsOneOffer(device -> device.own().isTemporary()));
        faults.add(
                "never-confirms",
                "AMP-2.3.3-5",
                "It sends no POOL_ASSIGNED.",
                withholding(message -> message.is(POOL_ASSIGNED)));
        faults.add(
                "joins-on-acceptance",
                "AMP-2.3.3-7",
                "It uses the offered pools as soon as it has accepted them.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Message> offers = new HashMap<>();

                    @Override
                    protected void in(int link, Message message) {
                        if (message.is(POOL_ADVERTISEMENT)) {
                            offers.put(link, message);
                        }
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        super.out(link, message);
                        Message offer = offers.get(link);
                        if (message.is(POOL_ACCEPTED) && offer != null) {
                            timers().after(0, () -> feed(link, assignmentOf(offer)));
                        }
                    }
                }));
        faults.add(
                "takes-first-pool",
                "AMP-2.3.3-8",
                "It takes the start of the first pool in the list, not of the lowest.",
                misreading(
                        POOL_ASSIGNED,
                        assignment -> withPools(
                                assignment, assignment.pools().stream().limit(1).toList())));
        faults.add(
                "rejoins-at-first-pool",
                "AMP-2.3.3-8",
                "When it joins again, it takes the start of the first pool in the list.",
                incoming(
                        (device, message) -> message.is(POOL_ASSIGNED) && device.had(Address::isAssignable),
                        (device, link, assignment) -> device.feed(
                                link,
                                withPools(
                                        assignment,
                                        assignment.pools().stream().limit(1).toList()))));
        faults.add(
                "anyone-can-withdraw",
                "AMP-2.3.3-8",
                "Any neighbour's empty advertisement makes it give up the offer that it has accepted.",
                after(
                        POOL_ADVERTISEMENT,
                        (device, link, offer) -> device.linksBut(link).stream()
                                .filter(other -> offer.pools().isEmpty()
                                        && device.said(other, POOL_ACCEPTED).isPresent())
                                .forEach(other -> device.feed(other, offer.readdressed(UNSPECIFIED, UNSPECIFIED)))));
        faults.add(
                "answers-for-its-pool",
                "AMP-2.3.3-9",
                "It takes datagrams for the address after its own.",
                incoming(
                        (device, message) -> message.type().isForwardable()
                                && message.destination().equals(device.own().plus(1)),
                        (device, link, message) ->
                                device.feed(link, message.readdressed(message.source(), device.own()))));
        faults.add(
                "acknowledges-for-others",
                "AMP-2.3.3-9",
                "It acknowledges a datagram that it only forwards.",
                incoming(
                        (device, message) -> message.is(ACKNOWLEDGED_DATAGRAM)
                                && !message.destination().equals(device.own()),
                        (device, link, datagram) -> {
                            device.feed(link, datagram);
                            device.emit(link, ((Forwardable) datagram).acknowledgement(64));
                        }));
        faults.add(
                "replies-for-others",
                "AMP-2.3.3-9",
                "It answers a discovery in the name of the node that is sought.",
                after(
                        ROUTE_DISCOVERY,
                        (device, link, discovery) -> device.linksBut(link)
                                .forEach(other -> device.heard(other, DATAGRAM)
                                        .filter(datagram -> datagram.source().equals(discovery.destination()))
                                        .ifPresent(datagram -> device.emit(
                                                link,
                                                Forwardable.of(
                                                        ROUTE_REPLY, datagram.source(), discovery.source(), 0))))));
        faults.add(
                "greets-nobody",
                "AMP-2.3.3-10",
                "It does not greet the neighbours that it did not choose.",
                withholding(message -> message.is(HELLO) && !message.isRequest()));
        faults.add(
                "greets-only-once",
                "AMP-2.3.3-10",
                "It greets nobody when it joins again.",
                mutedAfter(Address::isAssignable));
        faults.add(
                "no-greeting-after-temporary",
                "AMP-2.3.3-10",
                "It greets nobody if it had a temporary address.",
                mutedAfter(Address::isTemporary));
        faults.add(
                "greets-without-destination",
                "AMP-2.3.3-11",
                "Its greeting does not name the neighbour.",
                rewriting(HELLO, hello -> hello.readdressed(hello.source(), UNSPECIFIED)));
        faults.add(
                "leaf-only",
                "AMP-2.3.3-12",
                "It never has anything to offer.",
                sharing((available, half) -> AddressSet.EMPTY));
        faults.add(
                "withdrawal-completes",
                "AMP-2.3.3-13",
                "It takes any answer to its acceptance for the assignment.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Message> offers = new HashMap<>();

                    @Override
                    protected void in(int link, Message message) {
                        Message earlier = message.is(POOL_ADVERTISEMENT) ? offers.put(link, message) : null;
                        super.in(
                                link,
                                earlier != null
                                                && !earlier.pools().isEmpty()
                                                && message.pools().isEmpty()
                                        ? assignmentOf(earlier)
                                        : message);
                    }
                }));
        faults.add(
                "refuses-count-of-zero",
                "AMP-2.3.3-13",
                "It drops an empty advertisement that has a count.",
                refusesPadded(POOL_ADVERTISEMENT));
        faults.add(
                "assigns-anonymously",
                "AMP-2.3.3-14",
                "Its POOL_ASSIGNED has no source.",
                rewriting(POOL_ASSIGNED, assignment -> assignment.readdressed(UNSPECIFIED, assignment.destination())));
        faults.add(
                "asks-once",
                "AMP-2.3.3-16",
                "It asks once when it starts or loses its address, and never again.",
                asking(1));
        faults.add("gives-up-after-three-requests", "AMP-2.3.3-16", "It stops asking after three requests.", asking(3));
        faults.add("gives-up-after-eight-requests", "AMP-2.3.3-16", "It stops asking after eight requests.", asking(8));
        faults.add(
                "announcement-is-request",
                "AMP-2.3.3-17",
                "It takes any HELLO without a destination for a request.",
                misreading(
                        HELLO, hello -> hello.isAnnouncement() ? hello.readdressed(UNSPECIFIED, UNSPECIFIED) : hello));
        faults.add(
                "temporary-announcement-is-request",
                "AMP-2.3.3-17",
                "It offers pools to a neighbour that announces a temporary address.",
                after(HELLO, (device, link, hello) -> {
                    if (hello.source().isTemporary()) {
                        device.feed(link, hello.readdressed(UNSPECIFIED, UNSPECIFIED));
                    }
                }));
        faults.add(
                "announcement-unanswered",
                "AMP-2.3.3-18",
                "It notes an announcement, but does not answer it.",
                incoming(
                        (device, message) ->
                                message.isAnnouncement() && device.own().isValid(),
                        (device, link, hello) -> device.feed(link, hello.readdressed(hello.source(), device.own()))));
        faults.add(
                "asks-on-three-links",
                "AMP-2.3.3-d1",
                "It asks for an address on its first three links only.",
                outgoing((device, message) -> message.isRequest(), (device, link, request) -> {
                    if (link < 3) {
                        device.emit(link, request);
                    }
                }));
        faults.add(
                "accepts-every-offer",
                "AMP-2.3.3-d2",
                "It sends its acceptance on every link.",
                outgoing(
                        POOL_ACCEPTED,
                        (device, link, acceptance) -> device.links().forEach(any -> device.emit(any, acceptance))));
        faults.add(
                "lost-offer-unanswered",
                "AMP-2.3.3-d3",
                "It stays silent when an offer that it can no longer keep is accepted.",
                withholding(message ->
                        message.is(POOL_ADVERTISEMENT) && message.pools().isEmpty()));
        faults.add(
                "never-announces",
                "AMP-2.3.3-d4",
                "It does not announce itself on a new link.",
                withholding(Message::isAnnouncement));
        faults.add(
                "address-survives-reboot",
                "AMP-2.3.3-d5",
                "It restores its last assignment from storage after a reboot.",
                tampered(() -> new AmpTamper() {
                    @Override
                    protected void in(int link, Message message) {
                        if (message.is(POOL_ASSIGNED)) {
                            board().storage()
                                    .put("assignment", wire().encode(message).hex());
                        }
                        super.in(link, message);
                    }

                    @Override
                    public void start() {
                        super.start();
                        wire().read(Bytes.fromHex(board().storage().getOrDefault("assignment", "")))
                                .ifPresent(stored -> {
                                    feed(
                                            0,
                                            new PoolList(
                                                    POOL_ADVERTISEMENT, stored.source(), UNSPECIFIED, stored.pools()));
                                    linksBut(0)
                                            .forEach(link -> feed(
                                                    link,
                                                    new PoolList(
                                                            POOL_ADVERTISEMENT, UNSPECIFIED, UNSPECIFIED, List.of())));
                                    feed(0, stored);
                                });
                    }
                }));
        faults.add(
                "pools-survive-reboot",
                "AMP-2.3.3-d5",
                "After a reboot it adds its stored pools to those that it is assigned.",
                incoming(POOL_ASSIGNED, AcquisitionFaults::restorePools));
    }

    private static Optional<Offer> lastRise(List<Offer> offers) {
        Optional<Offer> chosen = offers.stream().findFirst();
        for (int i = 1; i < offers.size(); i++) {
            if (bySize().compare(offers.get(i), offers.get(i - 1)) > 0) {
                chosen = Optional.of(offers.get(i));
            }
        }
        return chosen;
    }

    private static Comparator<Offer> bySize() {
        return Comparator.comparing(offer -> offer.addresses().count(), Long::compareUnsigned);
    }

    /** In some state, an offer counts as empty if one has come on an earlier link. */
    private static Build hearsOneOffer(Predicate<AmpTamper> state) {
        return incoming(
                (device, message) -> message.is(POOL_ADVERTISEMENT) && state.test(device), (device, link, offer) -> {
                    boolean second = device.heard(link - 1, POOL_ADVERTISEMENT)
                            .filter(first -> !first.pools().isEmpty())
                            .isPresent();
                    device.feed(link, second ? withPools(offer, List.of()) : offer);
                });
    }

    private static Message assignmentOf(Message offer) {
        return new PoolList(POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools());
    }

    private static Build mutedAfter(Predicate<Address> earlier) {
        return outgoing(
                (device, message) -> message.is(HELLO) && message.source().isAssignable() && device.had(earlier),
                (device, link, hello) -> {});
    }

    private static Build asking(int times) {
        return tampered(() -> new AmpTamper() {
            private final Map<Integer, Integer> requests = new HashMap<>();

            @Override
            protected void report(String event, Fields fields) {
                if (own().isAssignable()) {
                    requests.clear();
                }
                super.report(event, fields);
            }

            @Override
            protected void out(int link, Message message) {
                if (!message.isRequest() || requests.merge(link, 1, Integer::sum) <= times) {
                    super.out(link, message);
                }
            }
        });
    }

    private static void restorePools(AmpTamper device, int link, Message assignment) {
        List<Pool> pools = new ArrayList<>(assignment.pools());
        String stored = device.board().storage().put("pool", pools.get(0).last().hex());
        if (stored != null && !device.had(Address::isAssignable)) {
            pools.add(new Pool(Address.parse(stored), 1));
        }
        device.feed(link, withPools(assignment, AddressSet.of(pools).pools()));
    }
}
