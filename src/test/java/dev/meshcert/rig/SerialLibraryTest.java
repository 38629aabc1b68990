package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Pty;
import dev.meshcert.testing.Tools;
import dev.meshcert.text.ShellWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where the serial ports' native library is unpacked. Each test has a temporary and a home folder of its own. */
class SerialLibraryTest {
    @TempDir
    Path folder;

    private Path temporary;
    private Path home;

    @BeforeEach
    void makeFolders() throws IOException {
        temporary = Files.createDirectory(folder.resolve("tmp"));
        home = Files.createDirectory(folder.resolve("home"));
    }

    @Test
    void simultaneousFirstStartsShareNothingAndLeaveNothing() throws Exception {
        try (Pty one = new Pty(folder.resolve("one"));
                Pty two = new Pty(folder.resolve("two"))) {
            for (Child start : List.of(doctor(one, List.of()), doctor(two, List.of()))) {
                assertThat(start.finish().out())
                        .containsPattern("ok +permissions")
                        .doesNotContain("Exception");
            }
        }

        assertThat(temporary).isEmptyDirectory();
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void whatLiesInTheLibrarysUsualFolderIsNeitherLoadedNorTouched() throws Exception {
        Path library = Benches.write(temporary.resolve("jSerialComm/2.11.4/libjSerialComm.so"), "someone else's");
        Path other = Benches.write(temporary.resolve("jSerialComm/2.9.0/libjSerialComm.so"), "another program's");
        try (Pty pty = new Pty(folder.resolve("tty"))) {
            assertThat(doctor(pty, List.of()).finish().out()).containsPattern("ok +permissions");
        }

        assertThat(library).hasContent("someone else's");
        assertThat(other).exists();
    }

    @Test
    void whereNoFolderMayHoldProgramsOneLineGivesTheCure() throws Exception {
        try (Pty pty = new Pty(folder.resolve("tty"))) {
            Cli.Call call = doctor(pty, noexec(temporary, home)).finish();

            assertThat(call.exitCode()).isEqualTo(3);
            assertThat(call.out())
                    .containsPattern("FAIL .*noexec.*-Djava.io.tmpdir=")
                    .hasSizeLessThan(1000);
            assertThat(doctor(pty, noexec(temporary)).finish().out()).containsPattern("ok +permissions");
        }
    }

    /** The mounts are in a namespace of the command's own. */
    private static List<String> noexec(Path... folders) {
        Tools.requireRoot();
        StringBuilder script = new StringBuilder();
        for (Path each : folders) {
            script.append(ShellWords.join(List.of("mount", "-t", "tmpfs", "-o", "noexec", "none", each.toString())))
                    .append(" && ");
        }
        return List.of(Tools.require("unshare").toString(), "--mount", "sh", "-c", script + "exec \"$@\"", "sh");
    }

    private Child doctor(Pty pty, List<String> prefix) throws IOException {
        Path rig = Benches.rigFile(
                Files.createTempDirectory(folder, "rig"),
                "mle",
                "transport = 'serial'",
                "port = '" + pty.path() + "'",
                "[timeouts]",
                "greeting = 1");
        List<String> command = Cli.command("doctor", "--rig", rig);
        command.addAll(1, List.of("-XX:-UsePerfData", "-Djava.io.tmpdir=" + temporary, "-Duser.home=" + home));
        command.addAll(0, prefix);
        return Child.start(folder, command);
    }
}
