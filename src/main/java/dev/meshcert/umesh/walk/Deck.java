package dev.meshcert.umesh.walk;

import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.List;

/** Draws without replacement, so that a short walk meets every case. */
final class Deck<T> {
    private final Dice dice;
    private final List<T> all;
    private final List<T> left = new ArrayList<>();

    Deck(Dice dice, List<T> all) {
        this.dice = dice;
        this.all = all;
    }

    T draw() {
        if (left.isEmpty()) {
            left.addAll(all);
        }
        return left.remove(dice.below(left.size()));
    }
}
