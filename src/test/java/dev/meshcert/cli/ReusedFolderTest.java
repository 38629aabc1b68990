package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What becomes of a run's capture when another command writes to its folder. */
class ReusedFolderTest {
    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    private Path capture;

    @BeforeEach
    void run() {
        succeed("run", "--requirement", "MLE-8-5", "--out", folder);
        capture = folder.resolve("capture.pcapng");
    }

    @Test
    void itStaysWithAReportOfTheSameRun() {
        succeed("report", "--out", folder);
        succeed("check", capture, "--protocol", "mle", "--out", folder);

        assertThat(capture).isNotEmptyFile();
        assertThat(folder.resolve("wireshark")).isNotEmptyDirectory();
    }

    @Test
    void itGoesWhenAnotherCaptureIsChecked() throws IOException {
        succeed("check", Files.copy(capture, elsewhere.resolve("field.pcapng")), "--protocol", "mle", "--out", folder);

        assertThat(capture).doesNotExist();
        assertThat(folder.resolve("wireshark")).doesNotExist();
    }

    @Test
    void itGoesWithAReportOfAnotherRunButTheUsersFilesStay() throws IOException {
        Path notes = Files.writeString(folder.resolve("wireshark/notes.txt"), "mine");
        succeed("run", "--requirement", "MLE-8-6", "--out", elsewhere);

        succeed("report", elsewhere, "--out", folder);

        assertThat(capture).doesNotExist();
        assertThat(notes).hasContent("mine");
    }

    @Test
    void aSniffersFileOfThatNameStays() throws IOException {
        Path moved = Files.move(capture, elsewhere.resolve("run.pcapng"));
        Files.writeString(capture, "recorded in the field by some other program");

        succeed("check", moved, "--protocol", "mle", "--out", folder);

        assertThat(capture).isNotEmptyFile();
    }

    private static void succeed(Object... arguments) {
        Cli.Call call = Cli.call(arguments);
        assertThat(call.exitCode()).as(call.err()).isZero();
    }
}
