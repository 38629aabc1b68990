package dev.meshcert.run;

import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import java.util.function.BiPredicate;

/**
 * How to run.
 *
 * @param strict whether a broken SHOULD makes the device non-conformant
 * @param traces whether results keep their traces
 * @param share which scenarios of the chosen rules this run takes; the others are left out of its results
 */
public record RunOptions(long seed, boolean strict, boolean traces, BiPredicate<Rule, Scenario> share) {
    public static RunOptions of(long seed, boolean strict) {
        return new RunOptions(seed, strict, true, (rule, scenario) -> true);
    }

    public RunOptions withoutTraces() {
        return new RunOptions(seed, strict, false, share);
    }
}
