package dev.meshcert.rig.channel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.agent.Line;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.text.EscapeCodes;
import dev.meshcert.text.Printable;
import dev.meshcert.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A device that is a child process. Its standard error is part of its log. */
public final class ProcessChannel implements LineChannel {
    private final Process process;
    private final StreamChannel streams;
    private final Thread errorReader;
    private String lastWords = "";

    private ProcessChannel(Process process) {
        this.process = process;
        this.streams =
                new StreamChannel(process.getInputStream(), process.getOutputStream(), Pacing.NONE, this::whyEnded);
        this.errorReader = streams.alsoRead(process.getErrorStream());
    }

    /** Runs a command line through the system's shell, in a folder. */
    public static ProcessChannel start(String command, Path folder) {
        try {
            return new ProcessChannel(shell(command, folder).start());
        } catch (IOException e) {
            throw new DeviceLostException("cannot start the device's process: " + TextFiles.cause(e));
        }
    }

    public static ProcessBuilder shell(String command, Path folder) {
        boolean windows = System.getProperty("os.name", "").startsWith("Windows");
        return new ProcessBuilder(windows ? List.of("cmd", "/c", command) : List.of("/bin/sh", "-c", command))
                .directory(folder.toAbsolutePath().toFile());
    }

    /** Ends a process and all that it started, by force if they linger. */
    public static void end(Process process) {
        List<ProcessHandle> descendants = process.descendants().toList();
        descendants.forEach(ProcessHandle::destroy);
        // The handle, unlike the Process, does not close streams that another thread may be blocked on.
        process.toHandle().destroy();
        hasExited(process);
        descendants.forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
    }

    private static boolean hasExited(Process process) {
        try {
            return process.waitFor(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private String whyEnded() {
        String how = hasExited(process) ? "exited with status " + process.exitValue() : "closed its output";
        try {
            errorReader.join(200);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        streams.unread().forEach(this::remember);
        return "the device's process " + how + quoteLast(lastWords);
    }

    /** The end of a message about a program, given its last line as a channel has it: one byte to a character. */
    public static String quoteLast(String line) {
        String said = Printable.shortened(EscapeCodes.strip(new String(line.getBytes(ISO_8859_1), UTF_8)), 200);
        return said.isEmpty() ? "" : "; it last said \"" + said + "\"";
    }

    private void remember(String line) {
        if (!Line.hasMarker(line) && !EscapeCodes.strip(line).isBlank()) {
            lastWords = line;
        }
    }

    @Override
    public void send(String line) {
        streams.send(line);
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        Optional<String> line = streams.receive(timeoutMillis);
        line.ifPresent(this::remember);
        return line;
    }

    @Override
    public void close() {
        end(process);
        streams.close();
    }
}
