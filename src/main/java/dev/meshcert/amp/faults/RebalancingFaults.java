package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.AmpTamper.assignmentOf;
import static dev.meshcert.amp.faults.FaultyParts.designed;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import java.util.function.Predicate;

/** Faults in rebalancing (section 2.3.5). */
final class RebalancingFaults {
    private RebalancingFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.3.5-4");
        faults.add("takes-pools-across-gateway", "It accepts an offer from beyond a gateway.")
                .afterReceiving(
                        in -> in.is(POOL_ADVERTISEMENT) && in.onGateway() && in.hasJoined(),
                        in -> in.emit(new Signal(POOL_ACCEPTED, in.own(), in.source())));
        faults.add("rebalances-across-gateway", "It sends BIN_CAPACITY_REQUEST over its gateways too.")
                .afterSending(out -> out.is(BIN_CAPACITY_REQUEST), Intercepted::emitOnGateways);

        faults.breaking("AMP-2.3.5-5");
        faults.add("asks-capacity-of-anyone", "Its BIN_CAPACITY_REQUEST has no destination.")
                .rewrites(BIN_CAPACITY_REQUEST, out -> out.to(UNSPECIFIED));

        faults.breaking("AMP-2.3.5-6");
        faults.add("forgets-the-donor", "It books rebalanced pools as if its parent had given them.")
                .onReceiving(RebalancingFaults::isGift, in -> bookAsParents(in, pools -> true));
        faults.add(
                        "refused-pools-lose-their-donor",
                        "Pools that were offered and turned down can no longer be revoked.")
                .ignores(in -> in.is(POOL_REVOKED)
                        && in.elsewhere()
                                .anyMatch(other -> other.hasSaid(POOL_ADVERTISEMENT) && !other.hasSaid(POOL_ASSIGNED)));
        faults.add("merges-across-donors", "A shared pool that adjoins its free addresses is booked as the parent's.")
                .onReceiving(
                        RebalancingFaults::isGift,
                        in -> bookAsParents(
                                in,
                                free -> free.contains(
                                        AddressSet.of(in.pools()).lowest().plus(-1))));

        faults.breaking("AMP-2.3.5-d1");
        faults.add("uses-shared-pools-early", "It uses rebalanced pools as soon as it has accepted them.")
                .afterReceiving(
                        in -> in.is(POOL_ADVERTISEMENT) && in.hasJoined(), in -> in.feed(assignmentOf(in.message())));

        faults.breaking("AMP-2.3.5-d2");
        faults.add("target-of-eight", "It rebalances only below 8 available addresses.")
                .by(designed(settings -> new Parts(settings) {
                    @Override
                    public long targetCapacity() {
                        return 8;
                    }
                }));
    }

    private static boolean isGift(Intercepted in) {
        return in.is(POOL_ASSIGNED) && in.hasJoined();
    }

    /** Makes the gift come over the parent's link, if a test on what the parent gave beyond the node's address holds. */
    private static void bookAsParents(Intercepted gift, Predicate<AddressSet> test) {
        Intercepted parent = gift.elsewhere()
                .filter(link -> link.given().contains(gift.own()))
                .filter(link -> test.test(link.given().minus(AddressSet.of(gift.own()))))
                .findFirst()
                .orElse(gift);
        Address source = parent.heard(POOL_ASSIGNED)
                .filter(any -> !parent.equals(gift))
                .orElse(gift.message())
                .source();
        if (!parent.equals(gift)) {
            gift.device()
                    .quietly(() -> parent.feed(new PoolList(POOL_ADVERTISEMENT, source, gift.own(), gift.pools())));
        }
        parent.feed(gift.from(source));
    }
}
