package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TcpConsoleTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "rfc2217"})
    void aConsoleThatHangsUpAtEachResetCostsNoScenario(String scheme) throws IOException {
        try (ConsoleServer server = new ConsoleServer(!scheme.equals("tcp"))) {
            server.hangsUpOnReset = true;

            Cli.Call call = Cli.call(
                    "run", "--device", scheme + "://" + server.address(), "--requirement", "MLE-8-5", "--out", folder);

            assertThat(call.exitCode()).as(call.out() + call.err()).isZero();
            assertThat(new Benches.Run(call, folder).scenarios().values()).containsOnly("pass");
            assertThat(server.connections).hasValueGreaterThan(5);
        }
    }

    @ParameterizedTest
    @CsvSource({"rts = false, 2c0501 2c0509 2c050c", "rtscts = true, 2c0503 2c0509"})
    void theRemotePortIsSetAsTheRigFileSays(String key, String controls) throws IOException {
        try (ConsoleServer server = new ConsoleServer(true)) {
            // This rate has a byte that Telnet must escape.
            Benches.Run run = run(server, "rfc2217", "baud = 130816", "dtr = false", key);

            assertThat(run.exitCode()).as(run.call().err()).isZero();
            assertThat(server.settings).contains("2c010001ff00", "2c0208", "2c0301", "2c0401");
            assertThat(server.settings)
                    .filteredOn(setting -> setting.startsWith("2c05"))
                    .containsExactly(controls.split(" "));
        }
    }

    @Test
    void aServerThatKeepsAnotherRateIsReported() throws IOException {
        try (ConsoleServer server = new ConsoleServer(true)) {
            server.onlyBaud = 9600;

            assertThat(run(server, "rfc2217", "[timeouts]", "greeting = 1").troubles())
                    .contains("9600 baud, not 115200");
        }
    }

    @Test
    void aRawPortThatIsTakenForRfc2217IsNamed() throws IOException {
        try (ConsoleServer server = new ConsoleServer(false)) {
            assertThat(run(server, "rfc2217", "[timeouts]", "greeting = 1").troubles())
                    .contains("does not speak RFC 2217", "tcp://");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "rfc2217"})
    void aServerThatTurnsTheClientAwayIsQuoted(String transport) throws IOException {
        try (ConsoleServer server = new ConsoleServer(true)) {
            server.refusal = "Port already in use";

            assertThat(run(server, transport, "[timeouts]", "greeting = 1500").troubles())
                    .contains("closed the connection", "Port already in use");
        }
    }

    @Test
    void doctorStopsAtAPortThatNothingListensOn() throws IOException {
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));

            Cli.Call call = Cli.call("doctor", "--device", "tcp://127.0.0.1:" + reserved.getLocalPort());

            assertThat(call.exitCode()).isEqualTo(3);
            assertThat(call.out()).contains("FAIL", "cannot connect to 127.0.0.1:");
        }
    }

    private Benches.Run run(ConsoleServer server, String transport, String... lines) {
        return Benches.run(
                Benches.rigFile(
                        folder,
                        "mle",
                        "transport = '" + transport + "'",
                        "address = '" + server.address() + "'",
                        String.join("\n", lines)),
                "MLE-8-5");
    }
}
