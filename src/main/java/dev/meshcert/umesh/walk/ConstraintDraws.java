package dev.meshcert.umesh.walk;

import dev.meshcert.protocol.Dice;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws the constraints of requests, and those of later copies that lie near them. */
final class ConstraintDraws {
    private static final List<Long> EDGE_HOPS =
            List.of(14L, 15L, 31L, 63L, 126L, 127L, 128L, 254L, 255L, 256L, 65_535L, 1L << 31, Dialect.MAX_INTEGER);
    private static final List<Long> EDGE_BANDWIDTHS = List.of(
            127L,
            128L,
            255L,
            256L,
            16_383L,
            16_384L,
            32_767L,
            32_768L,
            65_535L,
            65_536L,
            1L << 31,
            Dialect.MAX_INTEGER);

    private final Dice dice;

    /** Without a way to tell the device of its links, only hop counts compare. */
    private final boolean hopsOnly;

    ConstraintDraws(Dice dice, boolean hopsOnly) {
        this.dice = dice;
        this.hopsOnly = hopsOnly;
    }

    List<Constraint> first(int most) {
        int count = switch (dice.below(12)) {
            case 0 -> 0;
            case 1, 2 -> 4 + dice.below(UmeshModel.MOST_CONSTRAINTS - 3);
            case 3 -> dice.oneIn(3) ? 11 + dice.below(8) : 4;
            default -> 1 + dice.below(3);
        };
        // In a long list, a threshold that fails would hide all else.
        boolean passing = !dice.oneIn(6);
        return dice.several(Math.min(count, most), () -> constraint(passing || !dice.oneIn(count)));
    }

    private Constraint constraint(boolean passing) {
        int type = hopsOnly ? Metric.HOPS : dice.oneIn(60) ? 3 + dice.below(13) : dice.below(3);
        Constraint.Function function = Constraint.Function.of(type == Metric.HOPS ? 2 * dice.below(2) : dice.below(4));
        long value = value(type);
        long slack = (type == Metric.HOPS ? 1 : 0)
                + (dice.oneIn(3) ? 0 : dice.logUniform(1, dice.oneIn(6) ? Dialect.MAX_INTEGER : 40));
        long towardsPassing = (function == Constraint.Function.AT_MOST ? 1 : -1) * (passing ? slack : -1 - slack);
        return new Constraint(
                type,
                function,
                value,
                function.hasThreshold() ? within(value + towardsPassing, Dialect.MAX_INTEGER) : 0);
    }

    private long value(int type) {
        return switch (type) {
            case Metric.HOPS -> dice.oneIn(12) ? dice.pick(EDGE_HOPS) : dice.below(dice.oneIn(4) ? 127 : 20);
            case Metric.COST -> dice.oneIn(8) ? Metric.MAX_COST - dice.below(3) : dice.below(Metric.MAX_COST);
            default -> dice.oneIn(6) ? dice.pick(EDGE_BANDWIDTHS) : dice.logUniform(1, 60_000);
        };
    }

    /**
     * Ties up to some place, is better or worse there, and is anything after it. At times one value lies at its threshold,
     * or just beyond.
     */
    List<Constraint> later(List<Constraint> saved) {
        List<Constraint> copy = new ArrayList<>(saved);
        List<Integer> goals = places(saved, false);
        List<Integer> limits = places(saved, true);
        boolean atLimit = !limits.isEmpty() && dice.oneIn(goals.isEmpty() ? 1 : 3);
        if (!goals.isEmpty() && !dice.oneIn(12)) {
            int decisive = dice.below(goals.size());
            for (int place : goals.subList(decisive, goals.size())) {
                boolean better = (place == goals.get(decisive) && atLimit) || dice.oneIn(2);
                copy.set(place, moved(saved.get(place), better));
            }
        }
        if (atLimit) {
            int place = dice.pick(limits);
            Constraint limit = saved.get(place);
            int beyond = limit.function() == Constraint.Function.AT_MOST ? 1 : -1;
            long step = switch (dice.below(4)) {
                case 0 -> limit.type() == Metric.HOPS ? -1 : 0;
                case 1 -> -dice.logUniform(1, 20);
                case 2 -> 1;
                default -> dice.logUniform(1, 70_000);
            };
            copy.set(place, limit.withValue(within(limit.threshold() + beyond * step, highest(limit))));
        }
        return copy;
    }

