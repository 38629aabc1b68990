package dev.meshcert.report;

import dev.meshcert.results.InteropResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The folder that a command's reports go to. Either all of them are replaced or none is, and other files are left
 * alone. While the command runs, the folder says so, and the last finished report waits in {@link #EARLIER}.
 */
public final class ReportFolder {
    public static final String PAGE = "report.html";
    public static final String ALLURE_PAGE = "allure.html";

    static final String EARLIER = "earlier-report";

    /** Marks {@link #EARLIER} as made here, and so as safe to remove. */
    private static final String MARK = ".meshcert";

    private static final String FINDINGS = "findings";
    /** Stored results may be anyone's, so they choose no other path. */
    private static final Pattern WALK_FINDING = Pattern.compile(FINDINGS + "/\\w+/FOUND-[\\w.]+-\\d+\\.feature");

    private static final String JUNIT = "junit.xml";
    private static final String SUMMARY = "summary.md";
    private static final String ALLURE = "allure-results";

    private ReportFolder() {}

    /**
     * Makes the folder say "unfinished", so that a command which is killed leaves no earlier verdict in it.
     *
     * @param companions more files that belong to the earlier report
     * @throws UsageException if the reports could not go there
     */
    public static void begin(Path folder, String command, String suiteVersion, List<Path> companions) {
        try (AtomicFolderUpdate staging = new AtomicFolderUpdate(folder)) {
            if (!UnfinishedReport.isAt(folder)) {
                keepEarlier(folder, companions, staging);
            }
            RunResult unfinished = UnfinishedReport.of(command, suiteVersion);
            // The results go first: from then on, another start knows that nothing here is worth keeping.
            staging.add(Map.of(ResultsJson.FILE, out -> ResultsJson.write(unfinished, out)));
            staging.add(views(unfinished));
            staging.commit(outdated(folder));
        } catch (IOException e) {
            throw refusal(folder, e);
        }
    }

    private static void keepEarlier(Path folder, List<Path> companions, AtomicFolderUpdate staging) throws IOException {
        List<Path> files = new ArrayList<>();
        List.of(JUNIT, SUMMARY, PAGE, ResultsJson.FILE).forEach(name -> files.add(folder.resolve(name)));
        files.addAll(outdated(folder));
        files.addAll(strayCaptures(folder, null));
        files.addAll(companions);
        files.removeIf(file -> !Files.isRegularFile(file));
        if (files.isEmpty()) {
            return;
        }
        Path earlier = folder.resolve(EARLIER);
        if (Files.exists(earlier, LinkOption.NOFOLLOW_LINKS) && !holdsEarlier(folder)) {
            throw new IOException(earlier + " is in the way: the earlier report is kept under that name");
        }
        Files.write(Files.createDirectories(earlier).resolve(MARK), new byte[0]);
        files.forEach(file -> staging.relocate(file, earlier.resolve(folder.relativize(file))));
        // The fuzzer's findings outlast their report, so it gets copies.
        if (Files.isDirectory(folder.resolve(FINDINGS))) {
            try (DirectoryStream<Path> findings =
                    Files.newDirectoryStream(folder.resolve(FINDINGS), Files::isRegularFile)) {
                for (Path file : findings) {
                    staging.add(
                            Map.of(EARLIER + "/" + FINDINGS + "/" + file.getFileName(), out -> Files.copy(file, out)));
                }
            }
        }
    }

    static boolean holdsEarlier(Path folder) {
        return Files.isDirectory(folder.resolve(EARLIER), LinkOption.NOFOLLOW_LINKS)
                && Files.exists(folder.resolve(EARLIER).resolve(MARK));
    }

    public static void write(RunResult result, Path folder) {
        write(result, folder, Map.of());
    }

    public static void write(RunResult result, Path folder, Map<String, FileContent> extras) {
        write(result, folder, extras, List.of());
    }

    /**
     * Writes every report, or throws {@link UsageException} and leaves the folder as it was.
     *
     * @param extras more files for the same write, by their names relative to the folder
     * @param superseded files that go with the earlier report, and are removed in the same write
     */
    public static void write(RunResult result, Path folder, Map<String, FileContent> extras, List<Path> superseded) {
        Map<String, FileContent> files = views(result);
        files.putAll(extras);
        // The results arrive last: until then, the folder counts as unfinished.
        files.put(ResultsJson.FILE, out -> ResultsJson.write(result, out));
        try (AtomicFolderUpdate staging = new AtomicFolderUpdate(folder)) {
            staging.add(files);
            List<Path> outdated = outdated(folder);
            outdated.addAll(strayCaptures(folder, result.interop()));
            outdated.addAll(superseded);
            if (holdsEarlier(folder)) {
                staging.removeLast(folder.resolve(EARLIER));
            }
            staging.commit(outdated);
        } catch (IOException e) {
            throw refusal(folder, e);
        }
    }

    /** The files that show the results to people and to CI servers. */
    private static Map<String, FileContent> views(RunResult result) {
        Map<String, FileContent> files = new LinkedHashMap<>();
        files.put(PAGE, out -> HtmlReport.write(result, out));
        files.put(JUNIT, out -> JunitXml.write(result, out));
        files.put(SUMMARY, out -> MarkdownSummary.write(result, out));
        AllureResults.files(result).forEach((name, content) -> files.put(ALLURE + "/" + name, content));
        for (RequirementResult requirement : result.requirements()) {
            for (ScenarioResult scenario : requirement.scenarios()) {
                String feature = scenario.feature();
                if (feature != null && WALK_FINDING.matcher(scenario.location()).matches()) {
                    files.put(scenario.location(), out -> out.write(feature.getBytes(StandardCharsets.UTF_8)));
                }
            }
        }
        return files;
    }

    // Allure reads every file in its folder, so an earlier run's must go, even those that this run does not replace.
    private static List<Path> outdated(Path folder) throws IOException {
        List<Path> files = new ArrayList<>(List.of(folder.resolve(ALLURE_PAGE)));
        if (Files.isDirectory(folder.resolve(ALLURE))) {
            try (DirectoryStream<Path> earlier = Files.newDirectoryStream(
                    folder.resolve(ALLURE), file -> AllureResults.isOwn(String.valueOf(file.getFileName())))) {
                earlier.forEach(files::add);
            }
        }
        files.removeIf(Files::isDirectory);
        return files;
    }

    /** An earlier matrix's captures could be taken for this one's. */
    private static List<Path> strayCaptures(Path folder, @Nullable InteropResult interop) throws IOException {
        List<Path> strays = new ArrayList<>();
        Path captures = folder.resolve(InteropResult.CAPTURES);
        if (Files.isDirectory(captures)) {
            try (DirectoryStream<Path> earlier = Files.newDirectoryStream(captures, Files::isRegularFile)) {
                for (Path file : earlier) {
                    String path = InteropResult.CAPTURES + "/" + file.getFileName();
                    if (InteropResult.isCapturePath(path) && (interop == null || !interop.hasCapture(path))) {
                        strays.add(file);
                    }
                }
            }
        }
        return strays;
    }

    private static UsageException refusal(Path folder, IOException e) {
        return new UsageException("cannot write the reports to " + folder + ": " + TextFiles.cause(e));
    }
}
