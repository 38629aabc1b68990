package dev.meshcert.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PrintableTest {
    @Test
    void whatCouldSteerATerminalIsSpeltOut() {
        assertThat(Printable.of("é\u001b[2J\0\n\u009b\u202e\ud800"))
                .isEqualTo("é\\x1b[2J\\x00\\x0a\\x9b\\u202e\\ud800");
    }

    @Test
    void aPastedCommandKeepsEachWordWhole() {
        assertThat(ShellWords.join(List.of("run", "exec:a $(b) 'c'", "")))
                .isEqualTo("run 'exec:a $(b) '\\''c'\\''' ''");
    }
}
