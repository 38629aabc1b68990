package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.AmpTamper.assignmentOf;
import static dev.meshcert.amp.faults.FaultyParts.choosing;
import static dev.meshcert.amp.faults.FaultyParts.knowing;
import static dev.meshcert.amp.faults.FaultyParts.picking;
import static dev.meshcert.amp.faults.FaultyParts.sharing;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.FaultyParts.Build;
import dev.meshcert.amp.stack.Offer;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Faults in address acquisition (section 2.3.3). */
final class AcquisitionFaults {
    private static final Comparator<Offer> BY_SIZE =
            Comparator.comparing(offer -> offer.addresses().count(), Long::compareUnsigned);

    private AcquisitionFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.3.3-1");
        faults.add(
                        "request-to-invalid-address",
                        "Its request goes to the all-ones address, as if that were a broadcast.")
                .rewrites(Intercepted::isRequest, out -> out.to(Address.INVALID));

        faults.breaking("AMP-2.3.3-2");
        faults.add("one-offer-at-a-time", "It ignores a request while another offer is open.")
                .tampers(() -> new AmpTamper() {
                    private int offeredOn = -1;

                    @Override
                    protected void in(int link, Message message) {
                        boolean busy = offeredOn != link && links().contains(offeredOn) && hasJoined();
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
                });

        faults.breaking("AMP-2.3.3-3");
        faults.add("needs-every-answer", "It accepts no offer until every neighbour has answered.")
                .withholds(out -> out.is(POOL_ACCEPTED)
                        && out.elsewhere()
                                .anyMatch(other -> !other.onGateway()
                                        && other.heard(POOL_ADVERTISEMENT).isEmpty()));

        faults.breaking("AMP-2.3.3-4");
        faults.add("takes-first-offer", "It accepts the first offer.").by(choosing(offer -> 0L));
        faults.add("compares-largest-pool", "It compares offers by their largest pool, not by their sum.")
                .by(choosing(offer ->
                        Collections.max(offer.pools().stream().map(Pool::size).toList(), Long::compareUnsigned)));
        faults.add("compares-offers-signed", "It compares the sizes of offers as signed numbers.")
                .by(choosing(offer -> offer.count() ^ Long.MIN_VALUE));
        faults.add("compares-offers-in-32-bits", "It compares only the low 32 bits of the sizes of offers.")
                .by(choosing(offer -> offer.count() & 0xffff_ffffL));
        faults.add("compares-offers-as-doubles", "It adds up an offer in floating point.")
                .by(choosing(
                        offer -> Double.doubleToLongBits(Double.parseDouble(Long.toUnsignedString(offer.count())))));
        faults.add("compares-with-last-offer", "It compares each offer with the one before, not with the best.")
                .by(picking(AcquisitionFaults::lastRise));
        faults.add("three-offer-slots", "It has room for three offers.")
                .by(picking(offers -> offers.stream().limit(3).max(BY_SIZE)));
        faults.add("counts-pools-one-short", "It takes a pool's size to be its last address less its first.")
                .by(choosing(offer -> offer.count() - offer.pools().size()));
        faults.add("falls-back-to-any-offer", "When its choice is withdrawn, it takes the first offer that is left.")
                .by(takingFirstOffer(device -> device.isHandling(in -> in.hasSaid(POOL_ACCEPTED) && !in.isOffer())));
        faults.add("rejoins-first-offer", "When it joins again, it takes the first offer.")
                .by(takingFirstOffer(AmpTamper::hadJoined));
        faults.add("temporary-takes-first-offer", "With a temporary address, it takes the first offer.")
                .by(takingFirstOffer(device -> device.own().isTemporary()));

        faults.breaking("AMP-2.3.3-5");
        faults.add("never-confirms", "It sends no POOL_ASSIGNED.").withholds(out -> out.is(POOL_ASSIGNED));

        faults.breaking("AMP-2.3.3-7");
        faults.add("joins-on-acceptance", "It uses the offered pools as soon as it has accepted them.")
                .afterSending(
                        out -> out.is(POOL_ACCEPTED),
                        out -> out.heard(POOL_ADVERTISEMENT)
                                .ifPresent(offer -> out.later(0, () -> out.feed(assignmentOf(offer)))));

        faults.breaking("AMP-2.3.3-8");
        faults.add("takes-first-pool", "It takes the start of the first pool in the list, not of the lowest.")
                .misreads(POOL_ASSIGNED, in -> in.firstPools(1));
        faults.add("rejoins-at-first-pool", "When it joins again, it takes the start of the first pool in the list.")
                .misreads(in -> in.is(POOL_ASSIGNED) && in.hadJoined(), in -> in.firstPools(1));
        faults.add(
                        "anyone-can-withdraw",
                        "Any neighbour's empty advertisement makes it give up the offer that it has accepted.")
                .afterReceiving(
                        Intercepted::isEmptyAdvertisement,
                        in -> in.elsewhere()
                                .filter(other -> other.hasSaid(POOL_ACCEPTED))
                                .forEach(other -> other.feed(in.anonymous())));

        faults.breaking("AMP-2.3.3-9");
        faults.add("answers-for-its-pool", "It takes datagrams for the address after its own.")
                .misreads(
                        in -> in.isRouted(
                                any -> any.destination().equals(in.own().plus(1))),
                        in -> in.to(in.own()));
        faults.add("acknowledges-for-others", "It acknowledges a datagram that it only forwards.")
                .afterReceiving(
                        in -> in.is(ACKNOWLEDGED_DATAGRAM) && !in.isForDevice(),
                        in -> in.emit(in.routed().acknowledgement(64)));
        faults.add("replies-for-others", "It answers a discovery in the name of the node that is sought.")
                .afterReceiving(
                        in -> in.is(ROUTE_DISCOVERY) && in.elsewhere().anyMatch(Intercepted::leadsToDestination),
                        in -> in.emit(Forwardable.of(
                                ROUTE_REPLY, /* source= */ in.destination(), /* destination= */ in.source(), 0)));

        faults.breaking("AMP-2.3.3-10");
        faults.add("greets-nobody", "It does not greet the neighbours that it did not choose.")
                .withholds(Intercepted::isGreeting);
        faults.add("greets-only-once", "It greets nobody when it joins again.")
                .withholds(out -> out.isGreeting() && out.hasJoined() && out.hadJoined());
        faults.add("no-greeting-after-temporary", "It greets nobody if it had a temporary address.")
                .withholds(out ->
                        out.isGreeting() && out.hasJoined() && out.device().had(Address::isTemporary));

        faults.breaking("AMP-2.3.3-11");
        faults.add("greets-without-destination", "Its greeting does not name the neighbour.")
                .rewrites(HELLO, out -> out.to(UNSPECIFIED));

        faults.breaking("AMP-2.3.3-12");
        faults.add("leaf-only", "It never has anything to offer.").by(sharing((available, half) -> AddressSet.EMPTY));

        faults.breaking("AMP-2.3.3-13");
        faults.add("withdrawal-completes", "It takes any answer to its acceptance for the assignment.")
                .misreads(
                        Intercepted::isEmptyAdvertisement,
                        in -> in.heard(POOL_ADVERTISEMENT)
                                .filter(offer -> !offer.pools().isEmpty())
                                .map(AmpTamper::assignmentOf)
                                .orElse(in.message()));
        faults.add("refuses-count-of-zero", "It drops an empty advertisement that has a count.")
                .refusesPadded(POOL_ADVERTISEMENT);

        faults.breaking("AMP-2.3.3-14");
        faults.add("assigns-anonymously", "Its POOL_ASSIGNED has no source.")
                .rewrites(POOL_ASSIGNED, out -> out.from(UNSPECIFIED));

        faults.breaking("AMP-2.3.3-16");
        faults.add("asks-once", "It asks once when it starts or loses its address, and never again.")
                .tampers(() -> asking(1));
        faults.add("gives-up-after-three-requests", "It stops asking after three requests.")
                .tampers(() -> asking(3));
        faults.add("gives-up-after-eight-requests", "It stops asking after eight requests.")
                .tampers(() -> asking(8));

        faults.breaking("AMP-2.3.3-17");
        faults.add("announcement-is-request", "It takes any HELLO without a destination for a request.")
                .misreads(Intercepted::isAnnouncement, Intercepted::anonymous);
        faults.add(
                        "temporary-announcement-is-request",
                        "It offers pools to a neighbour that announces a temporary address.")
                .afterReceiving(in -> in.is(HELLO) && in.source().isTemporary(), in -> in.feed(in.anonymous()));

        faults.breaking("AMP-2.3.3-18");
        faults.add("announcement-unanswered", "It notes an announcement, but does not answer it.")
                .misreads(Intercepted::isAnnouncement, in -> in.to(in.own()));

        faults.breaking("AMP-2.3.3-d1");
        faults.add("asks-on-three-links", "It asks for an address on its first three links only.")
                .withholds(out -> out.isRequest() && out.link() >= 3);

        faults.breaking("AMP-2.3.3-d2");
        faults.add("accepts-every-offer", "It sends its acceptance on every link.")
                .afterSending(out -> out.is(POOL_ACCEPTED), out -> out.emitElsewhere(out.message()));

        faults.breaking("AMP-2.3.3-d3");
        faults.add("lost-offer-unanswered", "It stays silent when an offer that it can no longer keep is accepted.")
                .withholds(Intercepted::isEmptyAdvertisement);

        faults.breaking("AMP-2.3.3-d4");
        faults.add("never-announces", "It does not announce itself on a new link.")
                .withholds(Intercepted::isAnnouncement);

        faults.breaking("AMP-2.3.3-d5");
        faults.add("address-survives-reboot", "It restores its last assignment from storage after a reboot.")
                .tampers(() -> new AmpTamper() {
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
                        Bytes stored = Bytes.fromHex(board().storage().getOrDefault("assignment", ""));
                        wire().read(stored).ifPresent(assignment -> forceAssignment(0, assignment));
                    }
                });
        faults.add("pools-survive-reboot", "After a reboot it adds its stored pools to those that it is assigned.")
                .misreads(POOL_ASSIGNED, AcquisitionFaults::withStoredPool);
    }

    private static Optional<Offer> lastRise(List<Offer> offers) {
        Optional<Offer> chosen = offers.stream().findFirst();
        for (int i = 1; i < offers.size(); i++) {
            if (BY_SIZE.compare(offers.get(i), offers.get(i - 1)) > 0) {
                chosen = Optional.of(offers.get(i));
            }
        }
        return chosen;
    }

    private static Build takingFirstOffer(Predicate<AmpTamper> state) {
        return knowing((settings, device) -> new Parts(settings) {
            @Override
            public Optional<Offer> choose(List<Offer> offers) {
                return state.test(device) ? offers.stream().findFirst() : super.choose(offers);
            }
        });
    }

    private static AmpTamper asking(int times) {
        return new AmpTamper() {
            private final Map<Integer, Integer> requests = new HashMap<>();

            @Override
            protected void report(String event, Fields fields) {
                if (hasJoined()) {
                    requests.clear();
                }
                super.report(event, fields);
            }

            @Override
            protected void out(int link, Message message) {
                if (!message.isRequest() || requests.merge(link, 1, Integer::sum) <= times) {
                    emit(link, message);
                }
            }
        };
    }

    private static Message withStoredPool(Intercepted in) {
        List<Pool> pools = new ArrayList<>(in.pools());
        String stored =
                in.device().board().storage().put("pool", pools.get(0).last().hex());
        if (stored != null && !in.hadJoined()) {
            pools.add(new Pool(Address.parse(stored), 1));
        }
        return in.listing(AddressSet.of(pools).pools());
    }
}