    private static List<Integer> places(List<Constraint> constraints, boolean withThreshold) {
        return IntStream.range(0, constraints.size())
                .filter(i -> constraints.get(i).function().hasThreshold() == withThreshold)
                .boxed()
                .toList();
    }

    private Constraint moved(Constraint goal, boolean better) {
        long step = switch (dice.below(6)) {
            case 0, 1, 2 -> 1;
            case 3 -> 1L << dice.pick(List.of(7, 8, 15, 16, 31));
            default -> dice.logUniform(1, Math.max(2, goal.value()));
        };
        boolean down = better == (goal.function() == Constraint.Function.MIN);
        return goal.withValue(within(goal.value() + (down ? -step : step), highest(goal)));
    }

    private static long highest(Constraint constraint) {
        return constraint.type() == Metric.COST ? Metric.MAX_COST : Dialect.MAX_INTEGER;
    }

    private static long within(long value, long highest) {
        return Math.max(0, Math.min(value, highest));
    }

    /** A threshold at an edge: a value well within it, one just beyond and one equal to it, each with fewer hops. */
    List<List<Constraint>> aroundThreshold() {
        int type = hopsOnly ? Metric.HOPS : dice.below(3);
        boolean atMost = type == Metric.HOPS || dice.oneIn(2);
        long threshold = dice.pick(
                switch (type) {
                    case Metric.HOPS -> List.of(1L, 2L, 16L, 127L);
                    case Metric.COST -> List.of(0L, 0L, 1L, 64L, 126L);
                    default -> List.of(0L, 1L, 127L, 128L, 255L, 256L, 32_768L);
                });
        Constraint limit =
                new Constraint(type, atMost ? Constraint.Function.AT_MOST : Constraint.Function.AT_LEAST, 0, threshold);
        long outwards = atMost ? 1 : -1;
        List<Constraint> others =
                dice.several(dice.below(3), () -> new Constraint(Metric.HOPS, Constraint.Function.AT_MOST, 1, 9));
        List<List<Constraint>> copies = new ArrayList<>();
        for (long value : List.of(
                threshold - 3 * outwards,
                threshold - 2 * outwards,
                threshold + outwards,
                threshold - (type == Metric.HOPS ? 1 : 0))) {
            List<Constraint> copy = new ArrayList<>(others);
            copy.add(0, new Constraint(Metric.HOPS, Constraint.Function.MIN, 9 - copies.size(), 0));
            copy.add(limit.withValue(within(value, highest(limit))));
            copies.add(copy);
        }
        return copies;
    }

    /** One minimum or maximum, with values at the edges of the integer types. */
    List<List<Constraint>> acrossEdges() {
        int type = hopsOnly || dice.oneIn(2) ? Metric.HOPS : Metric.BANDWIDTH;
        Constraint goal = new Constraint(
                type, Constraint.Function.of(type == Metric.HOPS ? 0 : dice.below(2)), 2 + dice.below(100), 0);
        List<List<Constraint>> copies = new ArrayList<>(List.of(List.of(goal)));
        copies.addAll(dice.several(
                4, () -> List.of(goal.withValue(dice.pick(type == Metric.HOPS ? EDGE_HOPS : EDGE_BANDWIDTHS)))));
        return copies;
    }

    static String spell(List<Constraint> constraints) {
        return constraints.isEmpty()
                ? "no constraints"
                : constraints.stream().map(Constraint::toString).collect(Collectors.joining(", "));
    }

    /** What an application may ask for. Empty for nothing. */
    String wish() {
        return first(6).stream()
                .filter(each -> each.type() <= Metric.BANDWIDTH)
                .map(each -> each.withValue(0).toString())
                .collect(Collectors.joining(", "));
    }
}
