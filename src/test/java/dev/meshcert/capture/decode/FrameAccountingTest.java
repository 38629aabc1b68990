package dev.meshcert.capture.decode;

import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.BOB;
import static dev.meshcert.capture.fixtures.TestPackets.OTHER_KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.ipv4;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static dev.meshcert.capture.fixtures.TestPackets.request;
import static dev.meshcert.capture.fixtures.TestPackets.secured;
import static dev.meshcert.capture.fixtures.TestPackets.withFcs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.LinkSamples;
import dev.meshcert.capture.fixtures.WrappedSamples;
import dev.meshcert.lowpan.Udp;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every check in these tests must add up: see {@link CheckResult}. Here, each frame must also be in the right place. */
class FrameAccountingTest {
    @Test
    void countsFramesAsJudgedOtherOrLeftOut() {
        Bytes[] parts = LinkSamples.fragments();
        Bytes zigbee = radio(BOB, 9, join("4802 0000 0100 1e01"));
        Bytes locked = radio(BOB, 7, join("41", Udp.packet(TO_ALL, secured(TO_ALL, OTHER_KEY, 2, request(2)))));
        CheckResult checked =
                CheckResult.mle(pcap(230, parts[0], join("020005"), parts[1], zigbee, parts[2], locked, parts[2]));

        assertThat(checked.tally()).isEqualTo("3 judged, 2 other traffic, 2 left out");
    }

    @Test
    void everyFragmentSharesItsDatagramsFate() {
        CheckResult checked = CheckResult.of("mle", pcap(230, LinkSamples.fragments()));

        assertThat(checked.notices()).startsWith("frames 1, 2, 3: secured messages that no --key opens; give");
    }

    @Test
    void whatMayHideAMessageIsNeverOtherTraffic() {
        Bytes mpxFragment = join("41ea 01 cefa ffff", little(8, ALICE), "003f 0798 02 00 4000 eda0 7f");
        Bytes unknownZep = WrappedSamples.zep(true, withFcs(radio(1))).with(2, 9);

        assertThat(List.of(
                        WrappedSamples.overIpv4(50, Bytes.zeros(64)),
                        pcap(228, ipv4(1701, 1701, Bytes.zeros(64))),
                        pcap(228, ipv4(17_754, 17_754, unknownZep)),
                        pcap(1, join("ffffffffffff 020000000001 88e5", Bytes.zeros(64))),
                        pcap(201, join("00000001 02 4020 0500 0100 4100 00")),
                        pcap(230, mpxFragment),
                        pcap(230, radio(ALICE, 1, join("40 0000"))),
                        pcap(147, radio(1))))
                .extracting(CheckResult::mle)
                .allSatisfy(checked -> {
                    assertThat(checked.tally()).endsWith("1 left out");
                    assertThat(checked.notices()).startsWith("frame 1: ").contains("; ");
                });
    }

    @Test
    void aSocketThatDrawsATunnelsPortIsStillJudged() {
        for (int port : new int[] {17_754, 17_755, 49_999, 37_008, 4789, 6081, 9001}) {
            assertThat(CheckResult.mle(pcap(101, ipv6(TO_ALL.withPorts(port, port), 1)))
                            .breaches())
                    .containsExactly("MLE-7-1");
        }
    }

    @Test
    void endlessNestingIsMalformed() {
        Bytes nested = join("ffffffffffff 020000000001 8100", "0001 8100".repeat(10_000));

        assertThat(CheckResult.mle(pcap(1, nested)).notices()).startsWith("frame 1: malformed");
    }
}
