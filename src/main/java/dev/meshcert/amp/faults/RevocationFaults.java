package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.AmpTamper.assignmentOf;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import java.util.Optional;

/** Faults in revocation and shutdown (sections 2.3.6 and 5.3). */
final class RevocationFaults {
    private RevocationFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.3.6-1");
        faults.add("tells-one-child", "It passes a revocation on to one child only.")
                .withholds(
                        out -> out.is(POOL_REVOKED) && out.elsewhere().anyMatch(other -> other.hasSaid(POOL_REVOKED)));

        faults.breaking("AMP-2.3.6-2");
        faults.add("temporary-node-leaves-silently", "It says no GOODBYE from a temporary address.")
                .withholds(out -> out.is(GOODBYE) && out.source().isTemporary());
        faults.add("no-goodbye-for-temporary-node", "It says no GOODBYE to a temporary address.")
                .withholds(out -> out.is(GOODBYE) && out.destination().isTemporary());
        faults.add("goodbye-to-one-neighbour", "It says GOODBYE on its first link only.")
                .withholds(out -> out.is(GOODBYE) && out.link() > 0);

        faults.breaking("AMP-2.3.6-3");
        faults.add("donors-goodbye-ignored", "Only its parent's GOODBYE revokes pools.")
                .ignores(in -> in.is(GOODBYE)
                        && in.heard(POOL_ASSIGNED)
                                .filter(shared -> shared.destination().isValid())
                                .isPresent());
        faults.add("goodbye-only-acknowledged", "It acknowledges a GOODBYE, but revokes nothing.")
                .onReceiving(in -> in.is(GOODBYE), in -> in.emit(new Signal(GOODBYE_ACK, in.own(), in.source())));

        faults.breaking("AMP-2.3.6-4");
        faults.add("goodbye-unacknowledged", "It sends no GOODBYE_ACK.").withholds(out -> out.is(GOODBYE_ACK));

        faults.breaking("AMP-2.3.6-5");
        faults.add("goodbye-ack-for-anyone", "It does not check the destination of a GOODBYE_ACK.")
                .takesAnyDestination(GOODBYE_ACK);
        faults.add("lost-link-ends-shutdown", "It counts a lost link as one more GOODBYE_ACK.")
                .onLinkChange((device, change) -> {
                    device.stack().link(change);
                    if (!change.up()) {
                        device.links()
                                .forEach(any -> device.feed(any, new Signal(GOODBYE_ACK, UNSPECIFIED, UNSPECIFIED)));
                    }
                });
        faults.add("off-at-once", "It powers off as soon as it has said GOODBYE.")
                .afterSending(out -> out.is(GOODBYE), out -> out.later(0, () -> out.feed(out.answer(GOODBYE_ACK))));
        faults.add("off-after-first-acknowledgement", "It powers off at the first GOODBYE_ACK.")
                .onReceiving(in -> in.is(GOODBYE_ACK), in -> in.feedOnEveryLink(in.anonymous()));

        faults.breaking("AMP-2.3.6-6");
        faults.add("repeats-one-goodbye", "It repeats its GOODBYE only for the first neighbour that has not answered.")
                .withholds(out -> out.is(GOODBYE)
                        && out.link() > 0
                        && out.hasSaid(GOODBYE)
                        && out.device().heard(out.link() - 1, GOODBYE_ACK).isEmpty());
        faults.add("goodbye-once", "It never repeats a GOODBYE.")
                .withholds(out -> out.is(GOODBYE) && out.hasSaid(GOODBYE));

        faults.breaking("AMP-2.3.6-7");
        faults.add("revokes-in-32-bits", "The sizes in its POOL_REVOKED are cut to 32 bits.")
                .rewrites(POOL_REVOKED, out -> out.resized(size -> size & 0xffff_ffffL));
        faults.add("revokes-late", "It tells its children of a revocation a second later.")
                .onSending(out -> out.is(POOL_REVOKED), out -> out.later(1000, () -> out.emit(out.message())));
        faults.add("revokes-one-short", "The pools that it revokes lack their last address.")
                .rewrites(POOL_REVOKED, out -> out.resized(size -> size - 1));
        faults.add(
                        "request-cancels-notice",
                        "It revokes nothing at a child while an offer to another neighbour is open.")
                .withholds(out -> out.is(POOL_REVOKED) && out.elsewhere().anyMatch(Intercepted::hasOpenOffer));

