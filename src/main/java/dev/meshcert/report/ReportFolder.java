package dev.meshcert.report;

import dev.meshcert.results.RunResult;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The folder that a run's reports go to. */
public final class ReportFolder {
    private ReportFolder() {}

    public static void write(RunResult result, Path folder) {
        try {
            Files.createDirectories(folder);
            try (OutputStream out = Files.newOutputStream(folder.resolve("results.json"))) {
                ResultsJson.write(result, out);
            }
        } catch (IOException e) {
            throw new UsageException("cannot write to " + folder + ": " + TextFiles.cause(e));
        }
    }
}
