package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.alsoOnGateways;
import static dev.meshcert.amp.faults.Builds.designed;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Faults in rebalancing (section 2.3.5). */
final class RebalancingFaults {
    private RebalancingFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "takes-pools-across-gateway",
                "AMP-2.3.5-4",
                "It accepts an offer from beyond a gateway.",
                after(POOL_ADVERTISEMENT, (device, link, offer) -> {
                    if (device.isGateway(link) && device.own().isAssignable()) {
                        device.emit(link, new Signal(POOL_ACCEPTED, device.own(), offer.source()));
                    }
                }));
        faults.add(
                "rebalances-across-gateway",
                "AMP-2.3.5-4",
                "It sends BIN_CAPACITY_REQUEST over its gateways too.",
                alsoOnGateways(message -> message.is(BIN_CAPACITY_REQUEST)));
        faults.add(
                "asks-capacity-of-anyone",
                "AMP-2.3.5-5",
                "Its BIN_CAPACITY_REQUEST has no destination.",
                rewriting(BIN_CAPACITY_REQUEST, request -> request.readdressed(request.source(), UNSPECIFIED)));
        faults.add(
                "forgets-the-donor",
                "AMP-2.3.5-6",
                "It books rebalanced pools as if its parent had given them.",
                tampered(() -> new AmpTamper() {
                    private @Nullable Message fromParent;
                    private int parentLink;

                    @Override
                    protected void in(int link, Message message) {
                        if (!message.is(POOL_ASSIGNED)) {
                            super.in(link, message);
                        } else if (fromParent == null || !own().isAssignable()) {
                            fromParent = message;
                            parentLink = link;
                            super.in(link, message);
                        } else {
                            feed(
                                    parentLink,
                                    new PoolList(POOL_ADVERTISEMENT, fromParent.source(), own(), message.pools()));
                            feed(parentLink, message.readdressed(fromParent.source(), own()));
                        }
                    }
                }));
        faults.add(
                "refused-pools-lose-their-donor",
                "AMP-2.3.5-6",
                "Pools that were offered and turned down can no longer be revoked.",
                incoming(
                        (device, message) -> message.is(POOL_REVOKED)
                                && device.links().stream()
                                        .anyMatch(link -> device.said(link, POOL_ADVERTISEMENT)
                                                        .isPresent()
                                                && device.said(link, POOL_ASSIGNED)
                                                        .isEmpty()),
                        (device, link, notice) -> {}));
        faults.add(
                "merges-across-donors",
                "AMP-2.3.5-6",
                "A shared pool that adjoins its free addresses is booked as the parent's.",
                incoming(POOL_ASSIGNED, RebalancingFaults::mergeWithParents));
        faults.add(
                "uses-shared-pools-early",
                "AMP-2.3.5-d1",
                "It uses rebalanced pools as soon as it has accepted them.",
                incoming(
                        (device, message) ->
                                message.is(POOL_ADVERTISEMENT) && device.own().isAssignable(),
                        (device, link, offer) -> {
                            device.feed(link, offer);
                            device.feed(
                                    link,
                                    new PoolList(POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools()));
                        }));
        faults.add(
                "target-of-eight",
                "AMP-2.3.5-d2",
                "It rebalances only below 8 available addresses.",
                designed(settings -> new Parts(settings) {
                    @Override
                    public long targetCapacity() {
                        return 8;
                    }
                }));
    }

    private static void mergeWithParents(AmpTamper device, int link, Message assignment) {
        Optional<Message> adjoining = device.heard(0, POOL_ASSIGNED)
                .filter(first -> device.own().isAssignable()
                        && AddressSet.of(first.pools())
                                .minus(AddressSet.of(device.own()))
                                .contains(AddressSet.of(assignment.pools())
                                        .lowest()
                                        .plus(-1)));
        adjoining.ifPresentOrElse(
                first -> {
                    device.feed(0, new PoolList(POOL_ADVERTISEMENT, first.source(), device.own(), assignment.pools()));
                    device.feed(0, assignment.readdressed(first.source(), device.own()));
                },
                () -> device.feed(link, assignment));
    }
}
