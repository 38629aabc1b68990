package dev.meshcert.cli;

import dev.meshcert.report.ResultsReader;
import dev.meshcert.report.RunDiff;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        description = "Shows what changed between two runs. Exits 1 if anything got worse.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert diff release-1.2/results.json reports")
final class DiffCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "OLD", description = "The earlier results.json, or its folder.")
    Path before = Path.of("");

    @Parameters(index = "1", paramLabel = "NEW", description = "The later one.")
    Path after = Path.of("");

    @Override
    public Integer call() {
        RunDiff diff = new RunDiff(ResultsReader.read(before), ResultsReader.read(after));
        if (!diff.overlaps() && !diff.isWorse()) {
            throw new UsageException(before + " and " + after + " have no requirement in common to compare");
        }
        diff.lines().forEach(this::say);
        return diff.isWorse() ? 1 : 0;
    }
}
