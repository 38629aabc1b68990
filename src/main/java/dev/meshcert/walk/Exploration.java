package dev.meshcert.walk;

import java.util.function.LongConsumer;

/**
 * How long walks go on, in place of what their features say.
 *
 * @param moves {@link Long#MAX_VALUE} for no limit, and likewise the milliseconds of wall time
 * @param progress told the moves of each walk as it ends, on any thread
 */
public record Exploration(long moves, long millis, LongConsumer progress) {
    /** The share of one of so many scenarios. The shares add up to the whole. */
    public Exploration share(int index, int count) {
        return new Exploration(moves / count + (index < moves % count ? 1 : 0), millis / count, progress);
    }
}
