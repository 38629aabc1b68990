package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.results.FuzzResult.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Confirms one symptom from a reset, and shrinks its moves. Its budget counts takes, not time, so that runs repeat. */
final class Investigation {
    private static final int STEPPED_TAKES = 800;
    private static final int REAL_TAKES = 40;
    private static final int CONFIRMATIONS = 2;

    /** The share of the budget for a take that costs a restart or unanswered probes, and for one that costs a timeout. */
    private static final double RESTART_SHARE = 0.06;

    private static final double TIMEOUT_SHARE = 0.33;

    private final Player player;
    private final Symptom symptom;
    private final Set<List<Move>> harmless = new HashSet<>();
    private Specimen.OfDevice specimen;
    private Take witness;
    private double budget = 1;

    Investigation(Player player, Specimen.OfDevice specimen, Take witness) {
        this.player = player;
        this.symptom = Objects.requireNonNull(witness.symptom());
        this.specimen = specimen;
        this.witness = witness;
    }

    /** Empty for an unanswered probe that a working device did not show again, since frames do get lost. */
    Optional<Discovery> conclude() {
        List<Move> all = specimen.moves();
        boolean confirmed = (all.size() > 1 && recurs(all.subList(all.size() - 1, all.size())))
                || IntStream.range(0, CONFIRMATIONS).anyMatch(attempt -> shows(specimen));
        if (confirmed) {
            shrink();
        } else if (symptom.kind() == Kind.HANG && !witness.lost() && isAlive()) {
            return Optional.empty();
        }
        return Optional.of(new Discovery(
                specimen,
                Objects.requireNonNull(witness.symptom()),
                confirmed,
                witness.trace().get()));
    }

    private void shrink() {
        Shrinker.fewest(specimen.moves(), this::recurs);
        FuzzState plainest = specimen.protocol().fuzzStates().get(0);
        if (!plainest.name().equals(specimen.state().name()) && shows(specimen.in(plainest))) {
            harmless.clear();
            Shrinker.fewest(specimen.moves(), this::recurs);
        }
        List<Move> moves = new ArrayList<>(specimen.moves());
        for (int i = moves.size() - 1; i >= 0; i--) {
            if (moves.get(i) instanceof Move.Send send) {
                int index = i;
                Bytes simplest = Shrinker.simplest(send.letter().bytes(), bytes -> {
                    List<Move> candidate = new ArrayList<>(moves);
                    candidate.set(index, send.withBytes(bytes));
                    return recurs(candidate);
                });
                moves.set(index, send.withBytes(simplest));
            }
        }
    }

    private boolean recurs(List<Move> moves) {
        if (moves.equals(specimen.moves()) || (!harmless.contains(moves) && shows(specimen.with(moves)))) {
            return true;
        }
        harmless.add(List.copyOf(moves));
        return false;
    }

    /** A candidate that shows the symptom becomes the specimen. */
    private boolean shows(Specimen.OfDevice candidate) {
        if (budget <= 0) {
            return false;
        }
        budget -= 1.0 / (player.hasSteppedClock() ? STEPPED_TAKES : REAL_TAKES);
        // A device that still hangs from last time would make any moves look guilty.
        if (!player.canReset() && symptom.kind() == Kind.HANG && !isAlive()) {
            budget = 0;
            return false;
        }
        try {
            Take take = player.play(candidate.state(), candidate.seed(), conversation -> candidate.moves());
            if (take.lost()) {
                budget -= symptom.kind() == Kind.HANG ? TIMEOUT_SHARE : RESTART_SHARE;
            } else if (symptom.kind() == Kind.HANG && symptom.isLike(take.symptom()) && !player.hasSteppedClock()) {
                budget -= RESTART_SHARE;
            }
            if (symptom.isLike(take.symptom())) {
                specimen = candidate;
                witness = take;
                return true;
            }
        } catch (UnreadyException e) {
            budget -= TIMEOUT_SHARE;
        }
        return false;
    }

    private boolean isAlive() {
        try {
            player.rehearse(specimen.state(), specimen.seed());
            return true;
        } catch (UnreadyException e) {
            return false;
        }
    }
}
