package dev.meshcert.run;

import dev.meshcert.results.Shard;
import dev.meshcert.walk.Exploration;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to run.
 *
 * @param strict whether a broken SHOULD makes the device non-conformant
 * @param traces whether results keep their traces, and what walks find is shrunk
 * @param shard the share of the chosen rules that this run takes; the others are left out of its results
 * @param arguments what the command that repeats a scenario needs, besides the rig, the id and the seed
 * @param folder where the results will be, which the command that replays a walk's finding needs to know
 * @param exploration how long each protocol is walked, in place of what its features say
 */
public record RunOptions(
        long seed,
        boolean strict,
        boolean traces,
        @Nullable Shard shard,
        List<String> arguments,
        Path folder,
        @Nullable Exploration exploration) {
    public RunOptions(long seed, boolean strict, boolean traces, @Nullable Shard shard, List<String> arguments) {
        this(seed, strict, traces, shard, arguments, Path.of("reports"), null);
    }

    public static RunOptions of(long seed, boolean strict) {
        return new RunOptions(seed, strict, true, null, List.of());
    }

    public RunOptions withoutTraces() {
        return new RunOptions(seed, strict, false, shard, arguments, folder, exploration);
    }

    public RunOptions writtenTo(Path out) {
        return new RunOptions(seed, strict, traces, shard, arguments, out, exploration);
    }

    public RunOptions exploring(Exploration length) {
        return new RunOptions(seed, strict, traces, shard, arguments, folder, length);
    }
}
