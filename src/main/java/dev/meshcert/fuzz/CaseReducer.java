package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.play.PlayResult;
import dev.meshcert.play.Reducer;
import dev.meshcert.play.Shrinker;
import dev.meshcert.play.Symptom;
import dev.meshcert.play.UnreadyException;
import dev.meshcert.results.FuzzResult.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Confirms what the fuzzer found on a device, and shrinks its moves, its state and its bytes. */
final class CaseReducer {
    private final StatePlayer player;
    private final Symptom symptom;
    private final Reducer<Move> reducer;
    private FuzzCase.OfDevice input;

    CaseReducer(StatePlayer player, FuzzCase.OfDevice input, PlayResult<Move> witness) {
        this.player = player;
        this.symptom = Objects.requireNonNull(witness.symptom());
        this.input = input;
        this.reducer = new Reducer<>(witness, moves -> replay(input.with(moves)));
    }

    /** Empty for an unanswered probe that a working device did not show again, since frames do get lost. */
    Optional<FailingCase> conclude() {
        boolean confirmed = reducer.confirm();
        if (confirmed) {
            shrink();
        } else if (symptom.kind() == Kind.HANG && !reducer.witness().lost() && isAlive()) {
            return Optional.empty();
        }
        PlayResult<Move> witness = reducer.witness();
        return Optional.of(new FailingCase(
                input.with(reducer.moves()), Objects.requireNonNull(witness.symptom()), confirmed, witness.trace()));
    }

    private void shrink() {
        reducer.removeMoves();
        FuzzCase.OfDevice plainest = input.in(input.protocol().fuzzStates().get(0));
        if (!plainest.state().name().equals(input.state().name())
                && reducer.switchTo(moves -> replay(plainest.with(moves)))) {
            input = plainest;
            reducer.removeMoves();
        }
        List<Move> moves = new ArrayList<>(reducer.moves());
        for (int i = moves.size() - 1; i >= 0; i--) {
            if (moves.get(i) instanceof Move.Send send) {
                int index = i;
                Bytes simplest = Shrinker.simplest(send.letter().bytes(), bytes -> {
                    List<Move> candidate = new ArrayList<>(moves);
                    candidate.set(index, send.withBytes(bytes));
                    return reducer.recurs(candidate);
                });
                moves.set(index, send.withBytes(simplest));
            }
        }
    }

    private PlayResult<Move> replay(FuzzCase.OfDevice candidate) throws UnreadyException {
        // A device that still hangs from last time would make any moves look guilty.
        if (!player.canReset() && symptom.kind() == Kind.HANG && !isAlive()) {
            throw new UnreadyException("the device still hangs");
        }
        return player.play(candidate.state(), candidate.seed(), conversation -> candidate.moves());
    }

    private boolean isAlive() {
        try {
            player.check(input.state(), input.seed());
            return true;
        } catch (UnreadyException e) {
            return false;
        }
    }
}
