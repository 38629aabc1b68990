package dev.meshcert.play;

import dev.meshcert.results.FuzzResult.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Shows one symptom again from a reset, with ever fewer moves. Its budget is not wall time, so that runs repeat. */
public final class Reducer<M> {
    /** Plays given moves from a reset. */
    public interface Replay<M> {
        PlayResult<M> play(List<M> moves) throws UnreadyException;
    }

    /** The whole budget, in plays, in requests and in a real clock's milliseconds. */
    private static final double STEPPED_PLAYS = 800;

    private static final double REAL_PLAYS = 40;
    private static final double REQUESTS = 60_000;
    private static final double REAL_MILLIS = 180_000;
    private static final int CONFIRMATIONS = 2;
    /** The share of the budget for a play that costs a restart or unanswered probes, and for one that costs a timeout. */
    private static final double RESTART_SHARE = 0.06;

    private static final double TIMEOUT_SHARE = 0.33;

    private final boolean steppedClock;
    private final Symptom symptom;
    private final Set<List<M>> harmless = new HashSet<>();
    private Replay<M> replay;
    private PlayResult<M> witness;
    private List<M> moves;
    private double budget = 1;

    public Reducer(PlayResult<M> witness, Replay<M> replay) {
        this.steppedClock = witness.session().profile().hasSteppedClock();
        this.symptom = Objects.requireNonNull(witness.symptom());
        this.witness = witness;
        this.moves = List.copyOf(witness.played());
        this.replay = replay;
    }

    /** The last play that showed the symptom. */
    public PlayResult<M> witness() {
        return witness;
    }

    public List<M> moves() {
        return moves;
    }

    /** Whether the symptom comes again. */
    public boolean confirm() {
        List<M> all = moves;
        return (all.size() > 1 && recurs(all.subList(all.size() - 1, all.size())))
                || IntStream.range(0, CONFIRMATIONS).anyMatch(attempt -> shows(all, replay));
    }

    public void removeMoves() {
        Shrinker.fewest(moves, this::recurs);
    }

    /** Changes to another way of playing the moves, if the symptom shows there too. */
    public boolean switchTo(Replay<M> other) {
        if (!shows(moves, other)) {
            return false;
        }
        replay = other;
        harmless.clear();
        return true;
    }

    /** A candidate that shows the symptom becomes the moves. */
    public boolean recurs(List<M> candidate) {
        if (candidate.equals(moves) || (!harmless.contains(candidate) && shows(candidate, replay))) {
            return true;
        }
        harmless.add(List.copyOf(candidate));
        return false;
    }

    private boolean shows(List<M> candidate, Replay<M> way) {
        if (budget <= 0) {
            return false;
        }
        try {
            PlayResult<M> result = way.play(candidate);
            budget -= cost(result);
            if (!symptom.isLike(result.symptom())) {
                return false;
            }
            List<M> played = List.copyOf(result.played());
            // A move that was left out may have done half its work, and a scenario would stop at it.
            if (!played.equals(candidate.subList(0, played.size()))) {
                return shows(played, way);
            }
            moves = played;
            witness = result;
            return true;
        } catch (UnreadyException e) {
            budget -= TIMEOUT_SHARE;
            return false;
        }
    }

    private double cost(PlayResult<M> result) {
        double plain = steppedClock
                ? Math.max(1 / STEPPED_PLAYS, result.requests() / REQUESTS)
                : Math.max(1 / REAL_PLAYS, result.millis() / REAL_MILLIS);
        if (result.lost()) {
            return plain + (symptom.kind() == Kind.HANG ? TIMEOUT_SHARE : RESTART_SHARE);
        }
        return plain
                + (symptom.kind() == Kind.HANG && symptom.isLike(result.symptom()) && !steppedClock
                        ? RESTART_SHARE
                        : 0);
    }
}
