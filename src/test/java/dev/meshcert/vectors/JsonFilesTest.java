package dev.meshcert.vectors;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JsonFilesTest {
    static Stream<String> broken() {
        return Stream.of("[NaN]", "[+1]", "// note\n{}", "{\"a\": [1", "[1}", "{} {}", "[".repeat(2000));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("broken")
    void aComplaintNamesNothingOfTheParser(String text) {
        assertThatThrownBy(() -> JsonFiles.parse("mine.json", text, root -> root))
                .hasMessageContaining("not JSON: ")
                .hasMessageNotContainingAny("Feature", "`", "Source:");
    }
}
