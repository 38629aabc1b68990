package dev.meshcert.cli;

import dev.meshcert.capture.write.RunCapture;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.report.FileContent;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.Terminal;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Shard;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Tests a device and writes the reports.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  meshcert run --device serial:/dev/ttyUSB0",
            "  meshcert run --device reference:MLE-8-5 --requirement mle-8",
            "  meshcert run --rig left.toml --rig right.toml  # boards that share the work",
            "  meshcert run --rig bench.toml --shard 2/3 --out shards/2",
            "  meshcert run --rig bench.toml --rerun reports",
            "%nExit: 0 conformant or partial, 1 non-conformant, 2 wrong call, 3 incomplete."
        })
final class RunCommand extends Subcommand {
    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Mixin
    RequirementOptions requirements = new RequirementOptions();

    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Mixin
    FeatureOptions features = new FeatureOptions();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seeds the suite's random choices. Default: 1, or that of --rerun.")
    @Nullable
    Long seed;

    @Mixin
    StrictOption strict = new StrictOption();

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            converter = ShardConverter.class,
            description = "Runs the Ith of N parts, which 'meshcert report' merges.")
    @Nullable
    Shard shard;

    @Option(names = "--rerun", paramLabel = "RESULTS", description = "Runs only what went wrong in these results.")
    @Nullable
    Path rerunOf;

    @Mixin
    BaselineOptions baseline = new BaselineOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the reports go. Default: reports, or with --rerun reports/rerun.")
    @Nullable
    Path out;

    @Override
    public Integer call() {
        List<Rig> rigs = device.rigs();
        conceal(rigs);
        List<Protocol> chosen = protocols.chosenFor(rigs.get(0));
        if (rerunOf != null && !requirements.selectors().isEmpty()) {
            throw new UsageException("give --rerun or --requirement, not both");
        }
        Rerun rerun = rerunOf == null ? null : Rerun.of(rerunOf, device.isGiven());
        List<Catalog> catalogs = features.catalogs(chosen);
        Selection selection = Selection.of(catalogs, rerun == null ? requirements.selectors() : rerun.ids());
        baseline.load(Catalog.ids(catalogs));
        Path folder = Objects.requireNonNullElse(out, rerun == null ? Path.of("reports") : Path.of("reports", "rerun"));
        beginReport(folder, List.of());

        Shutdown.waitForCommand();
        RunResult result;
        RunCapture capture = new RunCapture();
        try (Progress progress = new Progress(out(), Terminal.detect().interactive(), WallClock::millis)) {
            result = Runner.run(rigs, selection, options(rerun, chosen).writtenTo(folder), progress.and(capture));
        }
        new TerminalReport(out()).print(result);
        Map<String, FileContent> captureFiles = new LinkedHashMap<>();
        capture.files().forEach((name, bytes) -> captureFiles.put(name, stream -> stream.write(bytes)));
        ReportFolder.write(result, folder, captureFiles);
        say("report: " + folder.resolve(ReportFolder.PAGE));
        return baseline.exitCode(result, this::say);
    }

    private RunOptions options(@Nullable Rerun rerun, List<Protocol> chosen) {
        return new RunOptions(
                Objects.requireNonNullElse(
                        seed, rerun == null ? 1L : rerun.earlier().seed()),
                strict.on || (rerun != null && rerun.earlier().strict()),
                true,
                shard,
                features.arguments(chosen));
    }
}
