package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Pty;
import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example files for bare AMP and uMesh, against {@code serve --bare}. */
@Execution(ExecutionMode.CONCURRENT)
class BareRigsTest {
    private static final String LOWEST_ADDRESS = "AMP-2.3.3-8";
    private static final String UNICAST = "UMESH-ACCEPT-d2";

    @TempDir
    Path folder;

    @Test
    void ampRunsWithoutAResetAndLeavesWhatNeedsTheAgent() throws Exception {
        Path rig = ampRig("");
        try (Child unused = serve(rig)) {
            Benches.Run run = Benches.run(rig, LOWEST_ADDRESS, "AMP-2.3.6-2");

            assertThat(Cli.verdicts(run.folder()))
                    .containsEntry(LOWEST_ADDRESS, "pass")
                    .containsEntry("AMP-2.3.6-2", "not-run");
            assertThat(run.exitCode()).isEqualTo(3);
        }
    }

    @Test
    void anAmpFaultIsCaughtOnADeviceThatTheResetCommandWipes() throws Exception {
        Tools.require("sh");
        Path rig = ampRig("");
        Files.writeString(rig, Files.readString(rig).replace("# reset =", "reset ="));
        try (Child unused = serve(rig, "--reset-on", folder.resolve("reset"), "--fault", LOWEST_ADDRESS)) {
            Benches.Run run = Benches.run(rig, LOWEST_ADDRESS);

            assertThat(Cli.verdicts(run.folder())).containsEntry(LOWEST_ADDRESS, "fail");
            assertThat(run.resultsText()).contains("\"controls\":[\"reset\"]");
        }
    }

    @ParameterizedTest
    @CsvSource({"length, '', pass", "slip, " + UNICAST + ", fail"})
    void umeshIsJudgedThroughAModem(String framing, String fault, String verdict) throws Exception {
        Path rig = Benches.example(folder, "bare-umesh.toml", "");
        Files.writeString(rig, Files.readString(rig).replace("framing = \"length\"", "framing = '" + framing + "'"));
        try (Pty modem = new Pty(folder.resolve("modem"));
                Pty radio = new Pty(folder.resolve("radio"));
                Child unused = serve(rig, "--serial", radio.path(), "--fault", fault)) {
            Pty.join(modem, radio);

            assertThat(Cli.verdicts(Benches.run(rig, UNICAST).folder())).isEqualTo(Map.of(UNICAST, verdict));
        }
    }

    @Test
    void umeshIsFuzzedThroughAModemAsFarAsThatGoes() throws Exception {
        Path rig = Benches.example(folder, "bare-umesh.toml", "");
        Path out = folder.resolve("out");
        try (Pty modem = new Pty(folder.resolve("modem"));
                Pty radio = new Pty(folder.resolve("radio"));
                Child unused = serve(rig, "--serial", radio.path())) {
            Pty.join(modem, radio);
            Cli.Call call = Cli.call("fuzz", "--rig", rig, "--tries", 200, "--out", out);

            assertThat(call.exitCode()).as(call.toString()).isZero();
            assertThat(call.out()).contains("200 tries", "not fuzzed in the state keyed", "a reboot goes unseen");
        }
    }

    @Test
    @Timeout(60)
    void aDeviceThatIsNotThereFailsNothingAndEndsTheRun() throws IOException {
        Path rig = ampRig("greeting = 500");
        Files.writeString(rig, Files.readString(rig).replace("hello-interval = 2000", "hello-interval = 10"));

        Benches.Run run = Benches.run(rig, "AMP-2.3.3");

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains("nothing was heard from it");
        assertThat(run.scenarios().values()).contains("not-run").doesNotContain("pass", "fail", "warn");
    }

    @Test
    void serveDeletesNoFileThatHoldsSomething() throws IOException {
        Path rig = ampRig("");

        assertThat(Cli.call("serve", "--bare", rig, "--reset-on", rig).exitCode())
                .isEqualTo(2);
        assertThat(rig).exists();
    }

    /** The example, moved to ports that are free. */
    private Path ampRig(String timeouts) throws IOException {
        Path rig = Benches.example(folder, "bare-amp.toml", timeouts);
        List<DatagramSocket> taken = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            taken.add(new DatagramSocket(0, InetAddress.getLoopbackAddress()));
        }
        var free = taken.iterator();
        Files.writeString(
                rig,
                Pattern.compile(":4[78]1\\d")
                        .matcher(Files.readString(rig))
                        .replaceAll(port -> ":" + free.next().getLocalPort()));
        taken.forEach(DatagramSocket::close);
        return rig;
    }

    private Child serve(Path rig, Object... options) throws Exception {
        List<Object> arguments = new ArrayList<>(List.of("serve", "--bare", rig));
        arguments.addAll(List.of(options));
        Child server = Child.meshcert(folder, List.of(), arguments.toArray());
        server.awaitOutput("(serving)");
        return server;
    }
}
