package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.protocol.Profile;

/** Counts the links that the device has granted against the number that it declares. */
final class Capacity {
    static final int MOST_LINKS_TO_FILL = 64;

    private final Peers peers;
    private final Profile profile;

    Capacity(Peers peers) {
        this.peers = peers;
        profile = peers.session().profile();
    }

    long most() {
        return profile.claims().values().number(Names.MAX_LINKS, Long.MAX_VALUE);
    }

    boolean canBeFilled() {
        return most() <= MOST_LINKS_TO_FILL;
    }

    boolean hasRoomFor(Peer peer) {
        return grantedToOthers(peer) < most();
    }

    /** A full device may stay silent. One that has granted nothing is not excused, or a mute one would be. */
    void requireAnswerFor(Peer peer) {
        if (most() > 0 && !hasRoomFor(peer) && !profile.has(Names.REJECTS_WHEN_FULL)) {
            throw Undecided.notApplicable("the scenario has more neighbours than the " + most()
                    + " that the device declares, and it need not answer when it is full");
        }
    }

    private long grantedToOthers(Peer peer) {
        return peers.heard.all().stream()
                .filter(heard -> heard.message().accepts() && !heard.isFor(peer))
                .filter(heard -> peers.all().stream().anyMatch(other -> !other.isRetired() && heard.isFor(other)))
                .map(heard -> heard.datagram().destination())
                .distinct()
                .count();
    }
}
