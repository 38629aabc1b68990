package dev.meshcert.walk;

import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.List;

/**
 * The kinds of move in one walk. Each walk gets weights of its own, with some kinds off and some dominant: an even mix
 * never fills a table, since one kind of move undoes another.
 */
public final class MoveMix<T> {
    private static final int DOMINANCE = 8;

    private final Dice dice;
    private final List<T> kinds = new ArrayList<>();
    private final List<Integer> weights = new ArrayList<>();
    private int total;

    public MoveMix(Dice dice) {
        this.dice = dice;
    }

    /** Adds a kind that is off in one walk of four, and dominant in one of eight. */
    public MoveMix<T> add(int weight, T kind) {
        return dice.oneIn(4) ? this : always(dice.oneIn(6) ? weight * DOMINANCE : weight, kind);
    }

    /** Adds a kind with this very weight. A mix needs at least one. */
    public MoveMix<T> always(int weight, T kind) {
        kinds.add(kind);
        weights.add(weight);
        total += weight;
        return this;
    }

    public T draw() {
        int index = 0;
        for (int rest = dice.below(total); rest >= weights.get(index); index++) {
            rest -= weights.get(index);
        }
        return kinds.get(index);
    }
}
