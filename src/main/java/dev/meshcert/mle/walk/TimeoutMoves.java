package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Neighbours give Timeouts of every size, in a request or in an accept, and fall silent. */
public final class TimeoutMoves extends EpisodeMoves {
    private int count;
    private int rounds;

    public TimeoutMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(50, 100);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(Math.min(room(), 2 + dice().below(2)));
        kinds.always(1, this::timeouts);
    }

    /** One link that ends early proves nothing, so the neighbours mostly give the same Timeout. */
    private List<String> timeouts() {
        long own = profile.claims().timers().number(Names.LINK_TIMEOUT, 4000);
        boolean alike = !dice().oneIn(4);
        boolean inAccept = profile.can(Names.LINK_REQUEST) && dice().oneIn(3);
        long seconds = timeout(own);
        // Only for a newcomer is it certain that no earlier Timeout holds.
        int first = profile.can(Controls.CONFIGURE) && count * (rounds + 2) < room() ? count * ++rounds + 1 : 0;
        List<String> moves = new ArrayList<>();
        for (int peer = first; peer < first + count; peer++) {
            String timeout = with(dice().oneIn(8) ? "" : "a Timeout of " + (alike ? seconds : timeout(own)) + " s");
            moves.addAll(
                    inAccept
                            ? all(
                                    handshake(peer, "", ""),
                                    look(),
                                    challenge(peer),
                                    look(),
                                    List.of(acceptsIfChallenged(peer, timeout)))
                            : handshake(peer, timeout, timeout));
            moves.add(sends(peer, Command.ADVERTISEMENT, with("I=1 O=1")));
        }
        // The model lets each timeout pass twice before it asks for the end of a link.
        long silence = 1000 * seconds <= own ? 2 * (1000 * seconds + own) + 100 : own * (5 + dice().below(6)) / 4;
        return all(moves, profile.hasSteppedClock() ? List.of(pause(affordable(silence))) : waitUpTo(own), look());
    }

    private long timeout(long own) {
        return switch (dice().below(4)) {
            case 0 -> 1 + dice().below(3);
            case 1 -> dice().pick(List.of(66L, 257L, 65_537L, 4_294_968L, 2_147_484L, FrameCounter.MAX));
            case 2 -> dice().pick(List.of(1L << 16, 1L << 29, 1L << 31)) + dice().below(3);
            default -> 2 * own / 1000 + 2 + dice().below(8);
        };
    }
}
