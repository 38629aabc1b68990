package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Mark;
import dev.meshcert.device.Output;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the neighbours do by themselves, as lawful nodes would, whatever the steps are waiting for. */
public final class PeerReplies {
    /** A POOL_ASSIGNED that gave the device an address. */
    record Assignment(Peer parent, Mark mark) {}

    /** A device that answers every answer would otherwise hold the clock still for ever. */
    private static final int LONGEST_EXCHANGE = 200;

    private final Peers peers;
    private int stimulus;
    private long heardAt;
    private int heardSinceStimulus;
    private @Nullable Assignment assignment;

    public PeerReplies(Peers peers) {
        this.peers = peers;
    }

    /** The last assignment, unless the device has asked again since. */
    Optional<Assignment> assignment() {
        return Optional.ofNullable(assignment).filter(last -> last.parent().gave.contains(peers.device));
    }

    void forgetAssignment() {
        assignment = null;
    }

    void react(Output output) {

        HeardMessage heard = peers.heard.of(output).orElse(null);
        if (heard != null && !heard.message().type().isForwardable()) {
            peers.on(heard.link())
                    .filter(Peer::isPresent)
                    .ifPresent(peer -> react(peer, heard.message(), output.time()));
        }
    }

    private void react(Peer peer, Message message, long time) {
        if (message.isRequest()) {
            peer.askedAt = time;
            peer.chosen = false;
        }
        if (message.is(MessageType.POOL_ASSIGNED)
                && !peer.hasAddress()
                && !AddressSet.of(message.pools()).isEmpty()) {
            peer.takeAddress(AddressSet.of(message.pools()).lowest());
        }
        heardSinceStimulus = peers.stimuliSoFar() == stimulus && time == heardAt ? heardSinceStimulus + 1 : 1;
        stimulus = peers.stimuliSoFar();
        heardAt = time;
        if (peer.silent || heardSinceStimulus > LONGEST_EXCHANGE) {
            return;
        }
        if (message.isAnnouncement() && peer.hasAddress()) {
            peers.answer(peer, new Message.Signal(MessageType.HELLO, peer.address(), message.source()));
        } else if (!peer.linkOptions.flag(Agent.GATEWAY)) {
            manageAddresses(peer, message);
        }
    }

    private void manageAddresses(Peer peer, Message message) {
        if (message.isRequest()) {
            peers.answer(
                    peer,
                    new Message.PoolList(
                            MessageType.POOL_ADVERTISEMENT, peer.address(), Address.UNSPECIFIED, peer.offer));
        } else if (message.is(MessageType.POOL_ACCEPTED)
                && message.source().isAssignable()
                && !peer.sharing.isEmpty()) {
            peer.gave = peer.gave.plus(AddressSet.of(peer.sharing));
            peers.answer(
                    peer,
                    new Message.PoolList(MessageType.POOL_ASSIGNED, peer.address(), message.source(), peer.sharing));
            peer.sharing = List.of();
        } else if (message.is(MessageType.POOL_ACCEPTED) && !message.source().isAssignable() && !peer.offer.isEmpty()) {
            peer.chosen = true;
            if (!peer.withholds) {
                assign(peer);
            }
        } else if (message.is(MessageType.BIN_CAPACITY_REQUEST) && peer.hasAddress()) {
            peers.answer(peer, new Message.Capacity(peer.address(), message.source(), peer.capacity));
        } else if (message.is(MessageType.POOL_REVOKED)
                && AddressSet.of(message.pools()).contains(peer.address())) {
            peer.takeAddress(Address.UNSPECIFIED);
        } else if (isUnwantedOffer(peer, message)) {
            peers.answer(peer, new Message.Signal(MessageType.HELLO, peer.address(), message.source()));
        }
    }

    private static boolean isUnwantedOffer(Peer peer, Message message) {
        return message.is(MessageType.POOL_ADVERTISEMENT)
                && !message.pools().isEmpty()
                && peer.hasAddress()
                && peer.capacity == Peer.PLENTY;
    }

    void assign(Peer parent) {
        parent.chosen = false;
        parent.gave = AddressSet.of(parent.offer);
        if (!parent.gave.isEmpty()) {
            peers.device = parent.gave.lowest();
        }
        assignment = new Assignment(
                parent,
                peers.answer(
                        parent,
                        new Message.PoolList(
                                MessageType.POOL_ASSIGNED, parent.address(), Address.UNSPECIFIED, parent.offer)));
    }
}
