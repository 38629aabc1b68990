package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.AmpTamper.assignmentOf;
import static dev.meshcert.amp.faults.FaultyParts.designed;
import static dev.meshcert.amp.faults.FaultyParts.knowing;
import static dev.meshcert.amp.faults.FaultyParts.sharing;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Faults in address allocation (section 2.3.4). */
final class AllocationFaults {
    private AllocationFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.3.4-2");
        faults.add("keeps-address-without-link", "It does not notice that a link has gone down.")
                .overlooksLinkLoss((device, link) -> true);

        faults.breaking("AMP-2.3.4-3");
        faults.add("offers-a-quarter", "It offers a quarter of what is available.")
                .by(sharing((available, half) -> half.highest(half.count() >>> 1, PoolList.MAX_POOLS)));
        faults.add("offers-from-one-pool", "It never offers more than its highest pool.")
                .by(sharing((available, half) -> half.highest(half.count(), 1)));
        faults.add("halves-signed", "With 2^63 addresses or more, it finds nothing to offer.")
                .by(sharing((available, half) -> available.count() < 0 ? AddressSet.EMPTY : half));
        faults.add(
                        "reads-three-assigned-pools-of-many",
                        "Of an assignment of 5 to 61 pools, it keeps the lowest three.")
                .misreads(
                        in -> in.is(POOL_ASSIGNED)
                                && in.pools().size() >= 5
                                && in.pools().size() < PoolList.MAX_POOLS,
                        in -> in.listing(AddressSet.of(in.pools()).pools().stream()
                                .limit(3)
                                .toList()));

        faults.breaking("AMP-2.3.4-4");
        faults.add("rounds-up", "It rounds half of an odd count up.").by(designed(settings -> new Parts(settings) {
            @Override
            public AddressSet share(AddressSet available) {
                long space = available.count() + (Terms.ownAddressCounted(settings) ? 1 : 0);
                return available.highest((space + 1) >>> 1, PoolList.MAX_POOLS);
            }
        }));

        faults.breaking("AMP-2.3.4-5");
        faults.add("gives-low-half", "It reserves from its lowest addresses upwards, as amp-java does.")
                .by(sharing((available, half) ->
                        available.minus(available.highest(available.count() - half.count(), Integer.MAX_VALUE))));

        faults.breaking("AMP-2.3.4-6");
        faults.add("silent-without-pools", "With nothing to offer, it does not answer a request.")
                .withholds(out -> out.isEmptyAdvertisement() && out.cause().is(HELLO));

        faults.breaking("AMP-2.3.4-7");
        faults.add("serves-last-request-first", "It serves the requests of one instant in reverse.")
                .tampers(() -> new AmpTamper() {
                    private final Deque<Runnable> waiting = new ArrayDeque<>();

                    @Override
                    protected void in(int link, Message message) {
                        if (message.isRequest()) {
                            waiting.push(() -> feed(link, message));
                            timers().after(0, this::serve);
                        } else {
                            serve();
                            feed(link, message);
                        }
                    }

                    private void serve() {
                        waiting.forEach(Runnable::run);
                        waiting.clear();
                    }
                });

        faults.breaking("AMP-2.3.4-8");
        faults.add("assigns-without-marking", "It sends POOL_ASSIGNED, but leaves the pools reserved.")
                .onReceiving(
                        in -> in.is(POOL_ACCEPTED),
                        in -> in.said(POOL_ADVERTISEMENT).ifPresent(offer -> in.emit(assignmentOf(offer))));
        faults.add("announcement-frees-assignment", "A child's announcement frees what it was assigned.")
                .onReceiving(Intercepted::isAnnouncement, in -> {
                    in.device().reclaim(in.link());
                    in.feed(in.message());
                });

        faults.breaking("AMP-2.3.4-d1");
        faults.add("refusal-frees-every-offer", "One neighbour's HELLO frees what is reserved for all.")
                .afterReceiving(
                        Intercepted::isGreeting,
                        in -> in.elsewhere()
                                .filter(Intercepted::hasOpenOffer)
                                .forEach(other -> other.feed(in.to(in.own()))));
        faults.add("same-pool-for-all", "It hands every child the pools of its first offer.")
                .tampers(() -> new AmpTamper() {
                    private List<Pool> first = List.of();

                    @Override
                    protected void out(int link, Message message) {
                        boolean gives = !message.pools().isEmpty() && !message.is(POOL_REVOKED);
                        first = gives && first.isEmpty() ? message.pools() : first;
                        emit(link, gives ? new Intercepted(this, link, message).listing(first) : message);
                    }
                });
        faults.add("offers-overlap-by-one", "Each pool that it offers is one address too long.")
                .rewrites(POOL_ADVERTISEMENT, out -> out.resized(size -> size + 1));
        faults.add("one-goodbye-frees-all-children", "When one child leaves, it takes back what all of them hold.")
                .afterReceiving(GOODBYE, in -> in.device().links().forEach(in.device()::reclaim));
        faults.add("assignment-lapses", "The timeout of an offer runs on after the assignment, and frees the pools.")
                .afterReceiving(
                        POOL_ACCEPTED, in -> in.later(5000, () -> in.device().reclaim(in.link())));
        faults.add("merges-across-gaps", "It merges pools that lie one address apart.")
                .rewrites(POOL_ADVERTISEMENT, out -> out.listing(bridged(AddressSet.of(out.pools()))));
        faults.add("shares-without-reserving", "It reserves nothing for an offer in rebalancing.")
                .afterSending(
                        out -> out.is(POOL_ADVERTISEMENT) && out.destination().isValid(),
                        out -> out.later(0, () -> out.feed(out.answer(HELLO))));

        faults.breaking("AMP-2.3.4-d2");
        faults.add("keeps-refused-offer", "An offer that is turned down stays reserved.")
                .ignores(in -> in.is(HELLO) && !in.destination().isUnspecified());
        faults.add("frees-one-pool-of-offer", "An offer of several pools stays reserved when it is turned down.")
                .ignores(in -> in.isGreeting()
                        && in.said(POOL_ADVERTISEMENT)
                                .filter(offer -> offer.pools().size() > 1)
                                .isPresent());

        faults.breaking("AMP-2.3.4-d3");
        faults.add("keeps-lost-childs-pools", "What a lost child had is never given out again.")
                .by(knowing(AllocationFaults::keepingLostPools));
    }

    private static Parts keepingLostPools(Fields settings, AmpTamper device) {
        return new Parts(settings) {
            @Override
            public AddressSet share(AddressSet available) {
                List<Pool> lost = device.lostLinks().values().stream()
                        .flatMap(List::stream)
                        .toList();
                return super.share(available.minus(AddressSet.of(lost)));
            }
        };
    }

    private static List<Pool> bridged(AddressSet addresses) {
        List<Pool> pools = new ArrayList<>(addresses.pools());
        addresses.pools().stream()
                .filter(pool -> addresses.contains(pool.last().plus(2)))
                .forEach(pool -> pools.add(new Pool(pool.last().plus(1), 1)));
        return AddressSet.of(pools).pools();
    }
}
