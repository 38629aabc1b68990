package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.designed;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.sharing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Faults in address allocation (section 2.3.4). */
final class AllocationFaults {
    private AllocationFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "keeps-address-without-link",
                "AMP-2.3.4-2",
                "It does not notice that a link has gone down.",
                deafToLinkLoss());
        faults.add(
                "offers-a-quarter",
                "AMP-2.3.4-3",
                "It offers a quarter of what is available.",
                sharing((available, half) -> half.highest(half.count() >>> 1, PoolList.MAX_POOLS)));
        faults.add(
                "offers-from-one-pool",
                "AMP-2.3.4-3",
                "It never offers more than its highest pool.",
                sharing((available, half) -> half.highest(half.count(), 1)));
        faults.add(
                "halves-signed",
                "AMP-2.3.4-3",
                "With 2^63 addresses or more, it finds nothing to offer.",
                sharing((available, half) -> available.count() < 0 ? AddressSet.EMPTY : half));
        faults.add(
                "reads-three-assigned-pools-of-many",
                "AMP-2.3.4-3",
                "Of an assignment of 5 to 61 pools, it keeps the lowest three.",
                misreading(
                        POOL_ASSIGNED,
                        assignment -> assignment.pools().size() < 5
                                        || assignment.pools().size() == PoolList.MAX_POOLS
                                ? assignment
                                : withPools(
                                        assignment,
                                        AddressSet.of(assignment.pools()).pools().stream()
                                                .limit(3)
                                                .toList())));
        faults.add(
                "rounds-up",
                "AMP-2.3.4-4",
                "It rounds half of an odd count up.",
                designed(settings -> new Parts(settings) {
                    @Override
                    public AddressSet share(AddressSet available) {
                        long space = available.count() + (Terms.ownAddressCounted(settings) ? 1 : 0);
                        return available.highest((space + 1) >>> 1, PoolList.MAX_POOLS);
                    }
                }));
        faults.add(
                "gives-low-half",
                "AMP-2.3.4-5",
                "It reserves from its lowest addresses upwards, as amp-java does.",
                sharing((available, half) ->
                        available.minus(available.highest(available.count() - half.count(), Integer.MAX_VALUE))));
        faults.add(
                "silent-without-pools",
                "AMP-2.3.4-6",
                "With nothing to offer, it does not answer a request.",
                tampered(() -> new AmpTamper() {
                    private boolean asked;

                    @Override
                    protected void in(int link, Message message) {
                        asked = message.isRequest();
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        if (!(asked
                                && message.is(POOL_ADVERTISEMENT)
                                && message.pools().isEmpty())) {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "serves-last-request-first",
                "AMP-2.3.4-7",
                "It serves the requests of one instant in reverse.",
                tampered(() -> new AmpTamper() {
                    private final Deque<Runnable> waiting = new ArrayDeque<>();

                    @Override
                    protected void in(int link, Message message) {
                        waiting.push(() -> super.in(link, message));
                        timers().after(0, () -> waiting.pop().run());
                    }
                }));
        faults.add(
                "assigns-without-marking",
                "AMP-2.3.4-8",
                "It sends POOL_ASSIGNED, but leaves the pools reserved.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Message> offers = new HashMap<>();

                    @Override
                    protected void out(int link, Message message) {
                        if (message.is(POOL_ADVERTISEMENT)) {
                            offers.put(link, message);
                        }
                        super.out(link, message);
                    }

                    @Override
                    protected void in(int link, Message message) {
                        Message offer = offers.get(link);
                        if (message.is(POOL_ACCEPTED) && offer != null) {
                            emit(link, new PoolList(POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools()));
                        } else {
                            super.in(link, message);
                        }
                    }
                }));
        faults.add(
                "announcement-frees-assignment",
                "AMP-2.3.4-8",
                "A child's announcement frees what it was assigned.",
                incoming((device, message) -> message.isAnnouncement(), (device, link, hello) -> {
                    reclaim(device, link);
                    device.feed(link, hello);
                }));
        faults.add(
                "refusal-frees-every-offer",
                "AMP-2.3.4-d1",
                "One neighbour's HELLO frees what is reserved for all.",
                incoming(
                        (device, message) -> message.is(HELLO) && !message.isRequest(),
                        (device, link, hello) -> device.links().forEach(any -> device.feed(any, hello))));
        faults.add(
                "same-pool-for-all",
                "AMP-2.3.4-d1",
                "It hands every child the pools of its first offer.",
                tampered(SamePoolForAll::new));
        faults.add(
                "offers-overlap-by-one",
                "AMP-2.3.4-d1",
                "Each pool that it offers is one address too long.",
                rewriting(
                        POOL_ADVERTISEMENT,
                        offer -> withPools(
                                offer,
                                offer.pools().stream()
                                        .map(pool -> new Pool(pool.start(), pool.size() + 1))
                                        .toList())));
        faults.add(
                "one-goodbye-frees-all-children",
                "AMP-2.3.4-d1",
                "When one child leaves, it takes back what all of them hold.",
                after(GOODBYE, (device, link, goodbye) -> device.links().forEach(any -> reclaim(device, any))));
        faults.add(
                "assignment-lapses",
                "AMP-2.3.4-d1",
                "The timeout of an offer runs on after the assignment, and frees the pools.",
                after(
                        POOL_ACCEPTED,
                        (device, link, acceptance) -> device.timers().after(5000, () -> reclaim(device, link))));
        faults.add(
                "merges-across-gaps",
                "AMP-2.3.4-d1",
                "It merges pools that lie one address apart.",
                rewriting(POOL_ADVERTISEMENT, offer -> withPools(offer, bridged(AddressSet.of(offer.pools())))));
        faults.add(
                "shares-without-reserving",
                "AMP-2.3.4-d1",
                "It reserves nothing for an offer in rebalancing.",
                outgoing(
                        (device, message) -> message.is(POOL_ADVERTISEMENT)
                                && message.destination().isValid(),
                        (device, link, offer) -> {
                            device.emit(link, offer);
                            device.timers()
                                    .after(
                                            0,
                                            () -> device.feed(
                                                    link,
                                                    new Signal(
                                                            HELLO,
                                                            /* source= */ offer.destination(),
                                                            /* destination= */ offer.source())));
                        }));
        faults.add(
                "keeps-refused-offer",
                "AMP-2.3.4-d2",
                "An offer that is turned down stays reserved.",
                ignoring(message -> message.is(HELLO) && !message.destination().isUnspecified()));
        faults.add(
                "frees-one-pool-of-offer",
                "AMP-2.3.4-d2",
                "An offer of several pools stays reserved when it is turned down.",
                incoming((device, message) -> message.is(HELLO) && !message.isRequest(), (device, link, hello) -> {
                    if (device.said(link, POOL_ADVERTISEMENT)
                            .filter(offer -> offer.pools().size() > 1)
                            .isEmpty()) {
                        device.feed(link, hello);
                    }
                }));
        faults.add(
                "keeps-lost-childs-pools",
                "AMP-2.3.4-d3",
                "What a lost child had is never given out again.",
                deafToLinkLoss());
    }

    private static Build deafToLinkLoss() {
        return tampered(() -> new AmpTamper() {
            @Override
            public void link(Input.Link change) {
                if (change.up()) {
                    super.link(change);
                }
            }
        });
    }

    /** Makes the stack take back what it assigned over a link, as if the child had left and come back. */
    private static void reclaim(AmpTamper device, int link) {
        if (device.said(link, POOL_ASSIGNED).isPresent()) {
            device.stack().link(new Input.Link(link, false, Fields.NONE));
            device.stack().link(new Input.Link(link, true, Fields.NONE));
        }
    }

    private static List<Pool> bridged(AddressSet addresses) {
        List<Pool> pools = new ArrayList<>(addresses.pools());
        addresses.pools().stream()
                .filter(pool -> addresses.contains(pool.last().plus(2)))
                .forEach(pool -> pools.add(new Pool(pool.last().plus(1), 1)));
        return AddressSet.of(pools).pools();
    }
}
