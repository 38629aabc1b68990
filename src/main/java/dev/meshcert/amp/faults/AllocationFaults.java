package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.designed;
import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.sharing;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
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
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.protocol.Fault;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Faults of a node that gives addresses away (sections 2.3.3 to 2.3.5). */
final class AllocationFaults {
    private AllocationFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "one-offer-at-a-time",
                        "AMP-2.3.3-2",
                        "It ignores a request while another offer is open.",
                        oneOfferAtATime()),
                new Fault(
                        "never-confirms",
                        "AMP-2.3.3-5",
                        "It sends no POOL_ASSIGNED.",
                        withholding(message -> message.is(POOL_ASSIGNED))),
                new Fault(
                        "leaf-only",
                        "AMP-2.3.3-12",
                        "It never has anything to offer.",
                        sharing((available, half) -> AddressSet.EMPTY)),
                new Fault(
                        "lost-offer-unanswered",
                        "AMP-2.3.3-d3",
                        "It stays silent when an offer that it can no longer keep is accepted.",
                        withholding(message -> message.is(POOL_ADVERTISEMENT)
                                && message.pools().isEmpty())),
                new Fault(
                        "assigns-anonymously",
                        "AMP-2.3.3-14",
                        "Its POOL_ASSIGNED has no source.",
                        rewriting(
                                POOL_ASSIGNED,
                                assignment -> assignment.readdressed(UNSPECIFIED, assignment.destination()))),
                new Fault(
                        "offers-a-quarter",
                        "AMP-2.3.4-3",
                        "It offers a quarter of what is available.",
                        sharing((available, half) -> half.highest(half.count() >>> 1, PoolList.MAX_POOLS))),
                new Fault(
                        "offers-from-one-pool",
                        "AMP-2.3.4-3",
                        "It never offers more than its highest pool.",
                        sharing((available, half) -> half.highest(half.count(), 1))),
                new Fault("rounds-up", "AMP-2.3.4-4", "It rounds half of an odd count up.", roundsUp()),
                new Fault(
                        "gives-low-half",
                        "AMP-2.3.4-5",
                        "It reserves from its lowest addresses upwards, as amp-java does.",
                        sharing((available, half) -> available.minus(
                                available.highest(available.count() - half.count(), Integer.MAX_VALUE)))),
                new Fault(
                        "silent-without-pools",
                        "AMP-2.3.4-6",
                        "With nothing to offer, it does not answer a request.",
                        silentWithoutPools()),
                new Fault(
                        "offers-empty-pool",
                        "AMP-3.2.1-1",
                        "With nothing to offer, it lists one pool of size 0.",
                        rewriting(
                                POOL_ADVERTISEMENT,
                                offer -> offer.pools().isEmpty()
                                        ? withPools(offer, List.of(new Pool(offer.source(), 0)))
                                        : offer)),
                new Fault(
                        "serves-last-request-first",
                        "AMP-2.3.4-7",
                        "It serves the requests of one instant in reverse.",
                        servesLastRequestFirst()),
                new Fault(
                        "assigns-without-marking",
                        "AMP-2.3.4-8",
                        "It sends POOL_ASSIGNED, but leaves the pools reserved.",
                        assignsWithoutMarking()),
                new Fault(
                        "refusal-frees-every-offer",
                        "AMP-2.3.4-d1",
                        "One neighbour's HELLO frees what is reserved for all.",
                        incoming(
                                (device, message) -> message.is(HELLO) && !message.isRequest(),
                                (device, link, hello) -> device.links().forEach(any -> device.feed(any, hello)))),
                new Fault(
                        "same-pool-for-all",
                        "AMP-2.3.4-d1",
                        "It hands every child the pools of its first offer.",
                        hooked(SamePoolForAll::new)),
                new Fault(
                        "offers-overlap-by-one",
                        "AMP-2.3.4-d1",
                        "Each pool that it offers is one address too long.",
                        rewriting(
                                POOL_ADVERTISEMENT,
                                offer -> withPools(
                                        offer,
                                        offer.pools().stream()
                                                .map(pool -> new Pool(pool.start(), pool.size() + 1))
                                                .toList()))),
                new Fault(
                        "keeps-refused-offer",
                        "AMP-2.3.4-d2",
                        "An offer that is turned down stays reserved.",
                        ignoring(message ->
                                message.is(HELLO) && !message.destination().isUnspecified())),
                new Fault(
                        "keeps-lost-childs-pools",
                        "AMP-2.3.4-d3",
                        "What a lost child had is never given out again.",
                        RevocationFaults.deafToLinkLoss()),
                new Fault(
                        "asks-capacity-of-anyone",
                        "AMP-2.3.5-5",
                        "Its BIN_CAPACITY_REQUEST has no destination.",
                        rewriting(BIN_CAPACITY_REQUEST, request -> request.readdressed(request.source(), UNSPECIFIED))),
                new Fault(
                        "target-of-eight",
                        "AMP-2.3.5-d2",
                        "It rebalances only below 8 available addresses.",
                        designed(settings -> new Parts(settings) {
                            @Override
                            public long targetCapacity() {
                                return 8;
                            }
                        })),
                new Fault(
                        "forgets-the-donor",
                        "AMP-2.3.5-6",
                        "It books rebalanced pools as if its parent had given them.",
                        forgetsTheDonor()),
                new Fault(
                        "uses-shared-pools-early",
                        "AMP-2.3.5-d1",
                        "It uses rebalanced pools as soon as it has accepted them.",
                        incoming(
                                (device, message) -> message.is(POOL_ADVERTISEMENT)
                                        && device.own().isAssignable(),
                                (device, link, offer) -> {
                                    device.feed(link, offer);
                                    device.feed(
                                            link,
                                            new PoolList(
                                                    POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools()));
                                })),
                new Fault(
                        "assigns-fewer-pools",
                        "AMP-3.2.3-1",
                        "Its assignment lacks the last of several pools that it offered.",
                        rewriting(
                                POOL_ASSIGNED,
                                assignment -> withPools(
                                        assignment,
                                        assignment
                                                .pools()
                                                .subList(
                                                        0,
                                                        Math.max(
                                                                1,
                                                                assignment
                                                                                .pools()
                                                                                .size()
                                                                        - 1))))));
    }

    private static Build oneOfferAtATime() {
        return hooked(() -> new Hooks() {
            private boolean open;

            @Override
            void in(Tamper device, int link, Message message) {
                if (!(open && message.isRequest())) {
                    open = message.isRequest() || (open && !message.is(POOL_ACCEPTED));
                    super.in(device, link, message);
                }
            }
        });
    }

    private static Build roundsUp() {
        return designed(settings -> new Parts(settings) {
            @Override
            public AddressSet share(AddressSet available) {
                long space = available.count() + (Terms.ownAddressCounted(settings) ? 1 : 0);
                return available.highest((space + 1) >>> 1, PoolList.MAX_POOLS);
            }
        });
    }

    private static Build servesLastRequestFirst() {
        return hooked(() -> new Hooks() {
            private final Deque<Runnable> waiting = new ArrayDeque<>();

            @Override
            void in(Tamper device, int link, Message message) {
                waiting.push(() -> super.in(device, link, message));
                device.timers.after(0, () -> waiting.pop().run());
            }
        });
    }

    private static Build assignsWithoutMarking() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Message> offers = new HashMap<>();

            @Override
            void out(Tamper device, int link, Message message) {
                if (message.is(POOL_ADVERTISEMENT)) {
                    offers.put(link, message);
                }
                super.out(device, link, message);
            }

            @Override
            void in(Tamper device, int link, Message message) {
                Message offer = offers.get(link);
                if (message.is(POOL_ACCEPTED) && offer != null) {
                    device.emit(link, new PoolList(POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools()));
                } else {
                    super.in(device, link, message);
                }
            }
        });
    }

    private static Build forgetsTheDonor() {
        return hooked(() -> new Hooks() {
            private @Nullable Message fromParent;
            private int parentLink;

            @Override
            void in(Tamper device, int link, Message message) {
                if (!message.is(POOL_ASSIGNED)) {
                    super.in(device, link, message);
                } else if (fromParent == null || !device.own().isAssignable()) {
                    fromParent = message;
                    parentLink = link;
                    super.in(device, link, message);
                } else {
                    device.feed(
                            parentLink,
                            new PoolList(POOL_ADVERTISEMENT, fromParent.source(), device.own(), message.pools()));
                    device.feed(parentLink, message.readdressed(fromParent.source(), device.own()));
                }
            }
        });
    }

    private static Build silentWithoutPools() {
        return hooked(() -> new Hooks() {
            private boolean asked;

            @Override
            void in(Tamper device, int link, Message message) {
                asked = message.isRequest();
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                if (!(asked && message.is(POOL_ADVERTISEMENT) && message.pools().isEmpty())) {
                    super.out(device, link, message);
                }
            }
        });
    }
}
