package dev.meshcert.capture.file;

import static dev.meshcert.capture.fixtures.CaptureFiles.LITTLE;
import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdOutputStream;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressedFilesTest {
    private static final Bytes LAWFUL = ipv6(TO_ALL, 1);
    private static final Bytes FILE = pcap(101, LAWFUL, ipv6(TO_ALL.withHopLimit(64), 2));

    private static Bytes packed(String format, Bytes content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = switch (format) {
            case "gzip" -> new GZIPOutputStream(packed);
            case "zstd" -> new ZstdOutputStream(packed).setChecksum(true);
            case "lz4" -> new FramedLZ4CompressorOutputStream(packed);
            default ->
                new GZIPOutputStream(packed) {
                    {
                        def.setLevel(Deflater.NO_COMPRESSION);
                    }
                };
        }) {
            out.write(content.toArray());
        }
        return Bytes.copyOf(packed.toByteArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "lz4"})
    void readsAStreamInOnePartOrSeveral(String format) throws IOException {
        Bytes parts = join(packed(format, FILE.slice(0, 50)), packed(format, FILE.from(50)));

        assertThat(CheckResult.mle(packed(format, FILE)).breaches()).containsExactly("MLE-7-2");
        assertThat(CheckResult.mle(parts).breaches()).containsExactly("MLE-7-2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "lz4"})
    void tsharkReadsItToo(String format, @TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("packed"), packed(format, FILE).toArray());

        assertThat(Tshark.lines(file, "-T", "fields", "-e", "ipv6.hlim")).containsExactly("255", "64");
    }

    @ParameterizedTest
    @CsvSource({"gzip, 6", "zstd, 1", "lz4, 1"})
    void underAWrongChecksumNothingFailsOrPasses(String format, int fromEnd) throws IOException {
        Bytes packed = packed(format, FILE);
        CheckResult checked = CheckResult.mle(packed.flip(packed.length() - fromEnd, 1));

        assertThat(checked.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(checked.result().troubles()).singleElement().asString().contains("corrupt");
        assertThat(checked.result().requirements()).noneMatch(r -> r.verdict() == Verdict.PASS);
    }

    @Test
    void noDamageToALawfulFileFailsItsSender() throws IOException {
        Bytes packed = packed("stored", pcap(101, LAWFUL, ipv6(TO_ALL, 2)));
        int capturesHeader = 15 + 24;
        for (int at = capturesHeader; at < packed.length(); at++) {
            assertThat(CheckResult.mle(packed.flip(at, 0x40)).verdict())
                    .as("byte %d", at)
                    .isEqualTo(RunVerdict.INCOMPLETE);
        }
    }

    @Test
    void damageThatWasThereBeforeCompressionLeavesEarlierFramesTrusted() throws IOException {
        CheckResult checked = CheckResult.mle(packed("gzip", join(FILE, "00000000 00000000 ffffffff ffffffff")));

        assertThat(checked.breaches()).containsExactly("MLE-7-2");
        assertThat(checked.result().troubles()).singleElement().asString().contains("damaged after frame 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "lz4"})
    void aStreamThatIsCutOffIsJudgedAsFarAsItGoes(String format) throws IOException {
        Bytes more = packed(format, LITTLE.record(5, 0, ipv6(TO_ALL, 3), 0));
        CheckResult checked = CheckResult.mle(join(packed(format, FILE), more.slice(0, more.length() / 2)));

        assertThat(checked.breaches()).containsExactly("MLE-7-2");
        assertThat(checked.result().reason()).contains("cut off after frame 2");
    }
}
