package dev.meshcert.capture.decode;

import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.OTHER_KEY;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.linkSecured;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.results.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkSecurityTest {
    private static final Bytes FROM_LONG_ADDRESS = join("49d8 09 cefa ffff", little(8, ALICE));
    private static final Bytes FROM_SHORT_ADDRESS = join("4998 09 cefa ffff 0100");
    private static final Bytes DATA = join("00 010203");
    private static final Bytes UNDER_OWN_KEY = linkSecured(FROM_LONG_ADDRESS, ALICE, OTHER_KEY, DATA);

    @Test
    void aLinkFrameUnderTheMleKeyFailsWhicheverComesFirst() {
        CheckResult checked = CheckResult.mle(pcap(230, linkSecured(FROM_LONG_ADDRESS, ALICE, KEY, DATA), radio(1)));

        assertThat(checked.breaches()).containsExactly("MLE-4-2");
        assertThat(checked.on("MLE-4-2").reason()).endsWith("the message in frame 2 (frame 1)");
    }

    @Test
    void theNodeBehindAShortAddressIsFound() {
        CheckResult checked = CheckResult.mle(pcap(230, radio(1), linkSecured(FROM_SHORT_ADDRESS, ALICE, KEY, DATA)));

        assertThat(checked.on("MLE-4-2").scenarios().get(0).name()).endsWith("fe80::11:2233:4455:6601");
    }

    @Test
    void aLinkKeyOfItsOwnPassesWhetherOrNotItIsGiven() {
        Bytes capture = pcap(230, radio(1), UNDER_OWN_KEY, UNDER_OWN_KEY);

        assertThat(CheckResult.of("mle", capture, OTHER_KEY, KEY).on("MLE-4-2").verdict())
                .isEqualTo(Verdict.PASS);
        assertThat(CheckResult.of("mle", capture, KEY).on("MLE-4-2").verdict()).isEqualTo(Verdict.PASS);
        assertThat(CheckResult.of("mle", capture, OTHER_KEY).on("MLE-4-2").verdict())
                .isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void aFrameThatStaysShutForAnotherReasonShowsNoOtherKey() {
        Bytes shared = linkSecured(FROM_LONG_ADDRESS, ALICE, KEY, DATA);
        Bytes withoutMic = shared.with(FROM_LONG_ADDRESS.length(), 0x0c);

        assertThat(List.of(
                        pcap(230, radio(1), shared.flip(22, 1)),
                        pcap(230, radio(1), UNDER_OWN_KEY, UNDER_OWN_KEY, withoutMic)))
                .extracting(capture -> CheckResult.mle(capture).on("MLE-4-2").verdict())
                .containsOnly(Verdict.NOT_RUN);
    }

    @Test
    void aBeaconOrAnAcknowledgementUnderTheMleKeyFails() {
        Bytes clear = join("08d0 09 cefa", little(8, ALICE), "0d 07000000 01 ffcf 01 00 010203 01 0200");
        Bytes beacon = join(clear, TestPackets.ccm(KEY, ALICE, 7, clear, DATA));
        Bytes acknowledgement = linkSecured(join("4ae8 09 cefa 0200", little(8, ALICE)), ALICE, KEY, Bytes.EMPTY);

        assertThat(CheckResult.mle(pcap(230, radio(1), beacon, acknowledgement))
                        .on("MLE-4-2")
                        .reason())
                .endsWith("(frames 2, 3)");
    }

    @Test
    void aFrameThatStaysShutMayHideALinkSecuredMessage() {
        Bytes capture = pcap(230, radio(1), UNDER_OWN_KEY);

        assertThat(CheckResult.mle(capture).on("MLE-9-2").reason()).contains("frame 2 cannot be judged");
        assertThat(CheckResult.of("mle", capture, KEY, OTHER_KEY).on("MLE-9-2").verdict())
                .isEqualTo(Verdict.PASS);
    }

    @Test
    void aShortAddressThatNoKeyOpensProvesNothing() {
        CheckResult checked =
                CheckResult.mle(pcap(230, radio(1), linkSecured(FROM_SHORT_ADDRESS, ALICE, OTHER_KEY, DATA)));

        assertThat(checked.on("MLE-4-2").verdict()).isEqualTo(Verdict.NOT_RUN);
        assertThat(checked.notices()).startsWith("frame 2: secured at the link layer");
    }

    @Test
    void theNoncesOfTschAndOf2003AreKnown(@TempDir Path folder) throws IOException {
        Bytes packet = join("41", TestPackets.ipv6(TestPackets.TO_ALL, 1));
        Bytes slotted = join("49e8 09 cefa ffff", little(8, ALICE), "6d 01");
        // The helper ends each nonce with 5, which here is the end of the slot number and the key's sequence counter.
        Bytes tsch = join(slotted, TestPackets.ccm(OTHER_KEY, ALICE, 0x12, slotted, packet));
        Bytes old = join("49c8 09 cefa ffff", little(8, ALICE), "07000000 05");
        Bytes of2003 = join(old, TestPackets.ccm(OTHER_KEY, ALICE, 7, old, packet));
        Bytes tap = pcap(283, join("00001000 07000800", little(8, 0x1205), tsch), join("00000400", of2003));

        assertThat(CheckResult.of("mle", tap, KEY, OTHER_KEY).messages()).isEqualTo(2);
        assertThat(CheckResult.of("mle", pcap(230, tsch), KEY, OTHER_KEY).notices())
                .contains("TSCH slot number");
        String key = "uat:ieee802154_keys:\"" + OTHER_KEY + "\",\"";
        assertThat(Tshark.lines(
                        Files.write(folder.resolve("a.pcap"), tap.toArray()),
                        "-o" + key + "1\",\"No hash\"",
                        "-o" + key + "0\",\"No hash\"",
                        "-owpan.802154_sec_suite:AES-128 Encryption, 32-bit Integrity Protection",
                        "-Yudp.length == 30"))
                .hasSize(2);
    }

    @Test
    void aMessageInsideLinkSecurityIsJudged() {
        Bytes frame =
                linkSecured(FROM_LONG_ADDRESS, ALICE, OTHER_KEY, join("41", TestPackets.ipv6(TestPackets.TO_ALL, 1)));

        assertThat(CheckResult.of("mle", pcap(230, frame), KEY, OTHER_KEY).breaches())
                .containsExactly("MLE-9-2");
    }
}
