package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorsCommandTest {
    private static final String FILE = """
            {"format": 1, "codec": "mle", "vectors": [
              {"id": "request", "result": "valid", "bytes": "ff000302abcd",
               "fields": {"secured": false, "command": 0, "tlvs": [{"type": 3, "value": "abcd"}]}}]}
            """;

    @TempDir
    Path folder;

    @Test
    void theBundledVectorsPass() {
        Cli.Call call = Cli.call("vectors");

        assertThat(call.out()).matches("vectors: \\d{2,} passed, 0 failed\\R");
        assertThat(call.exitCode()).isZero();
    }

    @Test
    void aFolderSavedOnWindowsPasses() throws IOException {
        String saved =
                "\ufeff" + FILE.replace("\n", "\r\n").replace("abcd", "AB CD").replace("mle", "MLE");
        Files.writeString(folder.resolve("A.JSON"), saved, StandardCharsets.UTF_16LE);

        assertThat(Cli.call("vectors", folder).out()).contains("1 passed, 0 failed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ff000302abcd    | ff000302abce     | 1 | tlvs[0].value should be "abcd", but is abce
            ff000302abcd    | ff000303abcd     | 1 | refused
            ff000302abcd    | ff000302abcd0100 | 1 | tlvs should have 1 items, but has 2
            "command": 0    | "command": 1     | 1 | command should be 1, but is 0
            "command": 0    | "command": 0.5   | 1 | command should be 0.5
            "command": 0    | "comand": 0      | 1 | comand should be 0, but is absent
            false           | true             | 1 | secured should be true
            "valid"         | "invalid"        | 1 | should be refused
            "valid"         | "fine"           | 2 | vector request: 'result' must be
            "fields"        | "feilds"         | 2 | 'fields' must name at least one
            ff000302abcd    | ff000302abc      | 2 | two digits
            "format": 1     | "format": 2      | 2 | has format 2
            "mle"           | "zigbee"         | 2 | unknown codec
            "vectors"       | "vector"         | 2 | at least one vector
            "id": "request" | "id" "request"   | 2 | v.json:2: not JSON
            """)
    void aChangedFileIsNoticed(String from, String to, int exitCode, String complaint) throws IOException {
        Cli.Call call = Cli.call("vectors", Files.writeString(folder.resolve("v.json"), FILE.replace(from, to)));

        assertThat(call.out() + call.err()).contains(complaint);
        assertThat(call.exitCode()).isEqualTo(exitCode);
    }

    @Test
    void anEmptyFolderIsNoPass() {
        assertThat(Cli.call("vectors", folder).exitCode()).isEqualTo(2);
    }
}
