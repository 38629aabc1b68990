package dev.meshcert.play;

import java.util.Optional;

/**
 * The moves of one play, on a device that has been brought to their start.
 *
 * @param <M> a move, which needs no generator to be made again
 */
public interface Script<M> {
    /** Empty at the end. */
    Optional<M> next();

    /** If it throws as a step does, or the rig cannot carry it, the play goes on without this move. */
    void make(M move) throws UnreadyException;

    /** Runs after the last move, and tells whether the device still answers. */
    boolean finish();
}
