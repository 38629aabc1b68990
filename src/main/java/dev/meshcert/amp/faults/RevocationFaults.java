package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Faults in revocation and shutdown (sections 2.3.6, 3.2.4 and 5.3). */
final class RevocationFaults {
    private RevocationFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "keeps-address-without-link",
                        "AMP-2.3.4-2",
                        "It does not notice that a link has gone down.",
                        deafToLinkLoss()),
                new Fault(
                        "tells-one-child",
                        "AMP-2.3.6-1",
                        "It passes a revocation on to one child only.",
                        tellsOneChild()),
                new Fault(
                        "goodbye-to-one-neighbour",
                        "AMP-2.3.6-2",
                        "It says GOODBYE on its first link only.",
                        outgoing(GOODBYE, (device, link, goodbye) -> {
                            if (link == 0) {
                                device.emit(link, goodbye);
                            }
                        })),
                new Fault(
                        "goodbye-only-acknowledged",
                        "AMP-2.3.6-3",
                        "It acknowledges a GOODBYE, but revokes nothing.",
                        incoming(
                                GOODBYE,
                                (device, link, goodbye) ->
                                        device.emit(link, new Signal(GOODBYE_ACK, device.own(), goodbye.source())))),
                new Fault(
                        "goodbye-unacknowledged",
                        "AMP-2.3.6-4",
                        "It sends no GOODBYE_ACK.",
                        withholding(message -> message.is(GOODBYE_ACK))),
                new Fault("off-at-once", "AMP-2.3.6-5", "It powers off as soon as it has said GOODBYE.", offAtOnce()),
                new Fault(
                        "off-after-first-acknowledgement",
                        "AMP-2.3.6-5",
                        "It powers off at the first GOODBYE_ACK.",
                        incoming(
                                GOODBYE_ACK,
                                (device, link, ack) -> device.links()
                                        .forEach(any -> device.feed(any, ack.readdressed(UNSPECIFIED, UNSPECIFIED))))),
                new Fault("goodbye-once", "AMP-2.3.6-6", "It never repeats a GOODBYE.", goodbyeOnce()),
                new Fault(
                        "revokes-late",
                        "AMP-2.3.6-7",
                        "It tells its children of a revocation a second later.",
                        outgoing(
                                POOL_REVOKED,
                                (device, link, notice) -> device.timers.after(1000, () -> device.emit(link, notice)))),
                new Fault(
                        "revokes-one-short",
                        "AMP-2.3.6-7",
                        "The pools that it revokes lack their last address.",
                        rewriting(POOL_REVOKED, RevocationFaults::oneShort)),
                new Fault(
                        "link-loss-untold",
                        "AMP-2.3.6-8",
                        "It tells no child when the link to its parent goes down.",
                        linkLossUntold()),
                new Fault(
                        "assigns-revoked-offer",
                        "AMP-2.3.6-d1",
                        "It assigns an offer whose pools have been revoked.",
                        assignsRevokedOffer()),
                new Fault(
                        "never-rejoins",
                        "AMP-2.3.6-d2",
                        "It does not ask again once its address is revoked.",
                        neverRejoins()),
                new Fault(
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
                                                        .pools())))),
                new Fault(
                        "last-revoked-address-stays",
                        "AMP-3.2.4-1",
                        "It overlooks the last address of each pool that is revoked.",
                        misreading(POOL_REVOKED, RevocationFaults::oneShort)),
                new Fault(
                        "offer-survives-revocation",
                        "AMP-2.3.6-d4",
                        "It ignores a POOL_REVOKED until it has joined.",
                        incoming(
                                (device, message) -> message.is(POOL_REVOKED)
                                        && !device.own().isAssignable(),
                                (device, link, notice) -> {})),
                new Fault(
                        "anyone-can-revoke",
                        "AMP-5.3-1",
                        "It obeys a POOL_REVOKED from any link.",
                        incoming(
                                POOL_REVOKED,
                                (device, link, notice) -> device.links()
                                        .forEach(any ->
                                                device.feed(any, notice.readdressed(UNSPECIFIED, UNSPECIFIED))))),
                new Fault(
                        "revocation-takes-all",
                        "AMP-2.3.6-d3",
                        "Any revocation costs it all that came over the same link.",
                        revocationTakesAll()));
    }

    private static Build revocationTakesAll() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, List<Pool>> assigned = new HashMap<>();

            @Override
            void in(Tamper device, int link, Message message) {
                if (message.is(POOL_ASSIGNED)) {
                    assigned.put(link, message.pools());
                }
                List<Pool> all = assigned.getOrDefault(link, List.of());
                boolean hit = message.is(POOL_REVOKED) && AddressSet.of(all).overlaps(AddressSet.of(message.pools()));
                super.in(device, link, hit ? withPools(message, all) : message);
            }
        });
    }

    private static Build tellsOneChild() {
        return hooked(() -> new Hooks() {
            private boolean told;

            @Override
            void out(Tamper device, int link, Message message) {
                if (!message.is(POOL_REVOKED) || !told) {
                    super.out(device, link, message);
                }
                told |= message.is(POOL_REVOKED);
            }
        });
    }

    private static Build goodbyeOnce() {
        return hooked(() -> new Hooks() {
            private final Set<Integer> told = new HashSet<>();

            @Override
            void out(Tamper device, int link, Message message) {
                if (!message.is(GOODBYE) || told.add(link)) {
                    super.out(device, link, message);
                }
            }
        });
    }

    private static Build linkLossUntold() {
        return hooked(() -> new Hooks() {
            private boolean losing;

            @Override
            void linking(Tamper device, Input.Link change) {
                losing = !change.up();
                super.linking(device, change);
                losing = false;
            }

            @Override
            void out(Tamper device, int link, Message message) {
                if (!(losing && message.is(POOL_REVOKED))) {
                    super.out(device, link, message);
                }
            }
        });
    }

    private static Build assignsRevokedOffer() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Message> offers = new HashMap<>();

            @Override
            void out(Tamper device, int link, Message message) {
                Message earlier = message.is(POOL_ADVERTISEMENT) ? offers.put(link, message) : null;
                boolean withdrawn = earlier != null
                        && !earlier.pools().isEmpty()
                        && message.pools().isEmpty();
                super.out(
                        device,
                        link,
                        earlier != null && withdrawn
                                ? new PoolList(POOL_ASSIGNED, earlier.source(), UNSPECIFIED, earlier.pools())
                                : message);
            }
        });
    }

    private static Build neverRejoins() {
        return hooked(() -> new Hooks() {
            private boolean joined;

            @Override
            void out(Tamper device, int link, Message message) {
                joined |= device.own().isAssignable();
                if (!(joined && message.isRequest())) {
                    super.out(device, link, message);
                }
            }
        });
    }

    static Build deafToLinkLoss() {
        return hooked(() -> new Hooks() {
            @Override
            void linking(Tamper device, Input.Link change) {
                if (change.up()) {
                    super.linking(device, change);
                }
            }
        });
    }

    private static Message oneShort(Message notice) {
        return withPools(
                notice,
                notice.pools().stream()
                        .map(pool -> new Pool(pool.start(), pool.size() - 1))
                        .toList());
    }

    private static Build offAtOnce() {
        return outgoing(GOODBYE, (device, link, goodbye) -> {
            device.emit(link, goodbye);
            device.timers.after(
                    0,
                    () -> device.feed(
                            link,
                            new Signal(
                                    GOODBYE_ACK,
                                    /* source= */ goodbye.destination(),
                                    /* destination= */ goodbye.source())));
        });
    }
}
