package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The report that stands in a folder from the start of a command until its own is written. */
public final class UnfinishedReport {
    private static final String REASON = "Unfinished: the command is still running, or it ended without a report.";
    private static final int HEAD_BYTES = 4096;

    private UnfinishedReport() {}

    /** It is a run without requirements, so that every format shows it, and none as passed. */
    static RunResult of(String command, String suiteVersion) {
        return new RunResult(
                RunResult.FORMAT,
                RunVerdict.INCOMPLETE,
                REASON,
                0,
                false,
                false,
                suiteVersion,
                "",
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                0,
                subject(command),
                List.of(),
                List.of(subject(command) + " is unfinished"),
                null,
                null,
                List.of(),
                null,
                null);
    }

    static boolean is(RunResult result) {
        return result.reason().equals(REASON);
    }

    /** Whether a results file, or that of a folder, is this report. */
    public static boolean isAt(Path path) {
        return head(path).contains("\"reason\": \"" + REASON + "\"");
    }

    /** Whether it is, and this command left it. */
    public static boolean isAt(Path path, String command) {
        return isAt(path) && head(path).contains("\"" + subject(command) + "\"");
    }

    private static String subject(String command) {
        return "meshcert " + command;
    }

    // Every run asks this, and should not wait for a JSON parser to load.
    private static String head(Path path) {
        Path file = ResultsReader.fileAt(path);
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        } catch (IOException unreadable) {
            return "";
        }
    }
}