        faults.breaking("AMP-2.3.6-8");
        faults.add("link-loss-untold", "It tells no child when the link to its parent goes down.")
                .withholds(out -> out.is(POOL_REVOKED) && out.device().inHand().isEmpty());

        faults.breaking("AMP-2.3.6-d1");
        faults.add(
                        "offer-survives-rejoin",
                        "An offer from its former pools is still assigned after it has joined again.")
                .onReceiving(
                        in -> in.is(POOL_ACCEPTED) && in.hasJoined() && in.hadJoined(),
                        in -> in.said(POOL_ADVERTISEMENT)
                                .ifPresent(offer -> in.emit(assignmentOf(offer).readdressed(in.own(), UNSPECIFIED))));
        faults.add(
                        "acceptance-outlives-link",
                        "It takes an assignment on the link that it chose, though that has been down since.")
                .onReceiving(
                        in -> in.is(POOL_ASSIGNED) && !in.hasJoined() && in.hasSaid(POOL_ACCEPTED),
                        in -> in.device().forceAssignment(in.link(), in.message()));
        faults.add("assigns-revoked-offer", "It assigns an offer whose pools have been revoked.")
                .rewrites(
                        out -> out.isEmptyAdvertisement() && out.cause().is(POOL_ACCEPTED),
                        out -> out.said(POOL_ADVERTISEMENT)
                                .filter(offer -> !offer.pools().isEmpty())
                                .map(AmpTamper::assignmentOf)
                                .orElse(out.message()));

        faults.breaking("AMP-2.3.6-d2");
        faults.add("never-rejoins", "It does not ask again once its address is revoked.")
                .withholds(out -> out.isRequest() && out.hadJoined());

        faults.breaking("AMP-2.3.6-d3");
        faults.add("checks-first-revoked-pool", "It checks the link for the first pool of a POOL_REVOKED only.")
                .afterReceiving(
                        in -> in.is(POOL_REVOKED)
                                && in.pools().size() > 1
                                && in.isForDevice()
                                && in.heard(POOL_ASSIGNED).map(Message::source).equals(Optional.of(in.source()))
                                && in.given().contains(in.pools().get(0).start()),
                        in -> in.feedOnEveryLink(in.message().readdressed(UNSPECIFIED, in.destination())));
        faults.add("revocation-takes-all", "Any revocation costs it all that came over the same link.")
                .misreads(
                        in -> in.is(POOL_REVOKED) && in.given().overlaps(AddressSet.of(in.pools())),
                        in -> in.listing(in.given().pools()));

        faults.breaking("AMP-2.3.6-d4");
        faults.add("offer-survives-revocation", "It ignores a POOL_REVOKED until it has joined.")
                .ignores(in -> in.is(POOL_REVOKED) && !in.hasJoined());

        faults.breaking("AMP-5.3-1");
        faults.add("gateway-can-revoke", "It obeys a POOL_REVOKED from beyond a gateway.")
                .onReceiving(in -> in.is(POOL_REVOKED) && in.onGateway(), in -> in.feedOnEveryLink(in.anonymous()));
        faults.add("child-can-revoke", "It obeys a child that revokes its own pools.")
                .afterReceiving(
                        POOL_REVOKED,
                        in -> in.said(POOL_ASSIGNED)
                                .ifPresent(given -> in.feedOnEveryLink(
                                        new PoolList(POOL_REVOKED, UNSPECIFIED, UNSPECIFIED, given.pools()))));
        faults.add("anyone-can-revoke", "It obeys a POOL_REVOKED from any link.")
                .onReceiving(in -> in.is(POOL_REVOKED), in -> in.feedOnEveryLink(in.anonymous()));
    }
}
