package dev.meshcert.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.cli.Main;
import dev.meshcert.text.ShellWords;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Calls the command line as a user does, in this process or in another. */
public final class Cli {
    /** What a call printed, and its exit code. */
    public record Call(int exitCode, String out, String err) {}

    private Cli() {}

    /** Each argument is given as its string. */
    public static Call call(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.execute(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Call(exitCode, out.toString(), err.toString());
    }

    /** The command that runs meshcert in another JVM. */
    public static List<String> command(Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        return command;
    }

    /** {@link #command} as one line for a shell, as {@code exec:} takes it. */
    public static String shellCommand(Object... arguments) {
        return ShellWords.join(command(arguments));
    }

    public static JsonNode results(Path folder) {
        try {
            return new ObjectMapper().readTree(folder.resolve("results.json").toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The verdict on each id in a folder's results. */
    public static Map<String, String> verdicts(Path folder) {
        Map<String, String> verdicts = new LinkedHashMap<>();
        results(folder)
                .path("requirements")
                .forEach(entry -> verdicts.put(
                        entry.path("id").asText(), entry.path("verdict").asText()));
        return verdicts;
    }
}
