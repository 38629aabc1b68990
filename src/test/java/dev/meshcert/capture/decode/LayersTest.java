package dev.meshcert.capture.decode;

import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.fixtures.CaptureFiles;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.LinkSamples;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.capture.fixtures.WrappedSamples;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Envelope;
import dev.meshcert.results.RunVerdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LayersTest {
    static Stream<Arguments> carriers() {
        return Stream.of(LinkSamples.all(), WrappedSamples.beyondTshark())
                .flatMap(files -> files.entrySet().stream())
                .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("carriers")
    void findsAndAuthenticatesTheMessage(String name, Bytes capture) {
        CheckResult checked = CheckResult.mle(capture);

        assertThat(checked.notices()).as(name).isEmpty();
        assertThat(checked.messages()).isEqualTo(1);
        assertThat(checked.breaches()).isEmpty();
        assertThat(checked.verdict()).isEqualTo(RunVerdict.PARTIAL);
    }

    @Test
    void tsharkFindsTheSameDatagramsInThem(@TempDir Path folder) throws IOException {
        CaptureFiles file = CaptureFiles.LITTLE;
        Bytes merged = Bytes.EMPTY;
        List<String> names = new ArrayList<>();
        for (Map.Entry<String, Bytes> carrier : LinkSamples.all().entrySet()) {
            Bytes capture = carrier.getValue();
            merged = join(merged, file.section(), file.anInterface(capture.at(20) | capture.at(21) << 8));
            for (int at = 24; at < capture.length(); at += 16 + capture.at(at + 8)) {
                merged = join(merged, file.packet(0, 0, capture.slice(at + 16, at + 16 + capture.at(at + 8))));
                names.add(carrier.getKey());
            }
        }
        Path path = Files.write(folder.resolve("all.pcapng"), merged.toArray());

        assertThat(Tshark.lines(
                        path,
                        "-dwpan.panid==0xface,6lowpan",
                        "-Y",
                        "udp.port == 19788 && udp.length == 30",
                        "-Tfields",
                        "-eframe.number"))
                .extracting(number -> names.get(Integer.parseInt(number) - 1))
                .containsExactlyElementsOf(LinkSamples.all().keySet());
    }

    @Test
    void anAddressUnderAContextNeedsItsPrefix() {
        Ipv6Address source =
                new Ipv6Address(0xfd00_0db8L << 32, TestPackets.TO_ALL.source().interfaceId());
        Envelope envelope = TestPackets.sentBy(ALICE, "ff05::1").withSource(source);
        Bytes update = TestPackets.secured(envelope, KEY, 1, join("05 0706 02 00000000 01"));
        Bytes capture = pcap(230, radio(ALICE, 1, join("7efa 30 05000001 f4 4d4c 4d4c", update)));
        CheckOptions withContext = new CheckOptions(
                Claims.NONE, List.of(KEY), Bytes.EMPTY, Set.of(), List.of(), Map.of(3, source.prefix()), false, "");

        assertThat(CheckResult.mle(capture).notices()).contains("--context");
        assertThat(CheckResult.mle(capture).verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(CheckResult.of("mle", capture, withContext).messages()).isEqualTo(1);
    }

    @Test
    void aDatagramThatLacksAFragmentIsReportedAndNotJudged() {
        Bytes[] parts = LinkSamples.fragments();
        CheckResult checked = CheckResult.mle(pcap(230, parts[0], parts[1], parts[1]));

        assertThat(checked.messages()).isZero();
        assertThat(checked.notices()).startsWith("frames 1, 2, 3: fragments");
    }

    @Test
    void anUnknownLinkTypeIsNamedAsTheCause() {
        CheckResult checked = CheckResult.mle(pcap(105, radio(1)));

        assertThat(checked.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(checked.notices()).contains("link type");
    }

    @Provide
    Arbitrary<Bytes> captures() {
        CaptureFiles file = CaptureFiles.BIG;
        Bytes pcapng =
                join(file.section(), file.anInterface(230, file.option(9, Bytes.of(6))), file.packet(0, 0, radio(1)));
        return Arbitraries.oneOf(Arbitraries.of(LinkSamples.all().values()), Arbitraries.just(pcapng));
    }

    @Property(tries = 2000, seed = "7")
    void noDamageCrashesTheCheck(
            @ForAll("captures") Bytes capture,
            @ForAll @Size(min = 1, max = 3) List<@IntRange(max = 1 << 20) Integer> hits) {
        Bytes damaged = capture;
        for (int hit : hits) {
            damaged = damaged.with(4 + (hit >> 8) % (capture.length() - 4), hit);
        }

        assertThat(CheckResult.mle(damaged).messages()).isBetween(0L, 1L);
    }
}
