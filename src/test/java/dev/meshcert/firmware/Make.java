package dev.meshcert.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Builds the C code. */
final class Make {
    static final Path AGENT = Path.of("rigs", "agent").toAbsolutePath();
    static final Path FIRMWARE = Path.of("rigs", "firmware").toAbsolutePath();

    private Make() {}

    /** Returns what it printed. Warnings are errors. */
    static String run(Path folder, Path output, String... arguments) {
        Tools.require("make");
        // Make cannot take a path with a space, which the checkout's may have.
        String out = "OUT=" + folder.relativize(output.toAbsolutePath());
        List<String> command =
                new ArrayList<>(List.of("make", "-s", "-j2", "-C", folder.toString(), out, "CC=gcc", "CFLAGS=-Werror"));
        command.addAll(List.of(arguments));
        return outputOf(command);
    }

    static String outputOf(List<String> command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s printed:%n%s", command, printed)
                    .isZero();
            return printed;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
