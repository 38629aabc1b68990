package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.agent.AgentServer;
import dev.meshcert.rig.channel.UdpChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Execution(ExecutionMode.CONCURRENT)
class LossyLineTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("dev.meshcert.rig.Benches#protocols")
    void onePercentOfLinesDamagedOrLostEachWayChangesNoVerdict(String protocol) {
        Path rig = Benches.rigFile(folder, protocol, "transport = 'serial'", "port = 'tty'", "baud = 921600");
        Damage inwards = new Damage(1);
        Damage outwards = new Damage(2);
        Benches.Run run;
        try (FakeBoard unused = new FakeBoard(folder.resolve("tty"), protocol, (board, request) -> {
            for (String line : board.replyTo(inwards.to(request))) {
                board.print(outwards.logLine() + outwards.to(line + "\n"));
            }
        })) {
            run = Benches.runSample(rig);
        }

        Benches.assertSampleAsClean(run, protocol, folder);
        assertThat(run.resultsText()).contains("radio: rssi");
        assertThat(inwards.count).isGreaterThan(5);
        assertThat(outwards.count).isGreaterThan(5);
    }

    @Test
    void lostRepeatedAndReorderedDatagramsChangeNoVerdict() throws InterruptedException {
        AgentServer agent = new AgentServer(Benches.reference("mle"));
        AtomicBoolean over = new AtomicBoolean();
        try (UdpChannel socket = UdpChannel.listeningOn(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            BadNetwork outwards = new BadNetwork(3, socket::send);
            BadNetwork inwards =
                    new BadNetwork(4, request -> agent.answer(request).forEach(outwards::carry));
            Thread device = new Thread(() -> {
                while (!over.get()) {
                    Optional<String> request = socket.receive(20);
                    request.ifPresent(inwards::carry);
                }
            });
            device.start();
            Benches.Run run = Benches.runSample(Benches.rigFile(
                    folder, "mle", "transport = 'udp'", "address = 'localhost:" + socket.localPort() + "'"));
            over.set(true);
            device.join();

            Benches.assertSampleAsClean(run, "mle", folder);
        }
    }

    /** Spoils one line in a hundred, in one of the ways that a UART does. */
    private static final class Damage {
        private final Random random;
        private volatile int count;

        Damage(long seed) {
            random = new Random(seed);
        }

        synchronized String to(String line) {
            if (random.nextInt(100) != 0) {
                return line;
            }
            count++;
            int at = random.nextInt(line.length());
            String before = line.substring(0, at);
            return switch (random.nextInt(5)) {
                case 0 -> "";
                case 1 -> before;
                case 2 -> before + line.substring(at + 1);
                case 3 -> before + (char) (line.charAt(at) ^ (1 << random.nextInt(8))) + line.substring(at + 1);
                default -> before + "\u0000\u00ff" + line.substring(at);
            };
        }

        String logLine() {
            return switch (random.nextInt(20)) {
                case 0 -> "radio: rssi -71\r\n";
                case 1 -> "\u001b[31m\u0000\u00fe<MC no line end ";
                default -> "";
            };
        }
    }

    /** Loses some datagrams, repeats some, and holds some back until others have passed. */
    private static final class BadNetwork {
        private final Random random;
        private final Consumer<String> receiver;
        private final List<String> late = new ArrayList<>();

        BadNetwork(long seed, Consumer<String> receiver) {
            this.random = new Random(seed);
            this.receiver = receiver;
        }

        void carry(String datagram) {
            int fate = random.nextInt(200);
            if (fate == 1 || fate > 180) {
                late.add(datagram);
            }
            if (fate > 1) {
                receiver.accept(datagram);
            }
            if (!late.isEmpty() && random.nextInt(4) == 0) {
                receiver.accept(late.remove(random.nextInt(late.size())));
            }
        }
    }
}
