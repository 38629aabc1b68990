package dev.meshcert.walk;

import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.Profile;
import java.util.List;

/** Draws the milliseconds of a walk's waits. Each time that the device speaks during one costs a request. */
public final class Waits {
    private static final long LONGEST_REAL = 1500;

    private Waits() {}

    /** Mostly log-uniform up to the longest, and at times just around one of the boundaries, such as a timer. */
    public static long draw(Dice dice, Profile profile, long longest, List<Long> boundaries) {
        long wait = boundaries.isEmpty() || !dice.oneIn(4)
                ? dice.logUniform(1, Math.max(1, longest))
                : Math.max(1, dice.pick(boundaries) - 1 + dice.below(3));
        return profile.hasSteppedClock() || wait <= LONGEST_REAL ? wait : dice.logUniform(1, LONGEST_REAL);
    }

    /** Lands where a count of milliseconds in so many bits has just wrapped. For a stepped clock only. */
    public static long pastWrap(Dice dice, int bits, long within) {
        return (1L << bits) - 1 + dice.logUniform(1, Math.max(1, within));
    }
}
