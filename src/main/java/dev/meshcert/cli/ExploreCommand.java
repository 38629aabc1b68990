package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.Terminal;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.text.UsageException;
import dev.meshcert.walk.Exploration;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "explore",
        description = "Takes random walks for as long as you like, and shrinks each breach to a scenario.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  meshcert explore --device serial:/dev/ttyUSB0 --minutes 30",
            "  meshcert explore --protocol amp --moves 1000000 --seed 7",
            "%nExit: 0 nothing found, 1 non-conformant, 2 wrong call, 3 incomplete."
        })
final class ExploreCommand extends Subcommand {
    private static final long DEFAULT_MILLIS = 60_000;

    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Option(names = "--moves", paramLabel = "N", description = "Stops after N moves for each protocol.")
    @Nullable
    Long moves;

    @Mixin
    MinutesOption minutes = new MinutesOption();

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the walks. Default: 1.")
    long seed = 1;

    @Mixin
    StrictOption strict = new StrictOption();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the reports and findings go. Default: reports/explore.")
    Path out = Path.of("reports", "explore");

    @Override
    public Integer call() {
        if (moves != null && minutes.millis().isPresent()) {
            throw new UsageException("give --moves or --minutes, not both");
        }
        if (moves != null && moves < 1) {
            throw new UsageException("--moves must be at least 1");
        }
        long millis = minutes.millis().orElse(moves == null ? DEFAULT_MILLIS : Long.MAX_VALUE);
        Rig rig = device.rig();
        conceal(rig);
        Selection selection = walksOf(rig);
        beginReport(out, List.of());
        Shutdown.waitForCommand();
        RunResult result;
        try (WalkProgress progress = new WalkProgress(out(), Terminal.detect().interactive(), WallClock::millis)) {
            Exploration length = new Exploration(moves == null ? Long.MAX_VALUE : moves, millis, progress);
            result = Runner.run(
                    rig,
                    selection,
                    RunOptions.of(seed, strict.on).writtenTo(out).exploring(length),
                    RunListener.NONE);
        }
        new TerminalReport(out()).print(result);
        ReportFolder.write(result, out, Map.of());
        say("report: " + out.resolve(ReportFolder.PAGE));
        return result.exitCode();
    }

    private Selection walksOf(Rig rig) {
        List<Catalog> catalogs =
                protocols.chosenFor(rig).stream().map(Catalog::of).toList();
        List<String> ids = catalogs.stream()
                .flatMap(catalog -> catalog.rules().stream())
                .filter(Rule::walks)
                .map(Rule::id)
                .toList();
        if (ids.isEmpty()) {
            throw new UsageException("the chosen protocol has no walks");
        }
        return Selection.of(catalogs, ids);
    }
}
