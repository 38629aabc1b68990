package dev.meshcert.capture.judge;

import static dev.meshcert.capture.fixtures.CaptureFiles.LITTLE;
import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.BOB;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.OTHER_KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.ethernet;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.linkSecured;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.message;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static dev.meshcert.capture.fixtures.TestPackets.secured;
import static dev.meshcert.capture.fixtures.TestPackets.withFcs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the way to the sniffer does to a frame is not its sender's doing; each case beside its twin that is. */
class RelaysAndDamageTest {
    private static final Bytes SENT = ipv6(TO_ALL, 1);

    private static Bytes withHopLimit(int limit, int counter) {
        return ipv6(TO_ALL.withHopLimit(limit), counter);
    }

    private static Bytes from(long station, int sequence, Bytes ip) {
        return radio(station, sequence, join("41", ip));
    }

    private static Verdict onHopLimit(Bytes capture) {
        return CheckResult.mle(capture).on("MLE-7-2").verdict();
    }

    @Test
    void theSendersOwnFrameDecidesThoughARelaysCopyIsHeardFirst() {
        Bytes shortRelay = join("4188 05 cefa ffff 0200 41", withHopLimit(254, 1));

        assertThat(List.of(
                        pcap(1, ethernet(2, withHopLimit(254, 1)), ethernet(1, SENT)),
                        pcap(
                                1,
                                ethernet(3, withHopLimit(253, 1)),
                                ethernet(2, withHopLimit(254, 1)),
                                ethernet(1, SENT)),
                        pcap(195, withFcs(from(BOB, 5, withHopLimit(254, 1))), withFcs(from(ALICE, 1, SENT))),
                        pcap(195, withFcs(shortRelay), withFcs(from(ALICE, 1, SENT))),
                        join(pcap(101, withHopLimit(254, 1)), LITTLE.record(0, 900, SENT, 0))))
                .extracting(RelaysAndDamageTest::onHopLimit)
                .doesNotContain(Verdict.FAIL, Verdict.INCONCLUSIVE)
                .startsWith(Verdict.PASS, Verdict.PASS, Verdict.PASS, Verdict.PASS);
    }

    @Test
    void aRelayDoesNotExcuseItsSender() {
        assertThat(List.of(
                        pcap(1, ethernet(2, withHopLimit(63, 1)), ethernet(1, withHopLimit(64, 1))),
                        pcap(1, ethernet(1, withHopLimit(64, 1)), ethernet(2, SENT)),
                        pcap(195, withFcs(from(BOB, 5, withHopLimit(63, 1)))),
                        pcap(195, withFcs(from(BOB, 5, SENT)), withFcs(from(ALICE, 1, withHopLimit(254, 1)))),
                        pcap(195, withFcs(from(ALICE, 1, withHopLimit(254, 1))), withFcs(from(BOB, 5, SENT)))))
                .extracting(RelaysAndDamageTest::onHopLimit)
                .containsOnly(Verdict.FAIL);
    }

    @Test
    void aRelaysCopyAloneShowsNeitherHopLimitNorLinkSecurity() {
        Bytes secured = linkSecured(
                join("49d8 09 cefa ffff", little(8, BOB)), BOB, OTHER_KEY, join("41", withHopLimit(254, 1)));
        CheckResult alone = CheckResult.of("mle", pcap(230, radio(2), secured), KEY, OTHER_KEY);
        CheckResult both = CheckResult.of("mle", pcap(230, secured, radio(1)), KEY, OTHER_KEY);

        for (String id : List.of("MLE-7-2", "MLE-9-2")) {
            assertThat(alone.on(id).verdict()).isEqualTo(Verdict.NOT_RUN);
            assertThat(both.on(id).verdict()).isEqualTo(Verdict.PASS);
        }
    }

    @Test
    void aRepeatIsStillSeenAfterARelaysCopy() {
        Bytes capture = pcap(230, from(BOB, 5, withHopLimit(254, 1)), from(ALICE, 1, SENT), from(ALICE, 2, SENT));

        assertThat(CheckResult.mle(capture).breaches()).contains("MLE-4-1").doesNotContain("MLE-7-2");
    }

    @ParameterizedTest
    @ValueSource(ints = {254, 191, 127, 0xf0, 0x37})
    void withoutAnFcsAnOddHopLimitFailsOnlyIfItRecurs(int limit) {
        Bytes odd = from(ALICE, 2, withHopLimit(limit, 2));

        assertThat(onHopLimit(pcap(230, radio(1), odd))).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(onHopLimit(pcap(195, join(radio(1), "0000"), join(odd, "0000"))))
                .isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(onHopLimit(pcap(195, withFcs(radio(1)), withFcs(odd)))).isEqualTo(Verdict.FAIL);
        assertThat(onHopLimit(pcap(230, radio(1), odd, from(ALICE, 3, withHopLimit(limit, 3)))))
                .isEqualTo(Verdict.FAIL);
    }

    @Test
    void aHopLimitOf64IsAnAccidentOnlyWhereItIsOneBitAway() {
        Bytes compressed = radio(ALICE, 1, join("7e3b 01 f0 4d4c 4d4c", SENT.from(46)));

        assertThat(onHopLimit(pcap(230, compressed))).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(onHopLimit(pcap(230, from(ALICE, 1, withHopLimit(64, 1))))).isEqualTo(Verdict.FAIL);
    }

    @Test
    void accidentsDoNotAddUpToAFailureInALongCapture() {
        Bytes[] frames = IntStream.rangeClosed(1, 1000)
                .mapToObj(i -> from(ALICE, i, withHopLimit(i % 300 == 0 ? 254 : 255, i)))
                .toArray(Bytes[]::new);

        assertThat(onHopLimit(pcap(230, frames))).isEqualTo(Verdict.INCONCLUSIVE);
    }

    @Test
    void aSoundRetransmissionClearsADamagedFrame() {
        Bytes capture = join(pcap(230, from(ALICE, 1, withHopLimit(254, 1))), LITTLE.record(0, 5000, radio(1), 0));

        assertThat(CheckResult.mle(capture).verdict()).isEqualTo(RunVerdict.PARTIAL);
    }

    @Test
    void noSingleFlippedBitFailsALawfulSender() {
        Bytes compressed =
                radio(ALICE, 2, join("7f3b 01 f0 4d4c 4d4c", ipv6(TO_ALL, 2).from(46)));
        Bytes bare = radio(ALICE, 2, join("7f3b 01 f4 4d4c 4d4c", message(TO_ALL, 2)));
        for (Bytes frame : List.of(radio(2), compressed, bare)) {
            for (int bit = 0; bit < 8 * Math.min(frame.length(), 66); bit++) {
                Bytes damaged = frame.flip(bit / 8, 1 << (bit % 8));
                Bytes thenRetried = join(pcap(230, radio(1), damaged), LITTLE.record(1, 5000, frame, 0));

                assertThat(CheckResult.mle(thenRetried).verdict())
                        .as("%s", damaged)
                        .isNotEqualTo(RunVerdict.NON_CONFORMANT);
            }
        }
    }
}
