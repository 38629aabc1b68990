package dev.meshcert.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyUnicodeFormReadsAlike(String charset) throws IOException {
        for (String mark : new String[] {"", "\ufeff"}) {
            Path file = Files.writeString(folder.resolve("f"), mark + "a = \"é\"\r\nb\rc\n", Charset.forName(charset));

            assertThat(TextFiles.read(file, 1)).isEqualTo("a = \"é\"\nb\nc\n");
        }
    }

    @Test
    void aLegacyCodePageIsRefusedWithItsLine() throws IOException {
        Path file = Files.writeString(folder.resolve("f"), "one\ntwo é\n", ISO_8859_1);

        assertThatThrownBy(() -> TextFiles.read(file, 1))
                .hasMessageEndingWith("f:2: not UTF-8 text; save the file as UTF-8");
    }

    @Test
    void whatCannotBeReadIsRefusedWithItsCause() throws IOException {
        Path large = Files.write(folder.resolve("large"), new byte[(1 << 20) + 1]);

        assertThatThrownBy(() -> TextFiles.read(large, 1)).hasMessageContaining("limit of 1 MiB");
        assertThatThrownBy(() -> TextFiles.read(folder, 1)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> TextFiles.read(folder.resolve("absent"), 1)).hasMessageContaining("no such file");
    }
}
