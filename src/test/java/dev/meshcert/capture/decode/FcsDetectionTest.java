package dev.meshcert.capture.decode;

import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.big;
import static dev.meshcert.capture.fixtures.TestPackets.ipv4;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static dev.meshcert.capture.fixtures.TestPackets.request;
import static dev.meshcert.capture.fixtures.TestPackets.withFcs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.capture.fixtures.WrappedSamples;
import dev.meshcert.lowpan.Udp;
import dev.meshcert.results.RunVerdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FcsDetectionTest {
    private static final int FRAMES = 40;

    /** Compressed, so that nothing but the frame's end gives the message's. */
    private static Bytes frame(int counter, boolean checksum) {
        Bytes ip = ipv6(TO_ALL, counter);
        return radio(ALICE, counter, join("7f3b 01", checksum ? "f0" : "f4", "4d4c 4d4c", ip.from(checksum ? 46 : 48)));
    }

    private static Bytes ended(Bytes frame, String trailer) {
        CRC32 crc = new CRC32();
        crc.update(frame.toArray());
        return switch (trailer) {
            case "fcs16" -> withFcs(frame);
            case "fcs32" -> join(frame, little(4, crc.getValue()));
            case "quality" -> join(frame, "d0", big(1, 37L * frame.at(2)));
            default -> join(frame, trailer);
        };
    }

    private static Bytes[] frames(String trailer, boolean checksum) {
        return IntStream.rangeClosed(1, FRAMES)
                .mapToObj(counter -> ended(frame(counter, checksum), trailer))
                .toArray(Bytes[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "195, d0ec, TI radio",
        "195, 0000, 2 bytes that are no FCS",
        "195, quality, 2 bytes that are no FCS",
        "195, 00000000, 4 bytes that are no FCS",
        "195, fcs32, 32 bits",
        "195, '', they have no FCS",
        "230, fcs16, they end in an FCS of 16 bits",
        "230, fcs32, 32 bits",
        "230, d0ec, TI radio",
        "230, 0000, 2 bytes that are no FCS"
    })
    void findsWhereFramesEndAndSaysSo(int linkType, String trailer, String notice) {
        for (boolean checksum : new boolean[] {true, false}) {
            CheckResult checked = CheckResult.mle(pcap(linkType, frames(trailer, checksum)));

            assertThat(checked.tally()).isEqualTo(FRAMES + " judged, 0 other traffic, 0 left out");
            assertThat(checked.notices()).contains(notice);
            assertThat(CheckResult.mle(pcap(linkType, ended(frame(1, checksum), trailer)))
                            .messages())
                    .isOne();
        }
    }

    @ParameterizedTest
    @CsvSource({"d0ec, TI CC24xx metadata", "fcs32, ITU-T CRC-32"})
    void tsharkFindsTheSameWhenItIsTold(String trailer, String format, @TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("a.pcap"), pcap(195, frames(trailer, true)).toArray());

        assertThat(Tshark.lines(file, "-o", "wpan.fcs_format:" + format, "-Y", "udp.length == 30"))
                .hasSize(FRAMES);
    }

    @Test
    void aWrongFcsBesideRightOnesIsDamageWhereverItComes() {
        Bytes[] frames = frames("fcs16", true);
        for (int damaged : new int[] {0, 1, 2, 20, 37, 38, 39}) {
            frames[damaged] = frames[damaged].flip(15, 1);
        }
        CheckResult checked = CheckResult.mle(pcap(195, frames));

        assertThat(checked.verdict()).isEqualTo(RunVerdict.PARTIAL);
        assertThat(checked.notices()).startsWith("frames 1, 2, 3, 21, 38, 39, 40: damaged on the way, by the FCS");
    }

    @Test
    void aTiRadioFlagsDamageItselfAndVouchesForTheRest() {
        Bytes[] frames = frames("d0ec", true);
        frames[0] = ended(frame(1, true).flip(15, 1), "d06c");
        CheckResult flagged = CheckResult.mle(pcap(195, frames));
        frames[0] = ended(frame(1, true).flip(15, 1), "d0ec");

        assertThat(flagged.verdict()).isEqualTo(RunVerdict.PARTIAL);
        assertThat(flagged.notices()).startsWith("frame 1: damaged");
        assertThat(CheckResult.mle(pcap(195, frames)).breaches()).containsExactly("MLE-7-2");
    }

    @Test
    void aHostsOwnFramesMayHaveZerosBesideOthersWithAnFcs() {
        Bytes[] frames = frames("fcs16", true);
        frames[7] = ended(frame(8, true), "0000");

        assertThat(CheckResult.mle(pcap(195, frames)).messages()).isEqualTo(FRAMES);
    }

    @Test
    void anotherSniffersFramesMayFollowInOneFile() {
        Bytes[] frames = frames("d0ec", true);
        System.arraycopy(frames("fcs16", true), 0, frames, 0, 10);

        assertThat(CheckResult.mle(pcap(195, frames)).messages()).isEqualTo(FRAMES);
    }

    @Test
    void sniffersThatReportToOneHostAreToldApart() {
        Bytes withRightFcs = WrappedSamples.zep(true, ended(frame(1, true), "fcs16"));
        Bytes withSignal =
                WrappedSamples.zep(true, ended(frame(2, true), "1234")).with(6, 2);

        assertThat(CheckResult.mle(pcap(228, ipv4(1, 17_754, withRightFcs), ipv4(1, 17_754, withSignal)))
                        .messages())
                .isEqualTo(2);
    }

    @Test
    void ethernetsPaddingIsNoPartOfAShortFrame() {
        Bytes clear = Udp.packet(TO_ALL, join("ff", request(9)));
        Bytes frame = withFcs(radio(ALICE, 1, join("7f3b 01 f0 4d4c 4d4c", clear.from(46))));
        Bytes padded = join("ffffffffffff 020000000001 809a", frame, Bytes.zeros(46 - frame.length()));

        assertThat(CheckResult.mle(pcap(1, padded)).messages()).isOne();
    }
}
