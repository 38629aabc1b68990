package dev.meshcert.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The example firmware in a process of its own, which says where it can be reached. */
public final class RunningFirmware implements AutoCloseable {
    private static final long START_SECONDS = 30;

    private final Process process;
    private final String uri;

    private RunningFirmware(Process process, String uri) {
        this.process = process;
        this.uri = uri;
    }

    /** The device's URI is the scheme and the announcement's first group. */
    static RunningFirmware start(List<String> command, String scheme, Pattern announcement) {
        Process process;
        try {
            process = new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        try {
            String place = CompletableFuture.supplyAsync(() -> announced(process.inputReader(UTF_8), announcement))
                    .orTimeout(START_SECONDS, TimeUnit.SECONDS)
                    .join();
            return new RunningFirmware(process, scheme + place);
        } catch (RuntimeException e) {
            process.destroyForcibly();
            throw e;
        }
    }

    private static String announced(BufferedReader output, Pattern announcement) {
        StringBuilder log = new StringBuilder();
        return output.lines()
                .peek(line -> log.append('\n').append(line))
                .map(announcement::matcher)
                .filter(Matcher::find)
                .findFirst()
                .orElseThrow(() -> new AssertionError("the firmware ended before it was ready:" + log))
                .group(1);
    }

    /** What {@code --device} takes. */
    public String uri() {
        return uri;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
