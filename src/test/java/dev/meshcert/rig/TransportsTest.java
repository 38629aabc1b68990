package dev.meshcert.rig;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Pty;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A served reference gets the verdicts of the one in this process. */
class TransportsTest {
    private static final String PROTOCOLS = "dev.meshcert.rig.Benches#protocols";

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(PROTOCOLS)
    void overStandardStreams(String protocol) {
        String uri = "exec:" + Cli.shellCommand("serve", "--protocol", protocol, "--stdio");

        Benches.assertAsClean(
                new Benches.Run(Cli.call("run", "--device", uri, "--out", folder), folder), protocol, folder);
    }

    @ParameterizedTest
    @MethodSource(PROTOCOLS)
    void overUdp(String protocol) throws Exception {
        try (Child server =
                Child.meshcert(folder, List.of(), "serve", "--protocol", protocol, "--udp", "127.0.0.1:0")) {
            assertSameVerdictsInASample(protocol, server.awaitOutput("serving on (\\S+)\\R"));
        }
    }

    @ParameterizedTest
    @MethodSource(PROTOCOLS)
    void overAPseudoTerminal(String protocol) throws Exception {
        try (Pty host = new Pty(folder.resolve("host"));
                Pty board = new Pty(folder.resolve("board"));
                Child server =
                        Child.meshcert(folder, List.of(), "serve", "--protocol", protocol, "--serial", board.path())) {
            Pty.join(host, board);
            server.awaitOutput("(serving)");
            assertSameVerdictsInASample(protocol, "serial:" + host.path());
        }
    }

    private void assertSameVerdictsInASample(String protocol, String uri) {
        Benches.Run run = Benches.runSample(folder, "--device", uri);
        Benches.assertSampleAsClean(run, protocol, folder);
    }
}
