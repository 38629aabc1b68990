package dev.meshcert.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bench.Moment;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.rig.radio.FrameAgentDevice;
import dev.meshcert.rig.radio.RadioNetwork;
import dev.meshcert.rig.radio.SimulatedLinkLayer;
import dev.meshcert.rig.radio.spinel.Dongle;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The three carriers, from the command line. What the air does to verdicts is in {@code LossyAirTest}. */
@Execution(ExecutionMode.CONCURRENT)
class RadioRigsTest {
    private static final String ANSWERS = "MLE-9-d1";
    private static final String STRANGERS_DATA = "MLE-9-1";
    private static final String DEVICE = """
            [radio]
            channel = 20
            pan = 0x1234
            needs-acks = false
            [timeouts]
            tolerance = 500
            [capabilities]
            link-security = true
            advertisements = true
            challenge-back = true
            counter-idr = true
            link-timeout = true
            parameter-requests = true
            rejects-when-full = true
            retransmission = true
            router = true
            sends-link-requests = true
            sends-parameter-requests = true
            sends-updates = true
            short-address = true
            unicast-link-quality = true
            updates = true
            [timers]
            response = 20
            advertisement = 500
            link-timeout = 4000
            [values]
            address = "fe80::1:2:3:4"
            [keys]
            key = "000102030405060708090a0b0c0d0e0f"
            link-key = "f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff"
            """;

    @TempDir
    Path folder;

    private Path zepRig() throws IOException {
        try (DatagramSocket suite = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket device = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return Benches.rigFile(
                    folder,
                    "mle",
                    "transport = 'zep'",
                    "suite = 'localhost:" + suite.getLocalPort() + "'",
                    "address = 'localhost:" + device.getLocalPort() + "'",
                    DEVICE);
        }
    }

    private Child serve(Path rig, Object... more) throws Exception {
        Child child = Child.meshcert(
                folder,
                List.of(),
                Stream.concat(Stream.of("serve", "--bare", rig), Stream.of(more))
                        .toArray());
        child.awaitOutput("(serving)");
        return child;
    }

    @Test
    void overLossyZepALinkLayerFaultIsCaughtAndTheCaptureHasTheTrueFrames() throws Exception {
        Path rig = zepRig();
        try (Child device = serve(rig, "--fault", "MLE-9-2", "--loss", 10)) {
            Benches.Run run = Benches.run(rig, "MLE-9-2");

            assertThat(Cli.verdicts(run.folder()))
                    .as(device.printed() + run.call().out())
                    .containsEntry("MLE-9-2", "warn");
            Bytes capture = Bytes.copyOf(Files.readAllBytes(run.folder().resolve("capture.pcapng")));
            Bytes securedDataFrame = Bytes.of(0x69, 0xdc);
            assertThat(capture.indexOf(securedDataFrame)).isPositive();
            assertThat(capture.indexOf(Bytes.of(0x34, 0x12))).isPositive();
            assertThat(run.resultsText() + new String(capture.toArray(), UTF_8)).doesNotContain("f0f1f2f3");
        }
    }

