package dev.meshcert.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.WallClock;
import dev.meshcert.rig.channel.ProcessChannel;
import dev.meshcert.text.Durations;
import dev.meshcert.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The user's shell command that resets the device.
 *
 * @param timeout milliseconds that it may take
 */
public record ResetCommand(String command, Path folder, long timeout) {
    private static final int TAIL_BYTES = 1000;

    /** Returns once the command has succeeded; otherwise throws {@link DeviceLostException}. */
    public void run() {
        try {
            // A pipe would stay open in whatever the command leaves running, such as an emulator.
            Path output = Files.createTempFile("meshcert-reset", ".log");
            try {
                runInto(output);
            } finally {
                var unused = output.toFile().delete();
            }
        } catch (IOException e) {
            throw new DeviceLostException("cannot run the reset command: " + TextFiles.cause(e));
        }
    }

    public RigCheck check() {
        return new RigCheck("reset command", () -> {
            long began = WallClock.millis();
            run();
            return "it succeeds in " + Durations.format(WallClock.millis() - began);
        });
    }

    private void runInto(Path output) throws IOException {
        Process process = ProcessChannel.shell(command, folder)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        long giveUpAt = WallClock.millis() + timeout;
        try {
            process.getOutputStream().close();
            while (process.isAlive()) {
                if (WallClock.millis() >= giveUpAt) {
                    throw new DeviceLostException(
                            "the reset command did not end within " + Durations.format(timeout) + lastWords(output));
                }
                WallClock.sleep(2);
            }
        } finally {
            if (process.isAlive()) {
                ProcessChannel.end(process);
            }
        }
        if (process.exitValue() != 0) {
            throw new DeviceLostException(
                    "the reset command exited with status " + process.exitValue() + lastWords(output));
        }
    }

    private static String lastWords(Path output) throws IOException {
        try (InputStream in = Files.newInputStream(output)) {
            in.skipNBytes(Math.max(0, Files.size(output) - TAIL_BYTES));
            String tail = new String(in.readNBytes(TAIL_BYTES), ISO_8859_1).strip();
            return ProcessChannel.quoteLast(tail.substring(tail.lastIndexOf('\n') + 1));
        }
    }
}
