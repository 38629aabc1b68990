package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import java.util.Optional;
import java.util.function.Predicate;

/** Reads the device's link states from its Advertisements, which is all that a neighbour can see of them. */
public final class LinkReports {
    /** A device may need several partial lists to get round all its neighbours. */
    private static final int ADVERTISEMENTS_TO_WAIT = 4;

    /** What one Advertisement says of a peer. With no entry, a complete list left it out. */
    record Report(HeardMessage heard, Optional<LinkQuality.Entry> entry) {
        boolean incoming() {
            return entry.filter(LinkQuality.Entry::incoming).isPresent();
        }

        boolean outgoing() {
            return entry.filter(LinkQuality.Entry::outgoing).isPresent();
        }

        @Override
        public String toString() {
            return entry.isEmpty()
                    ? "a complete list without it"
                    : "I=" + (incoming() ? 1 : 0) + " O=" + (outgoing() ? 1 : 0) + " IDR="
                            + entry.get().idr();
        }
    }

    private final Peers peers;
    private final KeepAlive keepAlive;

    public LinkReports(Peers peers, KeepAlive keepAlive) {
        this.peers = peers;
        this.keepAlive = keepAlive;
    }

    long interval() {
        return peers.session().profile().timer(Names.ADVERTISEMENT);
    }

    long window() {
        return ADVERTISEMENTS_TO_WAIT * interval() + peers.responseTime();
    }

    /** Empty if the message does not tell, as when a partial list leaves the peer out. */
    static Optional<Report> on(Peer peer, HeardMessage heard) {
        return LinkQuality.in(heard.message())
                .filter(quality -> heard.reaches(peer))
                .flatMap(quality -> {
                    Optional<LinkQuality.Entry> entry = quality.entryFor(peer.linkLayerAddresses());
                    return entry.isPresent() || quality.complete()
                            ? Optional.of(new Report(heard, entry))
                            : Optional.empty();
                });
    }

    /** The first report made after the device has had time to act on all that was sent so far. */
    Optional<Report> next(Peer peer) {
        Mark mark = peers.session().mark();
        long settled = peers.settledAt();
        return keepAlive.during(mark, window(), waited -> await(peer, mark, waited, settled));
    }

    /** Likewise, but no peer speaks meanwhile. */
    Optional<Report> nextInSilence(Peer peer) {
        return await(peer, peers.session().mark(), window(), peers.settledAt());
    }

    private Optional<Report> await(Peer peer, Mark mark, long window, long settled) {
        return await(peer, mark, window, report -> report.heard().time() > settled);
    }

    Optional<Report> await(Peer peer, Mark mark, long window, Predicate<Report> wanted) {
        return peers.await(
                        mark,
                        window,
                        heard -> heard.message().is(Command.ADVERTISEMENT)
                                && on(peer, heard).filter(wanted).isPresent())
                .flatMap(heard -> on(peer, heard));
    }

    /** A link that the suite's own silence may have ended proves nothing against the device. */
    void requireUnbrokenContact(Peer peer) {
        if (keepAlive.mayHaveLapsed(peer)) {
            throw Undecided.inconclusive(peer.name() + " was silent for as long as the device's link-timeout");
        }
    }

    Report expectNext(Peer peer) {
        return next(peer).orElseThrow(() -> unreported(peer));
    }

    Undecided unreported(Peer peer) {
        return Undecided.inconclusive("no Advertisement told of " + peer.name() + peers.within(window()));
    }

    boolean wasEverListed(Peer peer) {
        return peers.heard().stream()
                .anyMatch(heard -> on(peer, heard).flatMap(Report::entry).isPresent());
    }
}
