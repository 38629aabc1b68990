package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultsReaderTest {
    @TempDir
    Path folder;

    private Path file;
    private String text;

    @BeforeEach
    void writeResults() throws IOException {
        ReportFolder.write(SampleRuns.TIRED, folder);
        file = folder.resolve("results.json");
        text = Files.readString(file);
    }

    @Test
    void resultsComeBackAsTheyWere() {
        assertThat(ResultsReader.read(folder)).isEqualTo(SampleRuns.TIRED);
    }

    @Test
    void halfASurrogatePairDoesNotUpsetTheChecksum() {
        ReportFolder.write(SampleRuns.RUDE, folder);

        assertThat(ResultsReader.read(file).verdict()).isEqualTo(SampleRuns.RUDE.verdict());
    }

    @Test
    void anotherLayoutEncodingOrANewKeyIsNoEdit() throws IOException {
        ObjectMapper sorting = new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
        Object tree = sorting.readValue(text.replaceFirst("\\{", "{\"later\": [1],"), Object.class);
        Files.writeString(file, sorting.writeValueAsString(tree) + "\r\n", UTF_16);

        assertThat(ResultsReader.read(file)).isEqualTo(SampleRuns.TIRED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "non-conformant"         | "conformant"        | was changed after
            "verdict": "fail"        | "verdict": "pass"   | was changed after
            "level": "MUST"          | "level": "INFO"     | was changed after
            "name": "toy"            | "name": "other"     | was changed after
            "checksum"               | "sum"               | was changed after
            "format": 1              | "format": 2         | has format 2
            "format": 1,             | ''                  | is not a results file
            "verdict": "fail"        | "verdict": "fine"   | 'verdict' has no valid value
            "statement"              | "saying"            | 'statement' is missing
            "troubles": [ ]          | "troubles": [null]  | 'troubles' has no valid value
            "seed": 1                | "seed": 1, "seed": 1 | Duplicate field
            """)
    void anEditIsRefused(String from, String to, String complaint) throws IOException {
        Files.writeString(file, text.replace(from, to));

        assertThatThrownBy(() -> ResultsReader.read(file))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll(file.toString(), complaint);
    }

    @Test
    void aFileThatIsCutAnywhereIsRefused() throws IOException {
        for (int length = 0; length < text.length() - 1; length += 37) {
            Files.writeString(file, text.substring(0, length));

            assertThatThrownBy(() -> ResultsReader.read(file)).isInstanceOf(UsageException.class);
        }
    }
}
