package dev.meshcert.capture;

import static dev.meshcert.capture.fixtures.CaptureFiles.LITTLE;
import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.linkSecured;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LiveCheckTest {
    private static final Bytes BREACH = radio(ALICE, 2, join("41", ipv6(TO_ALL.withHopLimit(64), 2)));

    @TempDir
    Path folder;

    private Process start(Object capture) throws IOException {
        return new ProcessBuilder(Cli.command("check", capture, "--protocol", "mle", "--key", KEY, "--out", folder))
                .redirectErrorStream(true)
                .start();
    }

    private static void send(OutputStream pipe, Bytes bytes) throws IOException {
        pipe.write(bytes.toArray());
        pipe.flush();
    }

    @Test
    void printsBreachesAsTheyComeAndReportsOnASignal() throws IOException, InterruptedException {
        Process process = start("-");
        try (BufferedReader out = process.inputReader(UTF_8)) {
            OutputStream sniffer = process.getOutputStream();
            send(sniffer, pcap(230, radio(1), BREACH));
            assertThat(out.readLine()).startsWith("FAIL MLE-7-2 (MUST)  frame 2 from fe80::11:2233:4455:6601");

            Bytes sharedKey = linkSecured(join("49d8 09 cefa ffff", little(8, ALICE)), ALICE, KEY, join("00"));
            send(sniffer, join(LITTLE.record(3, 0, sharedKey, 0), "0102"));
            assertThat(out.readLine()).startsWith("FAIL MLE-4-2 (MUST)  frame 3");

            Bytes damaged = radio(4).flip(23, 1);
            send(sniffer, LITTLE.record(0x0201, 0, damaged, 0).from(2));
            assertThat(out.readLine()).startsWith("SUSPECT MLE-7-2 (MUST)  frame 4");
            send(sniffer, LITTLE.record(0x0201, 900, radio(4), 0));
            assertThat(out.readLine()).startsWith("WITHDRAWN MLE-7-2  frame 4");

            process.toHandle().destroy();
            assertThat(out.lines())
                    .anyMatch(line -> line.startsWith("NON-CONFORMANT") && line.endsWith("stopped after frame 5."));
            assertThat(process.waitFor()).isEqualTo(143);
            assertThat(Cli.verdicts(folder)).containsEntry("MLE-7-2", "fail");
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void aNamedPipeIsReadUntilItsWriterEnds() throws IOException, InterruptedException {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder(Tools.require("mkfifo").toString(), pipe.toString())
                        .start()
                        .waitFor())
                .isZero();
        Process process = start(pipe);
        try (BufferedReader out = process.inputReader(UTF_8)) {
            try (OutputStream sniffer = new GZIPOutputStream(Files.newOutputStream(pipe), true)) {
                send(sniffer, pcap(230, radio(1), BREACH));
                assertThat(out.readLine()).startsWith("FAIL MLE-7-2");
            }
            assertThat(out.lines()).anyMatch(line -> line.startsWith("Decoded 2 "));
            assertThat(process.waitFor()).isOne();
        } finally {
            process.destroyForcibly();
        }
    }
}
