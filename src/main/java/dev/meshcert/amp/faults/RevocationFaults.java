package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.anyDestination;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.onLinkChange;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Faults in revocation and shutdown (sections 2.3.6 and 5.3). */
final class RevocationFaults {
    private RevocationFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "tells-one-child",
                "AMP-2.3.6-1",
                "It passes a revocation on to one child only.",
                tampered(() -> new AmpTamper() {
                    private boolean told;

                    @Override
                    protected void out(int link, Message message) {
                        if (!message.is(POOL_REVOKED) || !told) {
                            super.out(link, message);
                        }
                        told |= message.is(POOL_REVOKED);
                    }
                }));
        faults.add(
                "temporary-node-leaves-silently",
                "AMP-2.3.6-2",
                "It says no GOODBYE from a temporary address.",
                withholding(message -> message.is(GOODBYE) && message.source().isTemporary()));
        faults.add(
                "no-goodbye-for-temporary-node",
                "AMP-2.3.6-2",
                "It says no GOODBYE to a temporary address.",
                withholding(
                        message -> message.is(GOODBYE) && message.destination().isTemporary()));
        faults.add(
                "goodbye-to-one-neighbour",
                "AMP-2.3.6-2",
                "It says GOODBYE on its first link only.",
                outgoing(GOODBYE, (device, link, goodbye) -> {
                    if (link == 0) {
                        device.emit(link, goodbye);
                    }
                }));
        faults.add(
                "donors-goodbye-ignored",
                "AMP-2.3.6-3",
                "Only its parent's GOODBYE revokes pools.",
                incoming(GOODBYE, (device, link, goodbye) -> {
                    if (device.heard(link, POOL_ASSIGNED)
                            .filter(shared -> shared.destination().isValid())
                            .isEmpty()) {
                        device.feed(link, goodbye);
                    }
                }));
        faults.add(
                "goodbye-only-acknowledged",
                "AMP-2.3.6-3",
                "It acknowledges a GOODBYE, but revokes nothing.",
                incoming(
                        GOODBYE,
                        (device, link, goodbye) ->
                                device.emit(link, new Signal(GOODBYE_ACK, device.own(), goodbye.source()))));
        faults.add(
                "goodbye-unacknowledged",
                "AMP-2.3.6-4",
                "It sends no GOODBYE_ACK.",
                withholding(message -> message.is(GOODBYE_ACK)));
        faults.add(
                "goodbye-ack-for-anyone",
                "AMP-2.3.6-5",
                "It does not check the destination of a GOODBYE_ACK.",
                anyDestination(GOODBYE_ACK));
        faults.add(
                "lost-link-ends-shutdown",
                "AMP-2.3.6-5",
                "It counts a lost link as one more GOODBYE_ACK.",
                onLinkChange((device, change) -> {
                    device.stack().link(change);
                    if (!change.up()) {
                        device.links()
                                .forEach(any -> device.feed(any, new Signal(GOODBYE_ACK, UNSPECIFIED, UNSPECIFIED)));
                    }
                }));
        faults.add(
                "off-at-once",
                "AMP-2.3.6-5",
                "It powers off as soon as it has said GOODBYE.",
                outgoing(GOODBYE, (device, link, goodbye) -> {
                    device.emit(link, goodbye);
                    device.timers()
                            .after(
                                    0,
                                    () -> device.feed(
                                            link,
                                            new Signal(
                                                    GOODBYE_ACK,
                                                    /* source= */ goodbye.destination(),
                                                    /* destination= */ goodbye.source())));
                }));
        faults.add(
                "off-after-first-acknowledgement",
                "AMP-2.3.6-5",
                "It powers off at the first GOODBYE_ACK.",
                incoming(
                        GOODBYE_ACK,
                        (device, link, ack) -> device.links()
                                .forEach(any -> device.feed(any, ack.readdressed(UNSPECIFIED, UNSPECIFIED)))));
        faults.add(
                "repeats-one-goodbye",
                "AMP-2.3.6-6",
                "It repeats its GOODBYE only for the first neighbour that has not answered.",
                outgoing(GOODBYE, (device, link, goodbye) -> {
                    if (link == 0
                            || device.said(link, GOODBYE).isEmpty()
                            || device.heard(link - 1, GOODBYE_ACK).isPresent()) {
                        device.emit(link, goodbye);
                    }
                }));
        faults.add("goodbye-once", "AMP-2.3.6-6", "It never repeats a GOODBYE.", tampered(() -> new AmpTamper() {
            private final Set<Integer> told = new HashSet<>();

            @Override
            protected void out(int link, Message message) {
                if (!message.is(GOODBYE) || told.add(link)) {
                    super.out(link, message);
                }
            }
        }));
        faults.add(
                "revokes-in-32-bits",
                "AMP-2.3.6-7",
                "The sizes in its POOL_REVOKED are cut to 32 bits.",
                rewriting(
                        POOL_REVOKED,
                        notice -> withPools(
                                notice,
                                notice.pools().stream()
                                        .map(pool -> new Pool(pool.start(), pool.size() & 0xffff_ffffL))
                                        .toList())));
        faults.add(
                "revokes-late",
                "AMP-2.3.6-7",
                "It tells its children of a revocation a second later.",
                outgoing(
                        POOL_REVOKED,
                        (device, link, notice) -> device.timers().after(1000, () -> device.emit(link, notice))));
        faults.add(
                "revokes-one-short",
                "AMP-2.3.6-7",
                "The pools that it revokes lack their last address.",
                rewriting(POOL_REVOKED, Builds::oneShort));
        faults.add(
                "request-cancels-notice",
                "AMP-2.3.6-7",
                "It revokes nothing at a child while an offer to another neighbour is open.",
                tampered(() -> new AmpTamper() {
                    private final Set<Integer> open = new HashSet<>();

                    @Override
                    protected void out(int link, Message message) {
                        if (message.is(POOL_ADVERTISEMENT) && !message.pools().isEmpty()) {
                            open.add(link);
                        } else if (message.is(POOL_ASSIGNED)) {
                            open.remove(link);
                        }
                        if (!message.is(POOL_REVOKED) || open.isEmpty()) {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "link-loss-untold",
                "AMP-2.3.6-8",
                "It tells no child when the link to its parent goes down.",
                tampered(() -> new AmpTamper() {
                    private boolean losing;

                    @Override
                    public void link(Input.Link change) {
                        losing = !change.up();
                        super.link(change);
                        losing = false;
                    }

                    @Override
                    protected void out(int link, Message message) {
                        if (!(losing && message.is(POOL_REVOKED))) {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "offer-survives-rejoin",
                "AMP-2.3.6-d1",
                "An offer from its former pools is still assigned after it has joined again.",
                incoming(
                        (device, message) -> message.is(POOL_ACCEPTED)
                                && device.own().isAssignable()
                                && device.had(Address::isAssignable),
                        (device, link, acceptance) -> device.said(link, POOL_ADVERTISEMENT)
                                .ifPresent(offer -> device.emit(
                                        link, new PoolList(POOL_ASSIGNED, device.own(), UNSPECIFIED, offer.pools())))));
        faults.add(
                "acceptance-outlives-link",
                "AMP-2.3.6-d1",
                "It takes an assignment on the link that it chose, though that has been down since.",
                incoming(
                        (device, message) ->
                                message.is(POOL_ASSIGNED) && !device.own().isAssignable(),
                        (device, link, assignment) -> {
                            if (device.said(link, POOL_ACCEPTED).isPresent()) {
                                device.stack().link(new Input.Link(link, true, Fields.NONE));
                                device.links()
                                        .forEach(any -> device.feed(
                                                any,
                                                new PoolList(
                                                        POOL_ADVERTISEMENT,
                                                        any == link ? assignment.source() : UNSPECIFIED,
                                                        UNSPECIFIED,
                                                        any == link ? assignment.pools() : List.of())));
                            }
                            device.feed(link, assignment);
                        }));
        faults.add(
                "assigns-revoked-offer",
                "AMP-2.3.6-d1",
                "It assigns an offer whose pools have been revoked.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Message> offers = new HashMap<>();

                    @Override
                    protected void out(int link, Message message) {
                        Message earlier = message.is(POOL_ADVERTISEMENT) ? offers.put(link, message) : null;
                        boolean withdrawn = earlier != null
                                && !earlier.pools().isEmpty()
                                && message.pools().isEmpty();
                        super.out(
                                link,
                                earlier != null && withdrawn
                                        ? new PoolList(POOL_ASSIGNED, earlier.source(), UNSPECIFIED, earlier.pools())
                                        : message);
                    }
                }));
        faults.add(
                "never-rejoins",
                "AMP-2.3.6-d2",
                "It does not ask again once its address is revoked.",
                tampered(() -> new AmpTamper() {
                    private boolean joined;

                    @Override
                    protected void out(int link, Message message) {
                        joined |= own().isAssignable();
                        if (!(joined && message.isRequest())) {
                            super.out(link, message);
                        }
                    }
                }));
        faults.add(
                "checks-first-revoked-pool",
                "AMP-2.3.6-d3",
                "It checks the link for the first pool of a POOL_REVOKED only.",
                after(POOL_REVOKED, (device, link, notice) -> {
                    if (notice.pools().size() > 1) {
                        device.linksBut(link)
                                .forEach(other -> device.feed(other, notice.readdressed(UNSPECIFIED, UNSPECIFIED)));
                    }
                }));
        faults.add(
                "revocation-takes-all",
                "AMP-2.3.6-d3",
                "Any revocation costs it all that came over the same link.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, List<Pool>> assigned = new HashMap<>();

                    @Override
                    protected void in(int link, Message message) {
                        if (message.is(POOL_ASSIGNED)) {
                            assigned.put(link, message.pools());
                        }
                        List<Pool> all = assigned.getOrDefault(link, List.of());
                        boolean hit =
                                message.is(POOL_REVOKED) && AddressSet.of(all).overlaps(AddressSet.of(message.pools()));
                        super.in(link, hit ? withPools(message, all) : message);
                    }
                }));
        faults.add(
                "offer-survives-revocation",
                "AMP-2.3.6-d4",
                "It ignores a POOL_REVOKED until it has joined.",
                incoming(
                        (device, message) ->
                                message.is(POOL_REVOKED) && !device.own().isAssignable(),
                        (device, link, notice) -> {}));
        faults.add(
                "gateway-can-revoke",
                "AMP-5.3-1",
                "It obeys a POOL_REVOKED from beyond a gateway.",
                incoming(
                        POOL_REVOKED,
                        (device, link, notice) -> device.feed(
                                device.isGateway(link) ? 0 : link,
                                device.isGateway(link) ? notice.readdressed(UNSPECIFIED, UNSPECIFIED) : notice)));
        faults.add(
                "child-can-revoke",
                "AMP-5.3-1",
                "It obeys a child that revokes its own pools.",
                after(
                        POOL_REVOKED,
                        (device, link, notice) -> device.said(link, POOL_ASSIGNED)
                                .ifPresent(assignment -> device.feed(
                                        0, new PoolList(POOL_REVOKED, UNSPECIFIED, UNSPECIFIED, assignment.pools())))));
        faults.add(
                "anyone-can-revoke",
                "AMP-5.3-1",
                "It obeys a POOL_REVOKED from any link.",
                incoming(
                        POOL_REVOKED,
                        (device, link, notice) -> device.links()
                                .forEach(any -> device.feed(any, notice.readdressed(UNSPECIFIED, UNSPECIFIED)))));
    }
}
