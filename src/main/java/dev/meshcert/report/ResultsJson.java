package dev.meshcert.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.meshcert.results.RunResult;
import java.io.IOException;
import java.io.OutputStream;

/** Writes results.json. {@link ResultsReader} reads it. */
public final class ResultsJson {
    public static final String FILE = "results.json";

    static final String CHECKSUM = "checksum";

    private ResultsJson() {}

    public static void write(RunResult result, OutputStream out) throws IOException {
        try (JsonGenerator json = Json.open(out)) {
            ShallowIndenter indenter = new ShallowIndenter();
            json.setPrettyPrinter(new DefaultPrettyPrinter(
                            Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                    .withObjectIndenter(indenter)
                    .withArrayIndenter(indenter));
            json.writeStartObject();
            Json.writeComponents(json, result);
            json.writeStringField(CHECKSUM, ResultsChecksum.of(result));
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    /** Keeps each step and each entry of a trace on one line, which halves the file. */
    private static final class ShallowIndenter implements DefaultPrettyPrinter.Indenter {
        private static final int DEEPEST_BROKEN = 6;
        private static final DefaultIndenter LINES = new DefaultIndenter(" ", "\n");

        @Override
        public void writeIndentation(JsonGenerator json, int level) throws IOException {
            if (json.getOutputContext().getNestingDepth() <= DEEPEST_BROKEN) {
                LINES.writeIndentation(json, level);
            }
        }

        @Override
        public boolean isInline() {
            return false;
        }
    }
}
