package dev.meshcert.capture.file;

import static dev.meshcert.capture.fixtures.CaptureFiles.BIG;
import static dev.meshcert.capture.fixtures.CaptureFiles.LITTLE;
import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.ethernet;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CaptureFiles;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.testing.Tools;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileFormatsTest {
    private static final Bytes LAWFUL = ipv6(TO_ALL, 1);
    private static final Bytes FORWARDED = ipv6(TO_ALL.withHopLimit(64), 2);

    @ParameterizedTest
    @CsvSource({
        "false, a1b2c3d4, 250000",
        "true, a1b2c3d4, 250000",
        "false, a1b23c4d, 250000000",
        "true, a1b23c4d, 250000000"
    })
    void readsClassicFilesInEachByteOrderAndResolution(boolean bigEndian, String magic, long quarterSecond) {
        CaptureFiles file = new CaptureFiles(bigEndian);
        CheckResult checked = CheckResult.mle(join(
                file.header(Long.parseLong(magic, 16), 101),
                file.record(10, 0, LAWFUL, 0),
                file.record(11, quarterSecond, FORWARDED, 0)));

        assertThat(checked.messages()).isEqualTo(2);
        assertThat(timeOfBreach(checked)).isEqualTo(1250);
    }

    @Test
    void readsSectionsOfEitherOrderWithTheirOwnInterfacesAndClocks() {
        CheckResult checked = CheckResult.mle(join(
                LITTLE.section(),
                LITTLE.anInterface(230),
                LITTLE.anInterface(1, LITTLE.option(9, Bytes.of(9))),
                LITTLE.packet(1, 5_000_000_000L, ethernet(1, LAWFUL)),
                LITTLE.block(5, Bytes.zeros(12)),
                LITTLE.packet(0, 5_000_000, radio(3)),
                BIG.section(),
                BIG.anInterface(229, BIG.option(9, Bytes.of(0x82)), BIG.option(14, BIG.number(8, 6))),
                BIG.block(3, BIG.number(4, LAWFUL.length()), ipv6(TO_ALL, 4)),
                BIG.block(0xbad, Bytes.zeros(4)),
                BIG.packet(0, 2, FORWARDED)));

        assertThat(checked.messages()).isEqualTo(4);
        assertThat(checked.on("MLE-7-2").reason()).endsWith("(frame 5)");
        assertThat(timeOfBreach(checked)).isEqualTo(1500);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsTheModifiedFormat(boolean bigEndian) {
        CaptureFiles file = new CaptureFiles(bigEndian);
        Bytes record = file.record(1, 0, FORWARDED, 0);
        Bytes capture = join(file.header(0xa1b2cd34L, 101), record.slice(0, 16), Bytes.zeros(8), FORWARDED);

        assertThat(CheckResult.mle(capture).breaches()).containsExactly("MLE-7-2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCutOffFileIsJudgedAsFarAsItGoesAndSaysSo(boolean pcapng) {
        Bytes first = pcapng ? join(BIG.section(), BIG.anInterface(101), BIG.packet(0, 0, LAWFUL)) : pcap(101, LAWFUL);
        Bytes second = pcapng ? BIG.packet(0, 1, FORWARDED) : LITTLE.record(1, 0, FORWARDED, 0);
        for (int kept : new int[] {1, 15, 40, second.length() - 1}) {
            CheckResult checked = CheckResult.mle(join(first, second.slice(0, kept)));

            assertThat(checked.verdict()).isEqualTo(RunVerdict.PARTIAL);
            assertThat(checked.messages()).isEqualTo(1);
            assertThat(checked.result().reason()).contains("cut off after frame 1");
        }
    }

    @Test
    void aFileThatCannotBeReadToItsEndIsIncomplete() {
        Bytes hugeRecord = join(pcap(101, LAWFUL), "00000000 00000000 ffffffff ffffffff", FORWARDED);
        Bytes start = join(BIG.section(), BIG.anInterface(101), BIG.packet(0, 0, LAWFUL));
        Bytes unknownInterface = join(start, BIG.packet(1, 0, FORWARDED));
        Bytes emptyBlock = join(start, Bytes.zeros(12), BIG.packet(0, 0, FORWARDED));

        for (Bytes file : new Bytes[] {hugeRecord, unknownInterface, emptyBlock}) {
            CheckResult checked = CheckResult.mle(file);
            assertThat(checked.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
            assertThat(checked.result().reason()).contains("damaged after frame 1");
        }
    }

    @Test
    void aPacketThatItsInterfaceFlagsIsNotJudged() {
        Bytes crcError = BIG.option(2, BIG.number(4, 1 << 24));
        CheckResult checked =
                CheckResult.mle(join(BIG.section(), BIG.anInterface(101), BIG.packet(0, 0, FORWARDED, crcError)));

        assertThat(checked.breaches()).isEmpty();
        assertThat(checked.notices()).startsWith("frame 1: damaged");
    }

    @ParameterizedTest
    @CsvSource({
        "'', is empty",
        "d4c3, neither a pcap nor a pcapng file",
        "6e6f74206120636170747572650a, 'if Wireshark opens it, convert it with: editcap'",
        "1f8b08, gzip data cannot be read (it ends too early)",
        "23466f726d61743d34, Daintree SNA file; convert it with: editcap",
        "fd377a585a00, xz -dc",
        "425a6839, bzip2 -dc",
        "504b0304, unzip",
        "fffed400c300, PowerShell",
        "30303030203431206338200a, text2pcap",
        "48690a d4c3b2a1, tail -c +4"
    })
    void namesWhatIsNoCaptureWithItsCure(String hex, String words) {
        assertThatThrownBy(() -> CheckResult.mle(join(hex)))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource({"snoop, Sun snoop", "netmon2, Network Monitor", "visual, Visual Networks", "5views, 5View"})
    void theCommandThatIsNamedConvertsWhatWiresharkWrites(String format, String name, @TempDir Path folder)
            throws IOException, InterruptedException {
        Path pcap = Files.write(
                folder.resolve("in.pcap"), pcap(1, ethernet(1, FORWARDED)).toArray());
        Path other = editcap(format, pcap, folder.resolve("other"));

        assertThatThrownBy(() -> CheckResult.mle(Bytes.copyOf(Files.readAllBytes(other))))
                .hasMessageContainingAll(name, "editcap -F pcapng");
        Path converted = editcap("pcapng", other, folder.resolve("out.pcapng"));
        assertThat(CheckResult.mle(Bytes.copyOf(Files.readAllBytes(converted))).breaches())
                .containsExactly("MLE-7-2");
    }

    private static Path editcap(String format, Path from, Path to) throws IOException, InterruptedException {
        String editcap = Tools.require("editcap").toString();
        assertThat(new ProcessBuilder(editcap, "-F", format, from.toString(), to.toString())
                        .start()
                        .waitFor())
                .isZero();
        return to;
    }

    private static long timeOfBreach(CheckResult checked) {
        return checked.on("MLE-7-2").scenarios().get(0).trace().get(0).time();
    }
}
