package dev.meshcert.capture;

import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CaptureFiles;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.lowpan.Udp;
import dev.meshcert.testing.Cli;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
    @TempDir
    Path folder;

    @Test
    void citesTheFrameAndWritesResultsWithoutTheKey() throws IOException {
        Path capture = capture(TestPackets.ipv6(TO_ALL, 1), TestPackets.ipv6(TO_ALL.withHopLimit(64), 2));

        Cli.Call call = Cli.call("check", capture, "--protocol", "MLE", "--key", KEY, "--out", folder);

        assertThat(call.exitCode()).isEqualTo(1);
        assertThat(call.out()).contains("FAIL MLE-7-2", "hop limit 64 (frame 2)");
        assertThat(Cli.results(folder).path("messages").asInt()).isEqualTo(2);
        assertThat(call.out() + Cli.results(folder)).doesNotContain(KEY.hex());
    }

    @Test
    void aBrokenShouldFailsOnlyWhenStrict() throws IOException {
        Path capture = capture(Udp.packet(TO_ALL, TestPackets.join("ff", TestPackets.request(1))));

        assertThat(Cli.call("check", capture, "--protocol", "mle", "--out", folder)
                        .exitCode())
                .isZero();
        assertThat(Cli.verdicts(folder)).containsEntry("MLE-7-3", "warn");
        assertThat(Cli.call("check", capture, "--protocol", "mle", "--strict", "--out", folder)
                        .exitCode())
                .isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "mle, --key, c0c1c2, 16 bytes",
        "amp, --key, c0c1c2, has no keys",
        "mle, --thread-key, c0c1c2, 16 bytes",
        "umesh, --thread-key, c0c1c2, --protocol mle",
        "mle, --port, 5, --set mle.port",
        "amp, --port, 70000, from 1 to 65535",
        "mle, --context, 0=fd00::/48, prefix of 64 bits",
        "mle, --context, 16=fd00::, from 0 to 15",
        "umesh, --value, l3-uorb=4, l3-uorp",
    })
    void aWrongOptionIsNamed(String protocol, String option, String value, String hint) throws IOException {
        Cli.Call call = Cli.call("check", capture(), "--protocol", protocol, option, value, "--out", folder);

        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(call.err()).contains(hint).doesNotContain("c0c1c2");
    }

    @Test
    void aFileThatCannotBeReadIsAWrongCall() {
        assertThat(Cli.call("check", folder.resolve("none"), "--protocol", "mle", "--out", folder)
                        .exitCode())
                .isEqualTo(2);
        assertThat(Cli.call("check", folder, "--protocol", "mle", "--out", folder)
                        .exitCode())
                .isEqualTo(2);
    }

    @Test
    void endlessSendersAndFragmentsFitASmallHeap() throws IOException, InterruptedException {
        Path capture = capture();
        Bytes request = TestPackets.join("ff", TestPackets.request(1));
        Bytes lastFragment =
                Udp.packet(TO_ALL, Bytes.zeros(8)).with(6, 44).with(42, 0xff).with(43, 0xf8);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(capture))) {
            out.write(CaptureFiles.pcap(101).toArray());
            for (int i = 0; i < 60_000; i++) {
                Bytes packet = i % 30 == 0
                        ? lastFragment.with(46, i >> 8).with(47, i)
                        : Udp.packet(TestPackets.sentBy(i, "ff02::1"), request);
                out.write(CaptureFiles.LITTLE.record(0, 0, packet, 0).toArray());
            }
        }
        List<String> command = new ArrayList<>(Cli.command("check", capture, "--protocol", "mle", "--out", folder));
        command.add(1, "-Xmx64m");
        Path log = folder.resolve("log.txt");

        int exitCode = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();

        assertThat(Files.readString(log)).contains("Decoded 58000 ", "memory ran short");
        assertThat(Cli.results(folder).toString()).contains("Frames from other senders");
        assertThat(exitCode).isZero();
    }

    private Path capture(Bytes... packets) throws IOException {
        return Files.write(
                folder.resolve("capture.pcap"), CaptureFiles.pcap(101, packets).toArray());
    }
}
