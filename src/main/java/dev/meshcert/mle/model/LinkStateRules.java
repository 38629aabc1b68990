package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.model.RecentMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Section 3: what the link messages and Advertisements do to the Receive and Transmit States. */
final class LinkStateRules {
    /** A device may drop a neighbour that reports so poor a link. */
    private static final int POOR_IDR = 0x60;

    private static final Flaw PARTIAL_LIST =
            Flaw.must(Rules.REPORTED_STATE, "a partial list that leaves the device out");

    private final Declarations declared;
    private final DeviceState device;
    private final NeighbourTable neighbours;
    private final ReplayAndDiscardRules incomingRules;

    /** For each neighbour that the device has challenged back, the request that began the handshake. */
    private final Map<Neighbour, Optional<PeerRequest>> handshakes = new RecentMap<>(2048);

    LinkStateRules(Declarations declared, DeviceState device, ReplayAndDiscardRules incomingRules) {
        this.declared = declared;
        this.device = device;
        this.incomingRules = incomingRules;
        neighbours = device.neighbours();
    }

    private long settledAt(IncomingMessage incoming) {
        return incoming.time() + declared.lag;
    }

    /** A device may set the state when a request comes or when it answers, and may take it for a sign of a restart. */
    void requested(IncomingMessage request) {
        Neighbour sender = request.sender();
        long settledAt = request.time() + (request.datagram().isMulticast() ? declared.answerWindow : declared.lag);
        Flaw flaw = request.flaw();
        if (flaw == null || !flaw.binding()) {
            if (!sender.isLinked()) {
                sender.established = false;
            }
            // A new link's timeout starts here. An old one's runs on, if the device ignores the request.
            if (!sender.isLinked() && (request.isTaken() || (flaw == null && sender.receive.isCertainly(false)))) {
                sender.timeout.heard(request.time());
            }
            neighbours.makeRoomForLink(sender, settledAt);
            sender.grants++;
        }
        sender.receive.mayTake(true, settledAt, flaw);
        if (request.message().is(Command.LINK_REQUEST)) {
            sender.transmit.mayTake(false, settledAt, flaw);
        }
    }

    void acceptReceived(IncomingMessage accept, @Nullable OwnRequest request, ChallengeRules.Validity validity) {
        Neighbour sender = accept.sender();
        long settledAt = settledAt(accept);
        boolean certain = validity == ChallengeRules.Validity.CERTAIN;
        boolean hasRoom = sender.isLinked() || !neighbours.mayBeOutOfLinks();
        if (hasRoom && (certain || validity == ChallengeRules.Validity.OVERLAPPED)) {
            sender.transmit.set(
                    true,
                    settledAt,
                    certain ? Rules.TRANSMIT_STATE : Rules.OVERLAPPING_REQUESTS,
                    "the neighbour has accepted the device's request");
        } else {
            sender.transmit.mayTake(true, settledAt, accept.flaw());
        }
        if (accept.isLawful()) {
            neighbours.makeRoomForLink(sender, settledAt);
        }
        Optional<PeerRequest> began = handshakes.get(sender);
        if (began != null) {
            sender.receive.mayTake(true, settledAt, accept.flaw());
            sender.grants++;
        }
        if (certain && request != null && request.challengesBack() && began != null && began.isPresent()) {
            handshakes.remove(sender);
            sender.counter.forget();
            establish(
                    began.get(),
                    settledAt,
                    hasRoom,
                    began.get().incoming.timeout() == accept.timeout() ? accept.timeout() : 0);
        }
        if (certain
                && request != null
                && !request.challengesBack()
                && sender.isLinked()
                && accept.message().is(Command.LINK_ACCEPT)) {
            sender.timeout.promise(accept.timeout(), declared);
        }
        if (certain) {
            incomingRules.taken(accept);
        }
    }

    private void establish(PeerRequest request, long settledAt, boolean certain, long timeout) {
        Neighbour neighbour = request.incoming.sender();
        neighbour.established = true;
        if (certain && request.disturbances == neighbour.disturbances) {
            neighbour.receive.set(
                    true, settledAt, Rules.RECEIVE_STATE, "the device has accepted the neighbour's request");
            neighbour.confirmedAt = settledAt;
            neighbour.timeout.promise(timeout, declared);
        } else {
            neighbour.receive.allow(true, settledAt);
            neighbour.receive.allow(false, settledAt);
        }
    }

    void rejectReceived(IncomingMessage reject) {
        reject.sender().mayBeDropped(settledAt(reject), reject.flaw());
        reject.sender().counter.forget();
    }

