package dev.meshcert.protocol;

import java.util.List;

/**
 * Draws the moves of one walk. A move is the text of a step, so that any walk is a scenario. Drawing must not touch the
 * device, the steps' state or the session's random source: a walk is replayed from its texts alone. Its steps may take
 * strings, ints, longs and the parameter types of their own package.
 */
public interface MoveGenerator {
    /** The Given steps that bring a freshly reset device to the start. If one is unmet, the walk is dropped. */
    List<String> opening(Dice dice);

    /** The next When step. If it is unmet, undecided, refused or unsupported, the walk goes on without it. */
    String next(Dice dice);

    /** How many moves follow the opening. Short walks try many openings, and long ones fill tables. */
    default int length(Dice dice) {
        return (int) dice.logUniform(30, 600);
    }
}
