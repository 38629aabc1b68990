package dev.meshcert.fuzz;

import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Draws the moves between two resets. */
final class DamagedMoves {
    private static final int LONGEST_STEPPED_WAIT = 20_000;
    private static final int LONGEST_REAL_WAIT = 100;

    private final Dice dice;
    private final boolean steppedClock;

    DamagedMoves(long seed, boolean steppedClock) {
        this.dice = new Dice(new SplittableRandom(seed));
        this.steppedClock = steppedClock;
    }

    long nextSeed() {
        return dice.below(Integer.MAX_VALUE);
    }

    /** Short runs stay in their state, and long ones fill tables. On a real clock a reset is too slow for short ones. */
    int nextLength() {
        return steppedClock ? 8 << dice.below(6) : 128;
    }

    List<Move> moves(Conversation conversation, int messages) {
        List<Move> moves = new ArrayList<>();
        for (int i = 0; i < messages; i++) {
            Move.Send valid = new Move.Send(conversation.draw(dice));
            // Valid messages carry the device into further states, for the damaged ones to meet.
            moves.add(
                    dice.oneIn(3)
                            ? valid
                            : valid.withBytes(Mutator.mutate(valid.letter().bytes(), dice)));
            if (dice.oneIn(16)) {
                moves.add(new Move.Wait(1 + dice.size(steppedClock ? LONGEST_STEPPED_WAIT : LONGEST_REAL_WAIT)));
            }
            if (dice.oneIn(100) && !conversation.links().isEmpty()) {
                moves.add(new Move.Flap(dice.pick(conversation.links())));
            }
        }
        return moves;
    }
}
