package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import java.util.List;

/** Faults in addressing messages (sections 3.2 to 3.2.6). */
final class AddressingMessageFaults {
    private AddressingMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-3.2-2");
        faults.add("forwards-stray-revocation", "It forwards a POOL_REVOKED that is meant for another node.")
                .forwardsStray(POOL_REVOKED);

        faults.breaking("AMP-3.2-3");
        faults.add("revokes-in-parents-name", "It passes a revocation on with its parent's address as the source.")
                .rewrites(POOL_REVOKED, out -> out.from(out.cause().source()));

        faults.breaking("AMP-3.2-4");
        faults.add("revokes-across-gateway", "It sends POOL_REVOKED over its gateways too.")
                .afterSending(out -> out.is(POOL_REVOKED), Intercepted::emitOnGateways);

        faults.breaking("AMP-3.2.1-1");
        faults.add("offers-empty-pool", "With nothing to offer, it lists one pool of size 0.")
                .rewrites(Intercepted::isEmptyAdvertisement, out -> out.listing(List.of(new Pool(out.source(), 0))));

        faults.breaking("AMP-3.2.1-2");
        faults.add("offers-to-future-address", "Its offer to a newcomer names the address that the newcomer would get.")
                .rewrites(Intercepted::isOffer, AddressingMessageFaults::toFutureAddress);

        faults.breaking("AMP-3.2.1-3");
        faults.add("shares-with-nobody", "Its offer in rebalancing has no destination.")
                .rewrites(POOL_ADVERTISEMENT, out -> out.to(UNSPECIFIED));
        faults.add("refuses-to-nobody", "An empty advertisement never has a destination.")
                .rewrites(Intercepted::isEmptyAdvertisement, out -> out.to(UNSPECIFIED));

        faults.breaking("AMP-3.2.1-d1");
        faults.add("little-endian-pool-size", "It sends the size of an offered pool with the low byte first.")
                .reversesBytes(Intercepted::isOffer, 26, 34);

        faults.breaking("AMP-3.2.2-1");
        faults.add("accepts-from-temporary-address", "Its acceptance bears its temporary address.")
                .rewrites(POOL_ACCEPTED, out -> out.from(out.own()));

        faults.breaking("AMP-3.2.2-2");
        faults.add("always-accepts-anonymously", "Its acceptance in rebalancing has no source.")
                .rewrites(POOL_ACCEPTED, out -> out.from(UNSPECIFIED));

        faults.breaking("AMP-3.2.2-d1");
        faults.add("short-pool-accepted", "Its POOL_ACCEPTED lacks the last byte.")
                .cutsShort(POOL_ACCEPTED);

        faults.breaking("AMP-3.2.3-1");
        faults.add("assigns-fewer-pools", "Its assignment lacks the last of several pools that it offered.")
                .rewrites(
                        POOL_ASSIGNED,
                        out -> out.firstPools(Math.max(1, out.pools().size() - 1)));

        faults.breaking("AMP-3.2.3-2");
        faults.add(
                        "assigns-to-future-address",
                        "Its assignment to a newcomer names the address that the newcomer gets.")
                .rewrites(POOL_ASSIGNED, AddressingMessageFaults::toFutureAddress);

        faults.breaking("AMP-3.2.3-3");
        faults.add("assigns-to-nobody", "Its assignment in rebalancing has no destination.")
                .rewrites(POOL_ASSIGNED, out -> out.to(UNSPECIFIED));

        faults.breaking("AMP-3.2.3-d1");
        faults.add("count-one-too-high", "The count in its assignment is one too high.")
                .garbles(out -> out.is(POOL_ASSIGNED), bytes -> bytes.with(17, bytes.at(17) + 1));

        faults.breaking("AMP-3.2.4-1");
        faults.add("discovery-outlives-address", "It repeats a discovery from an address that has been revoked.")
                .afterReceiving(
                        POOL_REVOKED,
                        in -> in.said(ROUTE_DISCOVERY)
                                .ifPresent(discovery -> in.later(400, () -> in.emitElsewhere(discovery))));
        faults.add("keeps-revoked-address", "It spares its own address when its pools are revoked.")
                .misreads(POOL_REVOKED, in -> {
                    AddressSet others = AddressSet.of(in.pools()).minus(AddressSet.of(in.own()));
                    return in.listing(others.highest(-1, PoolList.MAX_POOLS).pools());
                });
        faults.add("last-revoked-address-stays", "It overlooks the last address of each pool that is revoked.")
                .misreads(POOL_REVOKED, in -> in.resized(size -> size - 1));
        faults.add("third-loss-of-address-ignored", "From its third assignment on, it ignores a POOL_REVOKED.")
                .tampers(() -> new AmpTamper() {
                    private int assignments;

                    @Override
                    protected void in(int link, Message message) {
                        assignments += message.is(POOL_ASSIGNED) && !hasJoined() ? 1 : 0;
                        if (assignments < 3 || !message.is(POOL_REVOKED)) {
                            super.in(link, message);
                        }
                    }
                });

        faults.breaking("AMP-3.2.4-d1");
        faults.add("reads-61-pools", "It reads no more than 61 pools of a revocation.")
                .misreads(POOL_REVOKED, in -> in.firstPools(61));

        faults.breaking("AMP-3.2.5-d1");
        faults.add("short-bin-capacity-request", "Its BIN_CAPACITY_REQUEST lacks the last byte.")
                .cutsShort(BIN_CAPACITY_REQUEST);

        faults.breaking("AMP-3.2.6-d1");
        faults.add("capacity-in-32-bits", "It reports only the low 32 bits of its capacity.")
                .garbles(
                        out -> out.is(BIN_CAPACITY_REPLY),
                        bytes -> bytes.slice(0, 17).concat(Bytes.zeros(4)).concat(bytes.from(21)));
        faults.add("takes-one-shared-pool", "Of the pools that a neighbour shares, it counts the first only.")
                .misreads(in -> in.is(POOL_ASSIGNED) && in.destination().isValid(), in -> in.firstPools(1));
        faults.add("capacity-counts-reserved", "Its capacity includes what is reserved.")
                .onReceiving(in -> in.is(BIN_CAPACITY_REQUEST), in -> {
                    Message refusal = new Signal(HELLO, in.source().plus(1), in.own());
                    in.elsewhere()
                            .filter(other -> !other.hasSaid(POOL_ASSIGNED))
                            .forEach(other -> other.feed(refusal));
                    in.feed(in.message());
                });
    }

    private static Message toFutureAddress(Intercepted out) {
        return out.destination().isUnspecified() ? out.to(out.pools().get(0).start()) : out.message();
    }
}
