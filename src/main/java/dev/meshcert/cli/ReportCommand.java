package dev.meshcert.cli;

import dev.meshcert.capture.write.EarlierCapture;
import dev.meshcert.report.AllurePage;
import dev.meshcert.report.FileContent;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.ResultsJson;
import dev.meshcert.report.ResultsReader;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.report.UnfinishedReport;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.run.RunMerge;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Rebuilds the reports from results, and merges several runs into one. Exits as 'run' does.",
        footerHeading = "%nExamples:%n",
        footer = {"  meshcert report --allure", "  meshcert report shards --out reports --baseline known-failures.txt"})
final class ReportCommand extends Subcommand {
    @Parameters(
            paramLabel = "RESULTS",
            description = "A results.json, its folder, or a folder of such folders. Default: the folder of --out.")
    List<Path> paths = new ArrayList<>();

    @Mixin
    OutOption output = new OutOption();

    @Option(names = "--allure", description = "Also writes Allure's own report, as the single file allure.html.")
    boolean allure;

    @Mixin
    BaselineOptions baseline = new BaselineOptions();

    @Override
    public Integer call() {
        Path folder = output.folder;
        List<Path> sources = paths.isEmpty() ? List.of(folder) : paths;
        if (Files.exists(folder.resolve(ResultsJson.FILE)) && sources.stream().noneMatch(this::holdsTheOutput)) {
            beginReport(folder, List.of());
        }
        List<Path> files = sources.stream()
                .flatMap(path -> ResultsReader.find(path).stream())
                .distinct()
                .toList();
        List<Path> unfinished = files.stream().filter(UnfinishedReport::isAt).toList();
        List<RunMerge.Part> parts = files.stream()
                .filter(file -> !unfinished.contains(file) || unfinished.equals(files))
                .map(file -> new RunMerge.Part(file.toString(), ResultsReader.read(file)))
                .toList();
        RunResult result = RunMerge.of(parts);
        for (Path file : unfinished) {
            // A shard that is left out shows as missing. Any other part would go unnoticed.
            if (result.troubles().isEmpty()) {
                throw new UsageException(file + ": is unfinished, so the merged report would lack it");
            }
            say("left out " + file + ", which is unfinished");
        }
        if (parts.size() > 1 || parts.get(0).result().shard() != null) {
            files.forEach(this::refuseToReplace);
        }
        baseline.load(result.requirements().stream().map(RequirementResult::id).toList());
        Map<String, FileContent> extras =
                allure ? Map.of(ReportFolder.ALLURE_PAGE, out -> AllurePage.write(result, out)) : Map.of();
        ReportFolder.write(result, folder, extras, EarlierCapture.in(folder, files));
        new TerminalReport(out()).print(result);
        say("report: " + folder.resolve(ReportFolder.PAGE));
        extras.keySet().forEach(name -> say("report: " + folder.resolve(name)));
        return baseline.exitCode(result, this::say);
    }

    /** A report that is made anew from its own results is not stale meanwhile. */
    private boolean holdsTheOutput(Path source) {
        try {
            return output.folder.resolve(ResultsJson.FILE).toRealPath().startsWith(source.toRealPath());
        } catch (IOException missing) {
            return false;
        }
    }

    private void refuseToReplace(Path part) {
        Path target = output.folder.resolve(ResultsJson.FILE);
        try {
            if (Files.exists(target) && Files.isSameFile(target, part)) {
                throw new UsageException("the merged results would replace " + part + "; choose another --out");
            }
        } catch (IOException e) {
            throw new UsageException(target + ": " + TextFiles.cause(e));
        }
    }
}
