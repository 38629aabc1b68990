package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RealClockDevice;
import dev.meshcert.device.WallClock;
import dev.meshcert.device.agent.AgentServer;
import dev.meshcert.device.agent.Line;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InitAndDoctorTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("dev.meshcert.rig.Benches#protocols")
    void eachStartingFileIsValidWithAllThatItOffersSwitchedOn(String protocol) throws IOException {
        for (String transport : RigFile.TRANSPORTS) {
            if (List.of("zep", "spinel").contains(transport) && !protocol.equals("mle")) {
                continue;
            }
            Path file = folder.resolve(transport + ".toml");
            assertThat(Cli.call("init", file, "--protocol", protocol, "--transport", transport)
                            .exitCode())
                    .isZero();
            String filled = Files.readString(file)
                    .replaceAll("# address = \"...\"(.*NEEDED)", "address = \"fe80::1\"$1")
                    .replaceAll("(?m)^# (?!dockerfile|command)(\\S+ = (?!\"\\.\\.\\.\"))", "$1");

            Rig rig = RigFile.read(Files.writeString(file, filled), Fields.NONE).rig();

            assertThat(rig.connector().protocol().orElseThrow().name()).isEqualTo(protocol);
            assertThat(rig.overrides().timers().asMap()).isNotEmpty();
        }
    }

    @Test
    void initNeverOverwrites() {
        Path file = Benches.write(folder.resolve("rig.toml"), "mine");

        Cli.Call call = Cli.call("init", file);

        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(call.err()).contains("exists already");
        assertThat(file).hasContent("mine");
    }

    @Test
    void doctorTakesAGoodRigThroughEveryStep() {
        Cli.Call call = doctor(FakeBoard::answer, "reset = 'echo'");

        assertThat(call.exitCode()).isZero();
        assertThat(call.out().replaceAll(" +", " "))
                .containsSubsequence(
                        "ok port",
                        "ok permissions",
                        "ok other readers",
                        "ok reset command",
                        "ok greeting",
                        "note declarations",
                        "ok reset",
                        "ok round trip",
                        "ok clock",
                        "ok long request",
                        "ok exchange",
                        "ok start-up",
                        "meshcert run --rig");
    }

    @Test
    void doctorStopsAtAMissingPort() {
        Cli.Call call = Cli.call("doctor", "--device", "serial:" + folder.resolve("unplugged"));

        assertThat(call.exitCode()).isEqualTo(3);
        assertThat(call.out()).containsPattern("FAIL +port .*check the cable").doesNotContain("greeting");
    }

    @Test
    void doctorSuspectsTheBaudRateOfALineThatBringsOnlyNoise() {
        Cli.Call call = doctor((board, request) -> board.print("\u00f8\u0080x\n"), "[timeouts]\ngreeting = 300");

        assertThat(call.exitCode()).isEqualTo(3);
        assertThat(call.out()).containsPattern("FAIL +greeting .*baud rate \\(115200");
    }

    @Test
    void doctorFindsAnAgentThatDoesNotComeBackFromAReset() {
        Cli.Call call = doctor(
                (board, request) -> {
                    if (!request.contains(" reset ")) {
                        board.answer(request);
                    }
                },
                "[timeouts]\ngreeting = 1000");

        assertThat(call.out()).containsPattern("FAIL +reset +no reply to 'reset'");
    }

    @Test
    void doctorFindsAClockThatCountsTicks() {
        AgentServer agent = new AgentServer(new RealClockDevice(Benches.reference("mle")));

        Cli.Call call = doctor(retimed(agent, time -> time / 10), "");

        assertThat(call.out()).containsPattern("FAIL +clock .*tick rate");
    }

    @Test
    void doctorFindsASteppedClockThatRunsByItself() {
        AgentServer agent = new AgentServer(Benches.reference("mle"));

        Cli.Call call = doctor(retimed(agent, time -> time + WallClock.millis()), "");

        assertThat(call.exitCode()).isEqualTo(3);
        assertThat(call.out()).contains("the device's clock moved by");
    }

    private static BiConsumer<FakeBoard, String> retimed(AgentServer agent, LongUnaryOperator clock) {
        return (board, request) -> {
            for (String text : agent.answer(request)) {
                try {
                    Line line = Line.decode(Line.Sender.AGENT, text);
                    Fields fields = line.fields()
                            .with("t", clock.applyAsLong(line.fields().number("t", 0)));
                    board.print(new Line(line.sender(), line.sequence(), line.verb(), fields).encode() + "\n");
                } catch (MalformedException e) {
                    throw new AssertionError(e);
                }
            }
        };
    }

    private Cli.Call doctor(BiConsumer<FakeBoard, String> script, String lines) {
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), "mle", script)) {
            return Cli.call(
                    "doctor", "--rig", Benches.rigFile(folder, "mle", "transport = 'serial'", "port = 'tty'", lines));
        }
    }
}
