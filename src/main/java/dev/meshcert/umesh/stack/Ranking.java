package dev.meshcert.umesh.stack;

import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import java.util.List;

/** "Route discovery process": how constraints gather their values, and which copy of a request is the better. */
public class Ranking {
    /** The value after one more link. A type that the specification lacks passes unchanged. */
    public long accumulate(Constraint constraint, LinkQuality link) {
        return switch (constraint.type()) {
            case Metric.HOPS -> Math.min(constraint.value() + 1, Dialect.MAX_INTEGER);
            case Metric.COST -> Math.min(constraint.value() + link.cost(), Metric.MAX_COST);
            case Metric.BANDWIDTH -> Math.min(constraint.value(), link.bandwidth());
            default -> constraint.value();
        };
    }

    public boolean passes(Constraint constraint) {
        return switch (constraint.function()) {
            case AT_MOST -> constraint.value() <= constraint.threshold();
            case AT_LEAST -> constraint.value() >= constraint.threshold();
            case MIN, MAX -> true;
        };
    }

    public boolean passesAll(List<Constraint> constraints) {
        return constraints.stream().allMatch(this::passes);
    }

    /** Whether a later copy is to replace the saved one. The first minimum or maximum that differs decides. */
    public boolean improves(List<Constraint> copy, List<Constraint> saved) {
        if (!passesAll(copy)) {
            return false;
        }
        for (int i = 0; i < Math.min(copy.size(), saved.size()); i++) {
            long gain = gain(copy.get(i), saved.get(i));
            if (gain != 0) {
                return gain > 0;
            }
        }
        return !passesAll(saved);
    }

    /** Above 0 if the copy is better in this constraint, and below if it is worse. */
    public long gain(Constraint copy, Constraint saved) {
        return switch (copy.function()) {
            case MIN -> saved.value() - copy.value();
            case MAX -> copy.value() - saved.value();
            case AT_MOST, AT_LEAST -> 0;
        };
    }
}
