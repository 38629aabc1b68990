package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import java.util.Optional;
import java.util.function.LongFunction;

/** Keeps the peers from falling silent during a long wait, so that no link ends by the suite's own doing. */
public final class KeepAlive {
    /** For a device that declares no timeout, which may drop a link all the same. */
    private static final long ASSUMED_TIMEOUT = 30_000;

    private final Peers peers;
    private final Exchanges exchanges;

    public KeepAlive(Peers peers, Exchanges exchanges) {
        this.peers = peers;
        this.exchanges = exchanges;
    }

    /** Has each peer speak whose turn it is, with an empty partial list, which sets no state. Gives the next turn. */
    long speak() {
        long pause = timeout(ASSUMED_TIMEOUT) / 2;
        long next = peers.session().now() + pause;
        for (Peer peer : peers.all()) {
            if (peer.keepsInTouch()
                    && peer.lastSpoke() + pause <= peers.session().now()) {
                exchanges.sendAside(peer, Command.ADVERTISEMENT, "");
            } else if (peer.keepsInTouch()) {
                next = Math.min(next, peer.lastSpoke() + pause);
            }
        }
        return next;
    }

    void waitFor(long millis) {
        long end = peers.session().now() + millis;
        while (peers.session().now() < end) {
            peers.session().waitUntil(Math.min(end, speak()));
        }
    }

    /** Looks for something in ever longer parts of a window, in milliseconds, and has the peers speak in between. */
    <T> Optional<T> during(Mark mark, long window, LongFunction<Optional<T>> lookWithin) {
        while (true) {
            long waited = Math.min(window, speak() - mark.time());
            Optional<T> found = lookWithin.apply(waited);
            if (found.isPresent() || waited == window) {
                return found;
            }
        }
    }

    /** Whether the peer has at any time been silent for as long as the device's declared timeout. */
    boolean mayHaveLapsed(Peer peer) {
        return peer.longestSilence(peers.session().now()) >= timeout(Long.MAX_VALUE);
    }

    /** A link that has timed out may take the neighbour's counter with it. */
    void requireCounterKept(SentMessage request) {
        AuxHeader header = request.datagram().header();
        boolean stale =
                header != null && header.counter().value() <= request.peer().lastCounter();
        if (stale && mayHaveLapsed(request.peer())) {
            throw Undecided.notApplicable("the scenario pauses for longer than the device's link-timeout");
        }
    }

    private long timeout(long fallback) {
        return Math.max(
                Network.SHORTEST_LINK_TIMEOUT,
                peers.session().profile().claims().timers().number(Names.LINK_TIMEOUT, fallback));
    }
}
