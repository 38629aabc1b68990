package dev.meshcert.rig;

import dev.meshcert.rig.channel.ProcessChannel;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A process of a test's, whose output goes to a file. */
record Child(Process process, Path output) implements AutoCloseable {
    static Child start(Path folder, List<String> command) throws IOException {
        Path output = Files.createTempFile(folder, "child", ".log");
        return new Child(
                new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .redirectOutput(output.toFile())
                        .start(),
                output);
    }

    /** The prefix is a command that runs another, such as {@code env}. */
    static Child meshcert(Path folder, List<String> prefix, Object... arguments) throws IOException {
        return start(
                folder,
                Stream.concat(prefix.stream(), Cli.command(arguments).stream()).toList());
    }

    /** Waits until it prints a match, and returns the match's first group. */
    String awaitOutput(String pattern) throws Exception {
        Matcher matcher = Pattern.compile(pattern).matcher("");
        Benches.await(
                pattern, () -> !process.isAlive() || matcher.reset(printed()).find());
        if (!matcher.reset(printed()).find()) {
            throw new AssertionError("it ended, having printed: " + printed());
        }
        return matcher.group(1);
    }

    Cli.Call finish() throws Exception {
        Benches.await("the process to end", () -> !process.isAlive());
        return new Cli.Call(process.exitValue(), printed(), "");
    }

    String printed() throws IOException {
        return Files.readString(output);
    }

    @Override
    public void close() {
        ProcessChannel.end(process);
    }
}
