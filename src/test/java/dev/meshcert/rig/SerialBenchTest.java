package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fazecast.jSerialComm.SerialPort;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Pty;
import dev.meshcert.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerialBenchTest {
    /** Gives a pseudo-terminal the modem lines that it lacks, and prints their levels after each change. */
    private static final String MODEM_LINES = """
            #define _GNU_SOURCE
            #include <dlfcn.h>
            #include <stdarg.h>
            #include <stdio.h>
            #include <sys/ioctl.h>
            int ioctl(int fd, unsigned long request, ...) {
              static int lines = TIOCM_DTR | TIOCM_RTS;
              va_list rest;
              va_start(rest, request);
              int *bits = va_arg(rest, int *);
              va_end(rest);
              if (request == TIOCMGET) { *bits = lines; return 0; }
              else if (request == TIOCMSET) lines = *bits;
              else if (request == TIOCMBIS) lines |= *bits;
              else if (request == TIOCMBIC) lines &= ~*bits;
              else return ((int (*)(int, unsigned long, void *))dlsym(RTLD_NEXT, "ioctl"))(fd, request, bits);
              fprintf(stderr, "[dtr=%d rts=%d]\\n", !!(lines & TIOCM_DTR), !!(lines & TIOCM_RTS));
              return 0;
            }
            """;

    @TempDir
    Path folder;

    private final AtomicInteger resets = new AtomicInteger();
    private String lastReset = "";

    @Test
    void aBoardThatRebootsWhenThePortOpensIsGreetedOnceItIsUp() {
        Benches.Run run = run(rig(), (board, request) -> {
            if (board.requests() < 4) {
                board.print("\u0000\u00ff\u00f8rst:0x1 (POWERON_RESET)\r\n\u00e0\u001c");
            } else {
                board.answer(request);
            }
        });

        assertThat(run.exitCode()).isZero();
        assertThat(run.resultsText()).contains("POWERON_RESET");
    }

    @Test
    void aUsbPortThatVanishesAtEachResetCostsNoScenario() {
        Benches.Run run = run(rig(), (board, request) -> {
            board.answer(request);
            if (request.contains(" reset ")) {
                resets.incrementAndGet();
                Benches.pause(50);
                board.unplug();
                Benches.pause(20);
                board.plugIn();
            }
        });

        assertThat(run.scenarios().values()).containsOnly("pass");
        assertThat(run.exitCode()).isZero();
        assertThat(resets).hasValueGreaterThan(5);
    }

    @Test
    void aRebootInMidScenarioCountsAgainstThatScenarioOnly() {
        AtomicBoolean crashed = new AtomicBoolean();
        Benches.Run run = run(rig(), (board, request) -> {
            if (isInThirdScenario(request) && !crashed.getAndSet(true)) {
                board.print("HardFault at 0x0800\n");
                board.reboot();
            }
            board.answer(request);
        });

        assertThat(run.troubles()).contains("rebooted unasked in MLE-8-5");
        assertThat(run.resultsText()).contains("HardFault at 0x0800");
        assertOneScenarioIsLost(run);
    }

    @Test
    void theResetCommandBringsAHungBoardBack() {
        Path presses = folder.resolve("presses");
        Path rig = rig("reset = 'echo >> presses'", "[timeouts]", "reply = 1000");
        Benches.Run run = run(rig, (board, request) -> {
            if (!isInThirdScenario(request) || presses.toFile().length() > 1) {
                board.answer(request);
            }
        });

        assertThat(presses).hasSize(2);
        assertOneScenarioIsLost(run);
    }

    @Test
    void aPortThatStaysAwayEndsTheRunAndKeepsItsResults() {
        Benches.Run run = run(rig("[timeouts]", "reply = 1000", "greeting = 1500"), (board, request) -> {
            if (isInThirdScenario(request)) {
                board.unplug();
            }
            board.answer(request);
        });

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains("vanished", "did not come back: there is no serial port");
        assertThat(run.scenarios().values()).startsWith("pass", "pass", "inconclusive", "not-run");
    }

    @Test
    void aBusyPortIsReportedWithWhoHasIt() throws Exception {
        try (Pty pty = new Pty(folder.resolve("tty"));
                Child holder =
                        Child.meshcert(folder, List.of(), "serve", "--protocol", "mle", "--serial", pty.path())) {
            holder.awaitOutput("(serving)");

            Benches.Run run = Benches.run(rig("[timeouts]", "greeting = 100"));

            assertThat(run.exitCode()).isEqualTo(3);
            assertThat(run.troubles())
                    .contains("is busy", "process " + holder.process().pid());
        }
    }

    @Test
    void aPortIsFreeAgainAfterARun() {
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), "mle", FakeBoard::answer)) {
            assertThat(Benches.run(rig(), "MLE-8-5").exitCode()).isZero();

            SerialPort port =
                    SerialLine.at(folder.resolve("tty").toString(), 9600).open();
            assertThat(port.closePort()).isTrue();
        }
    }

    @Test
    void doctorSaysHowToGetPermission() throws Exception {
        List<String> withoutRootsPowers = System.getProperty("user.name").equals("root")
                ? List.of(Tools.require("setpriv").toString(), "--bounding-set=-dac_override", "--inh-caps=-all")
                : List.of();
        try (Pty pty = new Pty(folder.resolve("tty"))) {
            Files.setPosixFilePermissions(pty.path(), Set.of());

            Cli.Call call = Child.meshcert(folder, withoutRootsPowers, "doctor", "--rig", rig())
                    .finish();

            assertThat(call.exitCode()).isEqualTo(3);
            assertThat(call.out()).containsPattern("ok +port").containsPattern("FAIL +permissions .*dialout");
        }
    }

    @Test
    void aFileIsNeverWrittenToAsIfItWereAPort() {
        Path file = Benches.write(folder.resolve("tty"), "notes");

        assertThat(Benches.run(rig("[timeouts]", "greeting = 1")).troubles()).contains("not a serial port");
        assertThat(file).hasContent("notes");
    }

    @ParameterizedTest
    @CsvSource({"false, true, [dtr=0 rts=1]", "true, false, [dtr=1 rts=0]"})
    void dtrAndRtsAreSetAsTheRigFileSays(boolean dtr, boolean rts, String levels) throws Exception {
        Path library = folder.resolve("lines.so");
        Path source = Benches.write(folder.resolve("lines.c"), MODEM_LINES);
        List<String> compile = List.of(
                Tools.require("gcc").toString(),
                "-shared",
                "-fPIC",
                "-o",
                library.toString(),
                source.toString(),
                "-ldl");
        assertThat(Child.start(folder, compile).finish().exitCode()).isZero();
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), "mle", FakeBoard::answer)) {
            Path rig = rig("dtr = " + dtr, "rts = " + rts);

            Cli.Call call = Child.meshcert(folder, List.of("env", "LD_PRELOAD=" + library), "doctor", "--rig", rig)
                    .finish();

            assertThat(call.exitCode()).as(call.out()).isZero();
            assertThat(call.out().lines().filter(line -> line.startsWith("[dtr")))
                    .endsWith(levels);
        }
    }

    /** Counts the resets on the way by their seeds. The probes come first, and share one. */
    private boolean isInThirdScenario(String request) {
        String seed = request.replaceFirst("(?s).* seed=(\\d+).*", "$1");
        if (request.contains(" reset ") && !seed.equals(lastReset)) {
            resets.incrementAndGet();
            lastReset = seed;
        }
        return resets.get() == 4 && request.contains(" rx ");
    }

    private static void assertOneScenarioIsLost(Benches.Run run) {
        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.scenarios().values())
                .containsOnly("pass", "inconclusive")
                .containsOnlyOnce("inconclusive");
    }

    private Path rig(String... lines) {
        return Benches.rigFile(folder, "mle", "transport = 'serial'", "port = 'tty'", String.join("\n", lines));
    }

    private Benches.Run run(Path rig, BiConsumer<FakeBoard, String> script) {
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), "mle", script)) {
            return Benches.run(rig, "MLE-8-5");
        }
    }
}
