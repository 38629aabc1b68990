package dev.meshcert.report;

import dev.meshcert.results.InteropResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The folder that a run's reports go to. Either all of them are replaced or none is, and other files are left alone. */
public final class ReportFolder {
    public static final String PAGE = "report.html";
    public static final String ALLURE_PAGE = "allure.html";

    private static final String JUNIT = "junit.xml";
    private static final String SUMMARY = "summary.md";
    private static final String ALLURE = "allure-results";

    private ReportFolder() {}

    /** Creates the folder, and throws {@link UsageException} if the reports could not go there. Call it before a run. */
    public static void check(Path folder) {
        try (Staging trial = new Staging(folder)) {
            for (String name : List.of(ResultsJson.FILE, PAGE, JUNIT, SUMMARY)) {
                trial.add(Map.of(name, out -> out.write('\n')));
            }
        } catch (IOException e) {
            throw refusal(folder, e);
        }
        Path allure = folder.resolve(ALLURE);
        if (Files.exists(allure)) {
            try {
                new Staging(allure).close();
            } catch (IOException e) {
                throw refusal(allure, e);
            }
        }
    }

    public static void write(RunResult result, Path folder) {
        write(result, folder, Map.of());
    }

    public static void write(RunResult result, Path folder, Map<String, Content> extras) {
        write(result, folder, extras, List.of());
    }

    /**
     * Writes every report, or throws {@link UsageException} and leaves the folder as it was.
     *
     * @param extras more files for the same write, by their names relative to the folder
     * @param superseded files that go with the earlier report, and are removed in the same write
     */
    public static void write(RunResult result, Path folder, Map<String, Content> extras, List<Path> superseded) {
        Map<String, Content> files = new LinkedHashMap<>();

        files.put(PAGE, out -> HtmlReport.write(result, out));
        files.put(JUNIT, out -> JunitXml.write(result, out));
        files.put(SUMMARY, out -> MarkdownSummary.write(result, out));
        files.put(ResultsJson.FILE, out -> ResultsJson.write(result, out));
        files.putAll(extras);
        AllureResults.files(result).forEach((name, content) -> files.put(ALLURE + "/" + name, content));
        try (Staging staging = new Staging(folder)) {
            staging.add(files);
            List<Path> outdated = outdated(folder);
            outdated.addAll(strayCaptures(folder, result.interop()));
            outdated.addAll(superseded);
            staging.commit(outdated);
        } catch (IOException e) {
            throw refusal(folder, e);
        }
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
