package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.FrameCounter;
import org.jspecify.annotations.Nullable;

/** The bounds of the frame counter that the device holds for one neighbour (section 8). -1 stands for none. */
final class IncomingCounter {
    private static final Flaw REPLAYED =
            Flaw.must(Rules.DISCARDS_REPLAYED, "a linked neighbour's message with a used frame counter");

    /** The highest that it may hold. A message above this is fresh. */
    long ceiling = -1;

    /** The highest in a forged message, which it may not hold. */
    long forgedCeiling = -1;

    /** The last that it has shown to have taken, or else the first that it was given. */
    long proven = -1;

    /** The least that it holds for as long as the link lasts. */
    private long floor = -1;

    /** A message since then that a device which misses a recommendation may have lowered the counter for. */
    private @Nullable Flaw loweredBy;

    /** The lowest counter that those messages gave. */
    private long loweredTo = Long.MAX_VALUE;

    /** The least that it should hold of a neighbour without a link, and until when. */
    private long strangerFloor = -1;

    private long strangerFloorUntil;

    void raiseFloor(long counter) {
        if (counter >= floor) {
            floor = counter;
            loweredBy = null;
            loweredTo = Long.MAX_VALUE;
        }
    }

    void saveAsStranger(long counter, long until) {
        strangerFloor = counter;
        strangerFloorUntil = until;
    }

    void mayBeLoweredBy(Flaw flaw, long counter) {
        loweredBy = flaw.or(loweredBy);
        loweredTo = Math.min(loweredTo, counter);
    }

    void forgetAsStranger() {
        strangerFloor = -1;
    }

    void forget() {
        floor = -1;
        strangerFloor = -1;
    }

    /** Why a linked neighbour's message with this counter is to be discarded, if it is. */
    @Nullable
    Flaw staleOnLink(long counter) {
        if (counter > floor) {
            return null;
        }
        if (loweredBy != null) {
            // Such a message may have cleared the counter too, but so may a device that takes replays.
            return loweredTo < counter && isWellBelow(counter) ? loweredBy : Flaw.AMBIGUOUS;
        }
        return REPLAYED;
    }

    /** Whether the neighbour has used the last counter of all, and this is an earlier one. */
    boolean isPastLast(long counter) {
        return ceiling == FrameCounter.MAX && counter < ceiling;
    }

    /** Whether a stale counter is none of those at which a sound check is most often wrong. */
    boolean isWellBelow(long counter) {
        return counter > 0 && counter < floor && ceiling < FrameCounter.MAX;
    }

    @Nullable
    Flaw staleFromStranger(long counter, long time) {
        return counter <= strangerFloor && time <= strangerFloorUntil
                ? Flaw.should(
                        Rules.FIRST_COUNTER, "a message with a used frame counter, from a neighbour without a link")
                : null;
    }
}
