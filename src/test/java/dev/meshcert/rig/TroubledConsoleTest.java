package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Serial lines on which the board is not to blame, or not its stack. */
class TroubledConsoleTest {
    private static final String ESC = "\033";

    @TempDir
    Path folder;

    @Test
    void aSmallFifoIsNamedByDoctorAndByARun() {
        try (FakeBoard board = board(FakeBoard::answer)) {
            board.keepOnly(64);
            Path rig = rig("[timeouts]", "reply = 1000");

            Cli.Call doctor = Cli.call("doctor", "--rig", rig);

            assertThat(doctor.exitCode()).isEqualTo(3);
            assertThat(doctor.out()).containsPattern("FAIL +long request .* 6[0-4] bytes.*overrun.*burst = 3[0-2]");
            assertThat(Benches.run(rig, "MLE-9-d1").troubles())
                    .contains("overrun")
                    .doesNotContain("silent");
        }
    }

    @Test
    void pacedWritesGetThroughASmallFifo() {
        try (FakeBoard board = board(FakeBoard::answer)) {
            board.keepOnly(64);

            Benches.Run run = Benches.run(rig("burst = 32", "pause = 5"), "MLE-8-5");

            assertThat(run.exitCode()).as(run.call().out() + run.call().err()).isZero();
        }
    }

    @Test
    void aSecondReaderIsNamedByDoctorAndByARun() throws Exception {
        Path tty = folder.resolve("tty");
        try (FakeBoard unused = board((board, request) -> {});
                Child reader =
                        Child.start(folder, List.of("sh", "-c", "exec <\"$0\"; echo open; exec cat", tty.toString()))) {
            reader.awaitOutput("(open)");
            String named = "cat (process " + reader.process().pid() + ")";
            Path rig = rig("[timeouts]", "greeting = 300");

            assertThat(Cli.call("doctor", "--rig", rig).out())
                    .containsPattern("FAIL +other readers")
                    .contains(named);
            assertThat(Benches.run(rig, "MLE-8-5").troubles()).contains(named).doesNotContain("silent");

            Path bare = Benches.rigFile(folder, "umesh", "transport = 'bare'", "port = 'tty'");
            assertThat(Benches.run(bare, "UMESH-ACCEPT-d1").troubles()).contains(named);
        }
    }

    @Test
    void theProgramThatProvidesAPseudoTerminalIsNoSecondReader() throws Exception {
        List<String> socat = List.of(
                Tools.require("socat").toString(), "pty,raw,echo=0,link=" + folder.resolve("tty"), "pty,raw,echo=0");
        try (Child unused = Child.start(folder, socat)) {
            Benches.await("the port", () -> Files.exists(folder.resolve("tty")));

            assertThat(Cli.call("doctor", "--rig", rig("[timeouts]", "greeting = 100"))
                            .out())
                    .containsPattern("ok +other readers");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {ESC + "[0m", ESC + "(B" + ESC + "[m\017", ESC + "[8D" + ESC + "[J", ESC + "]0;title\007", "\0"})
    void escapeCodesAroundALineDoNoHarm(String code) {
        try (FakeBoard unused = board((board, request) -> {
            board.print(ESC + "[1;33mlow " + ESC + "[31mbattery" + code + "\r\n");
            board.replyTo(request).forEach(line -> board.print(ESC + "[32m" + line + code + "\r\n"));
        })) {
            Benches.Run run = Benches.run(rig("[timeouts]", "greeting = 3000"), "MLE-8-5");

            assertThat(run.exitCode()).as(run.call().out()).isZero();
            assertThat(run.resultsText()).contains("low battery").doesNotContainIgnoringCase("\\u001b");
        }
    }

    @Test
    void aRefusedLineIsShown() {
        try (FakeBoard unused =
                board((board, request) -> board.replyTo(request).forEach(line -> board.print(line + " uart:~$\n")))) {
            assertThat(Benches.run(rig("[timeouts]", "greeting = 1000"), "MLE-8-5")
                            .troubles())
                    .containsPattern("damaged .*<MC \\d+ ok .* uart:~\\$");
        }
    }

    @Test
    void rtsCtsIsSwitchedOnInTheDriver() throws Exception {
        List<String> stty = List.of(
                Tools.require("stty").toString(),
                "-a",
                "-F",
                folder.resolve("tty").toString());
        List<String> seen = new CopyOnWriteArrayList<>();
        try (FakeBoard unused = board((board, request) -> {
            if (board.requests() == 1) {
                seen.add(assertDoesNotThrow(
                        () -> Child.start(folder, stty).finish().out()));
            }
            board.answer(request);
        })) {
            assertThat(Benches.run(rig("rtscts = true"), "MLE-8-5").exitCode()).isZero();
        }

        assertThat(seen.get(0)).contains(" crtscts");
    }

    @ParameterizedTest
    @CsvSource({"rtscts = true, rts = false, flow control drives RTS", "pause = 5, baud = 9600, needs 'burst'"})
    void keysThatDoNotGoTogetherAreRefused(String one, String other, String complaint) {
        assertThat(Benches.run(rig(one, other)).call().err()).contains(complaint);
    }

    private FakeBoard board(BiConsumer<FakeBoard, String> script) {
        return new FakeBoard(folder.resolve("tty"), "mle", script);
    }

    private Path rig(String... lines) {
        return Benches.rigFile(folder, "mle", "transport = 'serial'", "port = 'tty'", String.join("\n", lines));
    }
}
