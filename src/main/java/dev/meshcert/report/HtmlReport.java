package dev.meshcert.report;

import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.RunResult;
import java.io.IOException;
import java.io.OutputStream;

/** report.html: the order of its sections. All of it reads without a script; the script adds search and filters. */
final class HtmlReport {
    private HtmlReport() {}

    static void write(RunResult result, OutputStream out) throws IOException {
        FuzzResult fuzz = result.fuzz();
        if (fuzz != null) {
            Page.write(out, "Fuzzing: " + Wording.subject(result) + " - meshcert", page -> {
                FuzzSection.write(page, result, fuzz);
                DeviceSection.write(page, result);
            });
            return;
        }
        Page.write(out, Wording.verdict(result) + ": " + Wording.subject(result) + " - meshcert", page -> {
            VerdictSection.write(page, result);
            MatrixSection.write(page, result);
            DeviceSection.write(page, result);
            RequirementsSection.write(page, result);
            LegendSection.write(page, result);
        });
    }
}
