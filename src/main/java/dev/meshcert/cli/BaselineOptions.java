package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.report.Baseline;
import dev.meshcert.results.RunResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The known failures, and with them a command's exit code. */
final class BaselineOptions {
    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            description = "Known failures: a list of ids, or earlier results. Exits 1 only if one is new or is fixed.")
    @Nullable
    Path path;

    private @Nullable Baseline baseline;

    /** Reads the file, before any report can replace it. It may name these ids, and those of every protocol. */
    void load(List<String> idsAtHand) {
        if (path == null) {
            return;
        }
        baseline = Baseline.read(path);
        if (!baseline.isWithin(idsAtHand)) {
            List<String> ids = new ArrayList<>(idsAtHand);
            ids.addAll(Catalog.ids(Protocols.all().stream().map(Catalog::of).toList()));
            baseline.requireWithin(ids);
        }
    }

    int exitCode(RunResult result, Consumer<String> say) {
        if (baseline == null) {
            return result.exitCode();
        }
        Baseline.Comparison comparison = baseline.compare(result);
        comparison.lines().forEach(say);
        return comparison.exitCode();
    }
}
