package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.sharing;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Faults in the books that a node keeps of its pools (sections 2.3.4 to 2.3.6). */
final class LedgerFaults {
    private LedgerFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "announcement-frees-assignment",
                        "AMP-2.3.4-8",
                        "A child's announcement frees what it was assigned.",
                        incoming((device, message) -> message.isAnnouncement(), (device, link, hello) -> {
                            reclaim(device, link);
                            device.feed(link, hello);
                        })),
                new Fault(
                        "one-goodbye-frees-all-children",
                        "AMP-2.3.4-d1",
                        "When one child leaves, it takes back what all of them hold.",
                        after(GOODBYE, (device, link, goodbye) -> device.links().forEach(any -> reclaim(device, any)))),
                new Fault(
                        "assignment-lapses",
                        "AMP-2.3.4-d1",
                        "The timeout of an offer runs on after the assignment, and frees the pools.",
                        after(
                                POOL_ACCEPTED,
                                (device, link, acceptance) -> device.timers.after(5000, () -> reclaim(device, link)))),
                new Fault(
                        "merges-across-gaps",
                        "AMP-2.3.4-d1",
                        "It merges pools that lie one address apart.",
                        rewriting(
                                POOL_ADVERTISEMENT, offer -> withPools(offer, bridged(AddressSet.of(offer.pools()))))),
                new Fault(
                        "shares-without-reserving",
                        "AMP-2.3.4-d1",
                        "It reserves nothing for an offer in rebalancing.",
                        outgoing(
                                (device, message) -> message.is(POOL_ADVERTISEMENT)
                                        && message.destination().isValid(),
                                (device, link, offer) -> {
                                    device.emit(link, offer);
                                    device.timers.after(
                                            0,
                                            () -> device.feed(
                                                    link,
                                                    new Signal(
                                                            HELLO,
                                                            /* source= */ offer.destination(),
                                                            /* destination= */ offer.source())));
                                })),
                new Fault(
                        "frees-one-pool-of-offer",
                        "AMP-2.3.4-d2",
                        "An offer of several pools stays reserved when it is turned down.",
                        incoming(
                                (device, message) -> message.is(HELLO) && !message.isRequest(),
                                (device, link, hello) -> {
                                    if (device.said(link, POOL_ADVERTISEMENT)
                                            .filter(offer -> offer.pools().size() > 1)
                                            .isEmpty()) {
                                        device.feed(link, hello);
                                    }
                                })),
                new Fault(
                        "halves-signed",
                        "AMP-2.3.4-3",
                        "With 2^63 addresses or more, it finds nothing to offer.",
                        sharing((available, half) -> available.count() < 0 ? AddressSet.EMPTY : half)),
                new Fault(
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
                                (device, link, notice) -> {})),
                new Fault(
                        "merges-across-donors",
                        "AMP-2.3.5-6",
                        "A shared pool that adjoins its free addresses is booked as the parent's.",
                        incoming(POOL_ASSIGNED, LedgerFaults::mergeWithParents)),
                new Fault(
                        "checks-first-revoked-pool",
                        "AMP-2.3.6-d3",
                        "It checks the link for the first pool of a POOL_REVOKED only.",
                        after(POOL_REVOKED, (device, link, notice) -> {
                            if (notice.pools().size() > 1) {
                                device.linksBut(link)
                                        .forEach(other ->
                                                device.feed(other, notice.readdressed(UNSPECIFIED, UNSPECIFIED)));
                            }
                        })),
                new Fault(
                        "donors-goodbye-ignored",
                        "AMP-2.3.6-3",
                        "Only its parent's GOODBYE revokes pools.",
                        incoming(GOODBYE, (device, link, goodbye) -> {
                            if (device.heard(link, POOL_ASSIGNED)
                                    .filter(shared -> shared.destination().isValid())
                                    .isEmpty()) {
                                device.feed(link, goodbye);
                            }
                        })),
                new Fault(
                        "revokes-in-32-bits",
                        "AMP-2.3.6-7",
                        "The sizes in its POOL_REVOKED are cut to 32 bits.",
                        rewriting(
                                POOL_REVOKED,
                                notice -> withPools(
                                        notice,
                                        notice.pools().stream()
                                                .map(pool -> new Pool(pool.start(), pool.size() & 0xffff_ffffL))
                                                .toList()))),
                new Fault(
                        "offer-survives-rejoin",
                        "AMP-2.3.6-d1",
                        "An offer from its former pools is still assigned after it has joined again.",
                        incoming(
                                (device, message) -> message.is(POOL_ACCEPTED)
                                        && device.own().isAssignable()
                                        && device.had(Address::isAssignable),
                                (device, link, acceptance) -> device.said(link, POOL_ADVERTISEMENT)
                                        .ifPresent(offer -> device.emit(
                                                link,
                                                new PoolList(
                                                        POOL_ASSIGNED, device.own(), UNSPECIFIED, offer.pools()))))),
                new Fault(
                        "refuses-to-nobody",
                        "AMP-3.2.1-3",
                        "An empty advertisement never has a destination.",
                        rewriting(
                                POOL_ADVERTISEMENT,
                                offer -> offer.pools().isEmpty()
                                        ? offer.readdressed(offer.source(), UNSPECIFIED)
                                        : offer)),
                new Fault(
                        "takes-one-shared-pool",
                        "AMP-3.2.6-d1",
                        "Of the pools that a neighbour shares, it counts the first only.",
                        misreading(
                                POOL_ASSIGNED,
                                assignment -> assignment.destination().isValid()
                                        ? withPools(
                                                assignment,
                                                assignment.pools().stream()
                                                        .limit(1)
                                                        .toList())
                                        : assignment)),
                new Fault(
                        "capacity-counts-reserved",
                        "AMP-3.2.6-d1",
                        "Its capacity includes what is reserved.",
                        incoming(BIN_CAPACITY_REQUEST, (device, link, request) -> {
                            device.linksBut(link).stream()
                                    .filter(other ->
                                            device.said(other, POOL_ASSIGNED).isEmpty())
                                    .forEach(other -> device.feed(
                                            other,
                                            new Signal(HELLO, request.source().plus(1), device.own())));
                            device.feed(link, request);
                        })),
                new Fault(
                        "child-can-revoke",
                        "AMP-5.3-1",
                        "It obeys a child that revokes its own pools.",
                        after(
                                POOL_REVOKED,
                                (device, link, notice) -> device.said(link, POOL_ASSIGNED)
                                        .ifPresent(assignment -> device.feed(
                                                0,
                                                new PoolList(
                                                        POOL_REVOKED,
                                                        UNSPECIFIED,
                                                        UNSPECIFIED,
                                                        assignment.pools()))))));
    }

    /** Makes the stack take back what it assigned over a link, as if the child had left and come back. */
    private static void reclaim(Tamper device, int link) {
        if (device.said(link, POOL_ASSIGNED).isPresent()) {
            device.stack.link(new Input.Link(link, false, Fields.NONE));
            device.stack.link(new Input.Link(link, true, Fields.NONE));
        }
    }

    private static void mergeWithParents(Tamper device, int link, Message assignment) {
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

    private static List<Pool> bridged(AddressSet addresses) {
        List<Pool> pools = new ArrayList<>(addresses.pools());
        addresses.pools().stream()
                .filter(pool -> addresses.contains(pool.last().plus(2)))
                .forEach(pool -> pools.add(new Pool(pool.last().plus(1), 1)));
        return AddressSet.of(pools).pools();
    }
}
