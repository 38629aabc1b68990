package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrokenDeviceTest {
    private static final String SERVE = Cli.shellCommand("serve", "--protocol", "mle", "--stdio");

    /** Passes on the probes, which share a seed, then two scenarios and the first frame of the third. */
    private static final String UNTIL_THE_THIRD = """
            resets=0
            while read -r line; do
              echo "$line"
              case $line in
                *' reset '*) seed=${line#*seed=}; seed=${seed%% *}
                  [ "$seed" = "${last-}" ] || resets=$((resets + 1)); last=$seed ;;
                *' rx '*) [ $resets -lt 4 ] || break ;;
              esac
            done
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void needsAShell() {
        Tools.require("sh");
    }

    @ParameterizedTest
    @Timeout(30)
    @CsvSource(delimiter = '|', textBlock = """
            sleep 100                       | the device is silent
            cat                             | only echoes what it is sent
            cat /dev/urandom                | no reply to 'hello' within 700 ms
            yes U-Boot                      | only other text, such as "U-Boot"
            echo no such chip >&2; exit 7   | exited with status 7; it last said "no such chip"
            ./missing                       | exited with status 127
            """)
    void aDeviceThatNeverGreetsEndsTheRunWithItsCause(String script, String cause) {
        Benches.Run run = Benches.run(rig(script, "greeting = 700"), "MLE-8-5");

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains(cause);
        assertThat(run.scenarios().values()).containsOnly("not-run");
    }

    @ParameterizedTest
    @Timeout(30)
    @CsvSource(delimiter = '|', textBlock = """
            true      | exited with status 0
            sleep 100 | the device is silent
            """)
    void aDeviceThatDiesOrHangsLeavesTheFinishedResults(String thereafter, String cause) {
        String script = "{ " + UNTIL_THE_THIRD + thereafter + "; } | " + SERVE;

        Benches.Run run = Benches.run(rig(script, "reply = 2500\nrecovery = 1"), "MLE-8-5");

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains(cause, "lost too often");
        assertThat(run.scenarios().values()).startsWith("pass", "pass", "inconclusive", "not-run");
    }

    @Test
    void aCrashCountsAgainstOneScenarioAndTheRunGoesOn() {
        String script = "[ -e crashed ] && exec " + SERVE + "\ntouch crashed\n{ " + UNTIL_THE_THIRD + "} | " + SERVE
                + "\necho HardFault >&2; exit 139";

        Benches.Run run = Benches.run(rig(script, ""), "MLE-8-5");

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains("lost in MLE-8-5", "status 139", "HardFault");
        assertThat(run.scenarios().values())
                .containsOnly("pass", "inconclusive")
                .containsOnlyOnce("inconclusive");
    }

    @Test
    void aUdpPortThatNobodyListensOnIsNamed() throws Exception {
        int port;
        try (DatagramSocket closed = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = closed.getLocalPort();
        }

        Benches.Run run = Benches.run(Benches.rigFile(
                folder,
                "mle",
                "transport = 'udp'",
                "address = 'localhost:" + port + "'",
                "[timeouts]",
                "greeting = 300"));

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains("nothing listens");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            echo no probe found; exit 4 | reset command exited with status 4; it last said "no probe found"
            sleep 100                   | reset command did not end within 700 ms
            """)
    void aResetCommandThatFailsIsNamed(String command, String cause) {
        Benches.Run run = Benches.run(Benches.rigFile(
                folder,
                "mle",
                "transport = 'exec'",
                "command = 'cat'",
                "reset = '" + command + "'",
                "[timeouts]",
                "reset = 700"));

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains(cause);
    }

    @Test
    void ctrlCWritesTheReportSoFarAndLeavesNoChild() throws Exception {
        Tools.require("env");
        Path rig =
                rig("trap '' INT TERM\n{ " + UNTIL_THE_THIRD + "touch stuck; sleep 100; } | " + SERVE, "reply = 90000");
        // A build that runs in the background would hand down an ignored SIGINT.
        List<String> interruptible = List.of("env", "--default-signal=INT");
        try (Child meshcert = Child.meshcert(folder, interruptible, Benches.runArguments(rig, "MLE-8-5"))) {
            Benches.await("the third scenario", () -> Files.exists(folder.resolve("stuck")));
            List<ProcessHandle> children = meshcert.process().descendants().toList();

            Child.start(
                            folder,
                            List.of(
                                    "sh",
                                    "-c",
                                    "kill -INT " + meshcert.process().pid()))
                    .finish();
            Benches.Run run = new Benches.Run(meshcert.finish(), folder.resolve("out"));

            assertThat(run.exitCode()).isNotIn(0, 1);
            assertThat(run.troubles()).contains("interrupted");
            assertThat(run.scenarios().values()).startsWith("pass", "pass").endsWith("not-run");
            assertThat(children).hasSizeGreaterThan(2);
            // A child that is dead but not yet reaped has no command any more.
            Benches.await(
                    "the children to end",
                    () -> children.stream()
                            .allMatch(child -> child.info().command().isEmpty()));
        }
    }

    private Path rig(String script, String timeouts) {
        Benches.write(folder.resolve("device.sh"), script);
        return Benches.rigFile(folder, "mle", "transport = 'exec'", "command = 'sh device.sh'", "[timeouts]", timeouts);
    }
}