    @Test
    void betweenTwoDonglesTheReferencePassesThoughOneIsUnplugged() throws Exception {
        try (Dongle far = new Dongle(folder.resolve("far"))) {
            Dongle near = far.neighbour(folder.resolve("near"));
            Path rig = Benches.rigFile(folder, "mle", "transport = 'spinel'", "port = 'near'", DEVICE);
            try (Child device = serve(rig, "--serial", far.path())) {
                CompletableFuture<Dongle> replugged = new CompletableFuture<>();
                RunListener plug = new RunListener() {
                    @Override
                    public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                        if (!replugged.isDone()) {
                            near.close();
                            replugged.complete(far.neighbour(near.path()));
                        }
                    }
                };
                RunResult result = Runner.run(
                        RigFile.read(rig, Fields.NONE).rig(),
                        Selection.of(List.of(Catalog.of(Protocols.named("mle"))), List.of(STRANGERS_DATA)),
                        RunOptions.of(1, false),
                        plug);
                replugged.join().close();

                assertThat(result.requirements())
                        .as(device.printed()
                                + result.troubles()
                                + result.requirements().get(0).reason())
                        .singleElement()
                        .returns("pass", found -> found.verdict().label());
                assertThat(result.troubles()).anyMatch(trouble -> trouble.contains("near is gone"));
            }
        }
    }

    @Test
    void aDeviceThatIsOffFailsNothingAndEndsTheRunWithAdvice() throws Exception {
        Path rig = zepRig();
        Files.writeString(rig, Files.readString(rig).replace("[timeouts]", "[timeouts]\ngreeting = 500"));

        Benches.Run run = Benches.run(rig, "MLE-9");

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.scenarios().values()).isSubsetOf("not-run", "inconclusive");
        assertThat(run.troubles()).contains("channel 20 in PAN 0x1234", "0201000200030004");
    }

    @Test
    void everyScenarioPassesInWholeFrames() {
        Rig framed = Rig.of(
                "frames",
                List.of(),
                wanted ->
                        FrameAgentDevice.over(new SimulatedLinkLayer(Benches.reference("mle")), RadioNetwork.DEFAULT));

        RunResult result = Runner.run(
                framed,
                Selection.of(List.of(Catalog.of(Protocols.named("mle"))), List.of()),
                RunOptions.of(1, false).withoutTraces(),
                RunListener.NONE);

        assertThat(result.verdict()).as(result.reason()).isEqualTo(RunVerdict.CONFORMANT);
        assertThat(result.requirements())
                .extracting(RequirementResult::verdict)
                .doesNotContain(Verdict.WARN, Verdict.INCONCLUSIVE, Verdict.NOT_RUN);
    }

    @Test
    void anAgentWithWholeFramesGetsTheVerdictsOfOneWithout() {
        Benches.assertSampleAsClean(Benches.runSample(frameAgent("")), "mle", folder);

        Cli.Call check = Cli.call(
                "check", "--protocol", "mle", folder.resolve("out/capture.pcapng"), "--out", folder.resolve("check"));
        assertThat(Cli.verdicts(folder.resolve("check")))
                .as(check.out())
                .containsEntry("MLE-7-2", "pass")
                .doesNotContainValue("fail");
    }

    @Test
    void anAgentsSecuredFrameIsSeenAsOne() {
        Benches.Run run = Benches.run(frameAgent("MLE-9-2"), "MLE-9-2", ANSWERS);

        assertThat(Cli.verdicts(run.folder())).containsEntry("MLE-9-2", "warn").containsEntry(ANSWERS, "pass");
    }

    private Path frameAgent(String fault) {
        String command = Cli.shellCommand("serve", "--protocol", "mle", "--stdio", "--frames", "--fault", fault);
        // Its JVM starts beside those of the other tests.
        return Benches.rigFile(
                folder,
                "mle",
                "transport = 'exec'",
                "command = '''" + command + " '''",
                "[timeouts]",
                "greeting = 60000");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            channel = 20     |                     | 'channel' is missing in [radio]
            0x1234           | 0xffff              | 'pan' must be a number from 0x0000 to 0xfffe
            0x1234           | "1234"              | 'pan' must be a number from 0x0000 to 0xfffe
            needs-acks       | need-acks           | did you mean 'needs-acks'?
            channel = 20     | channel = 20\\nsecurity-level = 4   | a level with a MIC
            channel = 20     | channel = 20\\nkey-identifier = 1   | 0, 1, 5 or 9 bytes of hex, in quotes
            f0f1             | f0                  | 'link-key' must be 16 bytes of hex
            'zep'            | 'spinel'            | either 'port' or 'command'
            'zep'            | 'bare'              | [radio] needs the transport
            """)
    void aMistakeInARigFileIsNamed(String right, String wrong, String message) throws IOException {
        Path rig = zepRig();
        Files.writeString(
                rig,
                Files.readString(rig).replace(right, Objects.toString(wrong, "").replace("\\n", "\n")));

        Cli.Call call = Benches.run(rig).call();

        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(call.err()).contains(message);
    }

    @Test
    void onlyMleRunsOverARadio() {
        assertThat(Cli.call("init", folder.resolve("amp.toml"), "--transport", "zep")
                        .err())
                .contains("use --protocol mle");
        assertThat(Cli.call("serve", "--protocol", "amp", "--stdio", "--frames").exitCode())
                .isEqualTo(2);
    }
}
