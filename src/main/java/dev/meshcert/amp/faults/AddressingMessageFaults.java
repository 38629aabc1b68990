package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.alsoOnGateways;
import static dev.meshcert.amp.faults.Builds.cutShort;
import static dev.meshcert.amp.faults.Builds.forwardingStray;
import static dev.meshcert.amp.faults.Builds.garbling;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.reversed;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import java.util.List;

/** Faults in addressing messages (sections 3.2 to 3.2.6). */
final class AddressingMessageFaults {
    private AddressingMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "forwards-stray-revocation",
                "AMP-3.2-2",
                "It forwards a POOL_REVOKED that is meant for another node.",
                forwardingStray(POOL_REVOKED));
        faults.add(
                "revokes-in-parents-name",
                "AMP-3.2-3",
                "It passes a revocation on with its parent's address as the source.",
                tampered(() -> new AmpTamper() {
                    private Address lastHeard = UNSPECIFIED;

                    @Override
                    protected void in(int link, Message message) {
                        lastHeard = message.source();
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        super.out(
                                link,
                                message.is(POOL_REVOKED)
                                        ? message.readdressed(lastHeard, message.destination())
                                        : message);
                    }
                }));
        faults.add(
                "revokes-across-gateway",
                "AMP-3.2-4",
                "It sends POOL_REVOKED over its gateways too.",
                alsoOnGateways(message -> message.is(POOL_REVOKED)));
        faults.add(
                "offers-empty-pool",
                "AMP-3.2.1-1",
                "With nothing to offer, it lists one pool of size 0.",
                rewriting(
                        POOL_ADVERTISEMENT,
                        offer -> offer.pools().isEmpty()
                                ? withPools(offer, List.of(new Pool(offer.source(), 0)))
                                : offer));
        faults.add(
                "offers-to-future-address",
                "AMP-3.2.1-2",
                "Its offer to a newcomer names the address that the newcomer would get.",
                addressingNewcomers(POOL_ADVERTISEMENT));
        faults.add(
                "shares-with-nobody",
                "AMP-3.2.1-3",
                "Its offer in rebalancing has no destination.",
                rewriting(POOL_ADVERTISEMENT, offer -> offer.readdressed(offer.source(), UNSPECIFIED)));
        faults.add(
                "refuses-to-nobody",
                "AMP-3.2.1-3",
                "An empty advertisement never has a destination.",
                rewriting(
                        POOL_ADVERTISEMENT,
                        offer -> offer.pools().isEmpty() ? offer.readdressed(offer.source(), UNSPECIFIED) : offer));
        faults.add(
                "little-endian-pool-size",
                "AMP-3.2.1-d1",
                "It sends the size of an offered pool with the low byte first.",
                garbling(
                        message -> message.is(POOL_ADVERTISEMENT)
                                && !message.pools().isEmpty(),
                        bytes -> reversed(bytes, 26, 34)));
        faults.add(
                "accepts-from-temporary-address",
                "AMP-3.2.2-1",
                "Its acceptance bears its temporary address.",
                outgoing(
                        POOL_ACCEPTED,
                        (device, link, acceptance) ->
                                device.emit(link, acceptance.readdressed(device.own(), acceptance.destination()))));
        faults.add(
                "always-accepts-anonymously",
                "AMP-3.2.2-2",
                "Its acceptance in rebalancing has no source.",
                rewriting(POOL_ACCEPTED, acceptance -> acceptance.readdressed(UNSPECIFIED, acceptance.destination())));
        faults.add(
                "short-pool-accepted",
                "AMP-3.2.2-d1",
                "Its POOL_ACCEPTED lacks the last byte.",
                cutShort(POOL_ACCEPTED));
        faults.add(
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
                                                Math.max(1, assignment.pools().size() - 1)))));
        faults.add(
                "assigns-to-future-address",
                "AMP-3.2.3-2",
                "Its assignment to a newcomer names the address that the newcomer gets.",
                addressingNewcomers(POOL_ASSIGNED));
        faults.add(
                "assigns-to-nobody",
                "AMP-3.2.3-3",
                "Its assignment in rebalancing has no destination.",
                rewriting(POOL_ASSIGNED, assignment -> assignment.readdressed(assignment.source(), UNSPECIFIED)));
        faults.add(
                "count-one-too-high",
                "AMP-3.2.3-d1",
                "The count in its assignment is one too high.",
                garbling(message -> message.is(POOL_ASSIGNED), bytes -> bytes.with(17, bytes.at(17) + 1)));
        faults.add(
                "discovery-outlives-address",
                "AMP-3.2.4-1",
                "It repeats a discovery from an address that has been revoked.",
                after(
                        POOL_REVOKED,
                        (device, link, notice) -> device.said(link, ROUTE_DISCOVERY)
                                .ifPresent(discovery ->
                                        device.timers().after(400, () -> device.emitElsewhere(link, discovery)))));
        faults.add(
                "keeps-revoked-address",
                "AMP-3.2.4-1",
                "It spares its own address when its pools are revoked.",
                incoming(
                        POOL_REVOKED,
                        (device, link, notice) -> device.feed(
                                link,
                                withPools(
                                        notice,
                                        AddressSet.of(notice.pools())
                                                .minus(AddressSet.of(device.own()))
                                                .highest(-1, PoolList.MAX_POOLS)
                                                .pools()))));
        faults.add(
                "last-revoked-address-stays",
                "AMP-3.2.4-1",
                "It overlooks the last address of each pool that is revoked.",
                misreading(POOL_REVOKED, Builds::oneShort));
        faults.add(
                "third-loss-of-address-ignored",
                "AMP-3.2.4-1",
                "From its third assignment on, it ignores a POOL_REVOKED.",
                tampered(() -> new AmpTamper() {
                    private int assignments;

                    @Override
                    protected void in(int link, Message message) {
                        assignments += message.is(POOL_ASSIGNED) && !own().isAssignable() ? 1 : 0;
                        if (assignments < 3 || !message.is(POOL_REVOKED)) {
                            super.in(link, message);
                        }
                    }
                }));
        faults.add(
                "reads-61-pools",
                "AMP-3.2.4-d1",
                "It reads no more than 61 pools of a revocation.",
                misreading(
                        POOL_REVOKED,
                        notice -> withPools(
                                notice, notice.pools().stream().limit(61).toList())));
        faults.add(
                "short-bin-capacity-request",
                "AMP-3.2.5-d1",
                "Its BIN_CAPACITY_REQUEST lacks the last byte.",
                cutShort(BIN_CAPACITY_REQUEST));
        faults.add(
                "capacity-in-32-bits",
                "AMP-3.2.6-d1",
                "It reports only the low 32 bits of its capacity.",
                rewriting(
                        BIN_CAPACITY_REPLY,
                        reply -> new Message.Capacity(
                                reply.source(),
                                reply.destination(),
                                ((Message.Capacity) reply).capacity() & 0xffff_ffffL)));
        faults.add(
                "takes-one-shared-pool",
                "AMP-3.2.6-d1",
                "Of the pools that a neighbour shares, it counts the first only.",
                misreading(
                        POOL_ASSIGNED,
                        assignment -> assignment.destination().isValid()
                                ? withPools(
                                        assignment,
                                        assignment.pools().stream().limit(1).toList())
                                : assignment));
        faults.add(
                "capacity-counts-reserved",
                "AMP-3.2.6-d1",
                "Its capacity includes what is reserved.",
                incoming(BIN_CAPACITY_REQUEST, (device, link, request) -> {
                    device.linksBut(link).stream()
                            .filter(other -> device.said(other, POOL_ASSIGNED).isEmpty())
                            .forEach(other -> device.feed(
                                    other, new Signal(HELLO, request.source().plus(1), device.own())));
                    device.feed(link, request);
                }));
    }

    private static Build addressingNewcomers(MessageType type) {
        return rewriting(
                type,
                message -> message.destination().isUnspecified()
                                && !message.pools().isEmpty()
                        ? message.readdressed(
                                message.source(), message.pools().get(0).start())
                        : message);
    }
}
