package dev.meshcert.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentTest {
    private static final Path OUTPUT = Path.of("target", "test-agent").toAbsolutePath();

    @Test
    void takesUnderFourKilobytesOnACortexM3AndNeedsNoLibrary() {
        Tools.require("arm-none-eabi-gcc");
        List<String> textDataAndBss = List.of(Make.run(Make.AGENT, OUTPUT, "size")
                .lines()
                .toList()
                .get(1)
                .trim()
                .split("\\s+"));
        String imports = Make.outputOf(
                List.of("arm-none-eabi-nm", "-uj", OUTPUT.resolve("cortex-m3.o").toString()));

        assertThat(Integer.parseInt(textDataAndBss.get(0))).isBetween(1, 3999);
        assertThat(textDataAndBss.subList(1, 3)).containsOnly("0");
        assertThat(imports.lines()).isSubsetOf("memset", "memcpy");
    }

    @Test
    void passesItsUnitTests() {
        Tools.require("gcc");
        assertThat(Make.run(Make.AGENT, OUTPUT, "test")).containsPattern("[1-9]\\d* tests passed");
    }

    @Test
    void survivesFuzzingThatReachesEveryRecoveryRule() {
        Tools.require("gcc");
        assertThat(Make.run(Make.AGENT, OUTPUT, "fuzz", "SEED=1", "LINES=100000"))
                .startsWith("100000 lines")
                .doesNotContain(" 0 ");
    }

    @Test
    void compilesWithThePortingGuidesCode(@TempDir Path folder) throws IOException {
        Tools.require("gcc");
        String code = Pattern.compile("```c\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs", "port-the-agent.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
        Path port = Files.writeString(folder.resolve("port.c"), code);
        Files.writeString(folder.resolve("my_stack.h"), """
                void my_stack_start(void), my_stack_stop(void), my_stack_process(void), my_storage_erase(void);
                void my_stack_link(unsigned, bool), my_stack_receive(unsigned, const uint8_t *, size_t);
                bool my_stack_send(const uint8_t *, const uint8_t *, size_t, bool);
                uint32_t my_stack_time_to_next_timer(void);
                void my_uart_write(char);
                char my_uart_read(void);
                """);

        assertThat(code).contains("mc_init");
        assertThat(Make.outputOf(List.of("gcc", "-std=c99", "-fsyntax-only", "-I" + Make.AGENT, port.toString())))
                .isEmpty();
    }
}
