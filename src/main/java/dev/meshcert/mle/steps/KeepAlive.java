package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;

/** Keeps the peers from falling silent during a long wait, so that no link ends by the suite's own doing. */
public final class KeepAlive {
    /** For a device that declares no timeout, which may drop a link all the same. */
    private static final long ASSUMED_TIMEOUT = 30_000;

    /** Keeps a tiny declared timeout from flooding the rig. */
    static final long SHORTEST_PAUSE = 100;

    private final Peers peers;
    private final Exchanges exchanges;

    public KeepAlive(Peers peers, Exchanges exchanges) {
        this.peers = peers;
        this.exchanges = exchanges;
    }

    /** Has each peer speak whose turn it is, with an empty partial list, which sets no state. Gives the next turn. */
    long speak() {
        long pause = Math.max(SHORTEST_PAUSE, timeout(ASSUMED_TIMEOUT) / 2);
        Map<Peer, Long> lastSpoke = new LinkedHashMap<>();
        peers.sent().stream()
                .filter(SentMessage::flawless)
                .forEach(sent -> lastSpoke.put(sent.peer(), sent.mark().time()));
        long next = peers.session().now() + pause;
        for (Map.Entry<Peer, Long> last : lastSpoke.entrySet()) {
            if (last.getValue() + pause <= peers.session().now()) {
                exchanges.sendAside(last.getKey(), Command.ADVERTISEMENT, "");
            } else {
                next = Math.min(next, last.getValue() + pause);
            }
        }
        return next;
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
        long[] times = peers.sent().stream()
                .filter(sent -> sent.flawless() && sent.peer().equals(peer))
                .mapToLong(sent -> sent.mark().time())
                .toArray();
        for (int i = 0; i < times.length; i++) {
            long end = i + 1 < times.length ? times[i + 1] : peers.session().now();
            if (end - times[i] >= timeout(Long.MAX_VALUE)) {
                return true;
            }
        }
        return false;
    }

    /** A link that has timed out may take the neighbour's counter with it. */
    void requireCounterKept(SentMessage request) {
        AuxHeader header = request.datagram().header();
        boolean stale = header != null
                && header.counter().value()
                        <= peers.lastCounterOf(request.peer()).orElse(-1);
        if (stale && mayHaveLapsed(request.peer())) {
            throw Undecided.notApplicable("the scenario pauses for longer than the device's link-timeout");
        }
    }

    private long timeout(long fallback) {
        return peers.session().profile().claims().timers().number(Names.LINK_TIMEOUT, fallback);
    }
}
