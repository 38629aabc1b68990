package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.results.RunResult;
import io.qameta.allure.ConfigurationBuilder;
import io.qameta.allure.ReportGenerator;
import io.qameta.allure.allure2.Allure2Plugin;
import io.qameta.allure.category.CategoriesPlugin;
import io.qameta.allure.category.CategoriesTrendPlugin;
import io.qameta.allure.core.AttachmentsPlugin;
import io.qameta.allure.core.Configuration;
import io.qameta.allure.core.TestsResultsPlugin;
import io.qameta.allure.duration.DurationPlugin;
import io.qameta.allure.duration.DurationTrendPlugin;
import io.qameta.allure.environment.Allure1EnvironmentPlugin;
import io.qameta.allure.executor.ExecutorPlugin;
import io.qameta.allure.history.HistoryPlugin;
import io.qameta.allure.history.HistoryTrendPlugin;
import io.qameta.allure.launch.LaunchPlugin;
import io.qameta.allure.retry.RetryPlugin;
import io.qameta.allure.retry.RetryTrendPlugin;
import io.qameta.allure.severity.SeverityPlugin;
import io.qameta.allure.status.StatusChartPlugin;
import io.qameta.allure.suites.SuitesPlugin;
import io.qameta.allure.summary.SummaryPlugin;
import io.qameta.allure.tags.TagsPlugin;
import io.qameta.allure.timeline.TimelinePlugin;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Allure's own single-file report, without its analytics. No other class loads Allure's generator. */
public final class AllurePage {
    private static final String TRACKER = "googletagmanager.com";
    private static final String OFFLINE = "<meta http-equiv=\"Content-Security-Policy\" "
            + "content=\"default-src data: blob: 'unsafe-inline' 'unsafe-eval'; script-src-attr 'none'\">\n";

    private AllurePage() {}

    public static void write(RunResult result, OutputStream out) throws IOException {
        Path scratch = Files.createTempDirectory("meshcert-allure");
        try {
            for (Map.Entry<String, FileContent> file :
                    AllureResults.files(result).entrySet()) {
                try (OutputStream content = Files.newOutputStream(scratch.resolve(file.getKey()))) {
                    file.getValue().writeTo(content);
                }
            }
            new ReportGenerator(configuration(result)).generateSingleFile(scratch, List.of(scratch));
            copyWithoutTracker(scratch.resolve("index.html"), out);
        } finally {
            AtomicFolderUpdate.deleteTree(scratch);
        }
    }

    // Allure's default set has a plugin that sends usage data, so the ones that the page needs are named here.
    private static Configuration configuration(RunResult result) {
        return ConfigurationBuilder.empty()
                .withReportName("meshcert: " + result.verdict().label())
                .withExtensions(List.of(
                        new TagsPlugin(),
                        new RetryPlugin(),
                        new RetryTrendPlugin(),
                        new SeverityPlugin(),
                        new HistoryPlugin(),
                        new HistoryTrendPlugin(),
                        new CategoriesPlugin(),
                        new CategoriesTrendPlugin(),
                        new DurationPlugin(),
                        new DurationTrendPlugin(),
                        new StatusChartPlugin(),
                        new TimelinePlugin(),
                        new SuitesPlugin(),
                        new TestsResultsPlugin(),
                        new AttachmentsPlugin(),
                        new SummaryPlugin(),
                        new ExecutorPlugin(),
                        new LaunchPlugin(),
                        new Allure1EnvironmentPlugin(),
                        new Allure2Plugin()))
                .build();
    }

    // Only an environment variable keeps the tracker out of the page, and a process cannot set its own.
    private static void copyWithoutTracker(Path page, OutputStream out) throws IOException {
        boolean ended = false;
        try (BufferedReader lines = Files.newBufferedReader(page)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!line.contains(TRACKER)) {
                    out.write((line + "\n" + (line.equals("<head>") ? OFFLINE : "")).getBytes(UTF_8));
                }
                ended |= line.equals("</html>");
            }
        }
        // The generator only logs a failure to write.
        if (!ended) {
            throw new IOException("Allure's report was cut short in " + page.getParent());
        }
    }
}