    /** Gives the device's own record in a neighbour's list, if it is there beyond doubt. */
    Optional<LinkQuality.Entry> listReceived(IncomingMessage incoming, LinkQuality list) {
        Neighbour sender = incoming.sender();
        long settledAt = settledAt(incoming);
        boolean byLongAddress = list.addressSize() == LinkQuality.EUI64_SIZE;
        Bytes own = byLongAddress ? LinkQuality.addressOf(device.address().eui64()) : device.shortAddress();
        boolean readable = own != null && own.length() == list.addressSize();
        List<LinkQuality.Entry> records = list.entries().stream()
                .filter(entry -> readable ? entry.address().equals(own) : list.addressSize() == 2)
                .toList();
        boolean linkedThere = records.stream().anyMatch(LinkQuality.Entry::incoming);
        boolean advertisement = incoming.message().is(Command.ADVERTISEMENT);
        sender.hasAdvertised |= advertisement && incoming.isTaken();
        if (records.isEmpty() && !list.complete()) {
            sender.transmit.mayTake(false, settledAt, PARTIAL_LIST);
            return Optional.empty();
        }
        // Section 6.8 lets a device choose its links by what its neighbours report.
        boolean welcome = readable
                && records.size() == 1
                && linkedThere
                && records.get(0).priority()
                && records.get(0).idr() < POOR_IDR;
        if (!welcome || (!byLongAddress && list.complete())) {
            sender.receive.mayTake(false, settledAt, incoming.flaw());
            sender.counter.forgetAsStranger();
            sender.disturbances++;
        }
        boolean binding = advertisement
                && incoming.isTaken()
                && !declared.network.numbering().asksForParameters(incoming.message())
                && readable
                && records.size() <= 1
                && (byLongAddress || declared.has(Names.SHORT_ADDRESS));
        // Section 12 lets a device pass over what an unproven neighbour claims.
        if (binding && (!linkedThere || sender.established)) {
            sender.transmit.set(
                    linkedThere,
                    settledAt,
                    byLongAddress ? Rules.REPORTED_STATE : Rules.SHORT_ADDRESS_LISTS,
                    records.isEmpty()
                            ? "the neighbour's complete list leaves the device out"
                            : "the neighbour has advertised I=" + (linkedThere ? 1 : 0));
        } else {
            sender.transmit.mayTake(linkedThere, settledAt, incoming.flaw());
            if (!readable || records.size() > 1 || !byLongAddress) {
                sender.transmit.mayTake(false, settledAt, incoming.flaw());
            }
        }
        return readable && records.size() == 1 ? Optional.of(records.get(0)) : Optional.empty();
    }

    /** @param request the lawful request to which this is the first answer, if there is one */
    void acceptSent(long time, Message accept, Neighbour addressee, @Nullable PeerRequest request) {
        long settledAt = time + declared.lag;
        boolean wasLinked = addressee.isLinked();
        boolean retransmission =
                request == null && accept.is(Command.LINK_ACCEPT_AND_REQUEST) && handshakes.containsKey(addressee);
        neighbours.makeRoomForLink(addressee, settledAt);
        addressee.grants++;
        addressee.receive.allow(true, settledAt);
        if (request == null || (!wasLinked && request.incoming.message().is(Command.LINK_REQUEST))) {
            addressee.transmit.allow(false, settledAt);
        }
        if (request == null || !wasLinked) {
            addressee.established = false;
        }
        if (request != null && !wasLinked) {
            addressee.counter.forget();
        }
        if (accept.is(Command.LINK_ACCEPT_AND_REQUEST)) {
            // A device may wait for the answer to its Challenge before it counts the link.
            addressee.established = false;
            addressee.receive.allow(false, settledAt);
            addressee.transmit.allow(false, settledAt);
            if (!retransmission) {
                handshakes.put(addressee, Optional.ofNullable(request));
            }
        } else if (request != null) {
            establish(
                    request, settledAt, true, request.grants + 1 == addressee.grants ? request.incoming.timeout() : 0);
        }
        if (request != null
                && request.incoming.datagram().source().isLinkLocalUnicast()
                && request.disturbances == addressee.disturbances) {
            incomingRules.taken(request.incoming);
        }
    }

    void rejectSent(long time, Neighbour addressee, @Nullable PeerRequest request) {
        addressee.mayBeDropped(time + declared.lag, null);
        addressee.counter.forget();
        addressee.established = false;
        if (request != null
                && request.fromUnlinked
                && request.grants == addressee.grants
                && !handshakes.containsKey(addressee)) {
            addressee.receive.set(
                    false, time + declared.lag, Rules.RECEIVE_STATE, "the device has rejected the neighbour's request");
        }
    }

    /** After a message that devices read in different ways, any state is possible. */
    void ambiguousReceived(long time, Neighbour sender) {
        long settledAt = time + declared.answerWindow;
        sender.established = false;
        sender.grants++;
        sender.aliased = true;
        sender.mayBeDropped(settledAt, null);
        sender.receive.allow(true, settledAt);
        sender.transmit.allow(true, settledAt);
        sender.counter.forget();
        sender.timeout.mayBeAnything();
        sender.unpredictableUntil = settledAt + 2 * (declared.mrc + 1) * declared.urt;
        neighbours.makeRoomForLink(sender, settledAt);
    }
}
