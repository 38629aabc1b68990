package dev.meshcert.run;

import dev.meshcert.results.Shard;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to run.
 *
 * @param strict whether a broken SHOULD makes the device non-conformant
 * @param traces whether results keep their traces
 * @param shard the share of the chosen rules that this run takes; the others are left out of its results
 * @param arguments what the command that repeats a scenario needs, besides the rig, the id and the seed
 */
public record RunOptions(
        long seed, boolean strict, boolean traces, @Nullable Shard shard, List<String> arguments) {
    public static RunOptions of(long seed, boolean strict) {
        return new RunOptions(seed, strict, true, null, List.of());
    }

    public RunOptions withoutTraces() {
        return new RunOptions(seed, strict, false, shard, arguments);
    }
}
