package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads the device's link states from its Advertisements, which is all that a neighbour can see of them. */
public final class LinkReports {
    /** A device may need several partial lists to get round all its neighbours. */
    private static final int ADVERTISEMENTS_TO_WAIT = 4;

    /** Where one more Advertisement takes long, a report that comes so many milliseconds after a message is trusted. */
    private static final long LONGEST_STALL = 2000;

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
        return since(peer, peers.mark(), peers.settledAt());
    }

    /** The first report since the mark that is later than the given time. The peers keep in touch while it is awaited. */
    Optional<Report> since(Peer peer, Mark mark, long settled) {
        long due = Math.min(settled, peers.settledAt());
        Optional<Report> first = firstSince(peer, mark, settled);
        if (first.isEmpty()
                || peers.session().profile().hasSteppedClock()
                || (peers.advertisesSeldom() && first.get().heard().time() > due + LONGEST_STALL)) {
            return first;
        }
        // After a stall a device may send its list before it takes what has come, so it gets its time once it is heard.
        long awake = peers.heard.all().stream()
                .mapToLong(HeardMessage::time)
                .filter(time -> time > due)
                .min()
                .orElseThrow();
        return firstSince(
                        peer,
                        mark,
                        Math.max(
                                settled,
                                awake + peers.responseTime() + peers.session().tolerance()))
                .or(() -> first);
    }

    private Optional<Report> firstSince(Peer peer, Mark mark, long settled) {
        long window = peers.session().now() - mark.time() + window();
        return await(peer, mark, peers.session().now() - mark.time(), settled)
                .or(() -> keepAlive.during(mark, window, waited -> await(peer, mark, waited, settled)));
    }

    /** Likewise, but no peer speaks meanwhile. */
    Optional<Report> nextInSilence(Peer peer) {
        return await(peer, peers.session().mark(), window(), peers.settledAt());
    }

    private Optional<Report> await(Peer peer, Mark mark, long window, long settled) {
        return await(peer, mark, window, report -> report.heard().time() > settled);
    }

    Optional<Report> await(Peer peer, Mark mark, long window, Predicate<Report> wanted) {
        return peers.heard
                .await(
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

    void expectIdr(int least, int most, Peer peer, Optional<Report> next) {
        Report report = next.orElseThrow(() -> unreported(peer));
        int idr = report.entry()
                .orElseThrow(() -> Undecided.inconclusive("the device does not list " + peer.name()))
                .idr();
        if (idr < least || idr > most) {
            throw new Unmet(
                    "an IDR from " + least + " to " + most,
                    "IDR " + idr,
                    report.heard().output());
        }
    }

    Undecided unreported(Peer peer) {
        return Undecided.inconclusive("no Advertisement told of " + peer.name() + peers.within(window()));
    }

    /**
     * After a window in which no list told of the peer. A device that sends partial lists only may tell of a lost link
     * so, but on a real clock silence may be a stall.
     */
    void requireListsWithout(Peer peer) {
        boolean stepped = peers.session().profile().hasSteppedClock();
        long since = stepped ? 0 : peers.session().now() - window();
        long lists = peers.heard.all().stream()
                .filter(heard -> heard.message().is(Command.ADVERTISEMENT) && heard.time() >= since)
                .count();
        if (lists < (stepped ? 1 : ADVERTISEMENTS_TO_WAIT - 1)) {
            throw unreported(peer);
        }
    }

    boolean wasEverListed(Peer peer) {
        return peers.heard.all().stream()
                .anyMatch(heard -> on(peer, heard).flatMap(Report::entry).isPresent());
    }

    /** Judges one flag in a report, or in the lack of one. */
    void expectFlag(String name, boolean set, Peer peer, Optional<Report> next) {
        if (next.isEmpty()) {
            if (set) {
                throw unreported(peer);
            }
            requireListsWithout(peer);
            return;
        }
        Report report = next.get();
        if ((name.equals("I") ? report.incoming() : report.outgoing()) == set) {
            return;
        }
        // Leaving a neighbour out says that I is 0. It says so of O only if the neighbour was listed before.
        if (name.equals("O") && !wasEverListed(peer)) {
            throw unreported(peer);
        }
        if (set) {
            requireUnbrokenContact(peer);
        }
        throw new Unmet(
                name + "=" + (set ? 1 : 0) + " for " + peer.name(),
                report.toString(),
                report.heard().output());
    }

    /** The reports since the peer last spoke. */
    Stream<Report> duringSilenceOf(Peer peer) {
        return peers.heard.all().stream()
                .flatMap(heard -> on(peer, heard).stream())
                .filter(report -> report.heard().time() > peer.lastSpoke() + peers.responseTime());
    }
}
