package dev.meshcert.capture.judge;

import static dev.meshcert.capture.fixtures.CaptureFiles.LITTLE;
import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.BOB;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.OTHER_KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.big;
import static dev.meshcert.capture.fixtures.TestPackets.ethernet;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static dev.meshcert.capture.fixtures.TestPackets.request;
import static dev.meshcert.capture.fixtures.TestPackets.secured;
import static dev.meshcert.capture.fixtures.TestPackets.sentBy;
import static dev.meshcert.capture.fixtures.TestPackets.withFcs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.LinkSamples;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Udp;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import org.junit.jupiter.api.Test;

/** What looks like a violation and is none, each beside its twin that is one; and what looks like a pass. */
class FalseVerdictsTest {
    private static final Bytes FIRST = ipv6(TO_ALL, 1);

    @Test
    void aRetransmittedFrameIsNotARepeatedCounterButANewFrameIs() {
        CheckResult retransmitted =
                CheckResult.mle(join(pcap(230, radio(2), radio(1)), LITTLE.record(1, 9000, radio(1), 0)));
        CheckResult sentAgain = CheckResult.mle(pcap(230, radio(1), radio(2), radio(ALICE, 3, join("41", FIRST))));

        assertThat(retransmitted.breaches()).isEmpty();
        assertThat(retransmitted.notices()).startsWith("frame 3: link-layer retransmissions");
        assertThat(sentAgain.breaches()).containsExactly("MLE-4-1", "MLE-6.4-1");
        assertThat(sentAgain.on("MLE-4-1").reason()).endsWith("frame counter 1 again (frame 3)");
    }

    @Test
    void aLongCaptureIsJudgedInItsOrderWhicheverThreadOpensAMessage() {
        int count = 20_000;
        ByteWriter capture = new ByteWriter().bytes(pcap(101));
        for (int frame = 1; frame <= count; frame++) {
            int counter = frame % 9000 == 0 ? frame - 700 : frame;
            capture.bytes(LITTLE.record(frame, 0, ipv6(TO_ALL, counter), 0));
        }
        CheckResult checked = CheckResult.mle(capture.toBytes());

        assertThat(checked.messages()).isEqualTo(count);
        assertThat(checked.on("MLE-4-1").reason()).endsWith("frame counter 8300 again (frames 9000, 18000)");
    }

    @Test
    void copiesOfFragmentsAndOfWholeMessagesAreCitedInOneOrder() {
        Bytes[] parts = LinkSamples.fragments();
        CheckResult checked = CheckResult.mle(
                pcap(230, radio(77), radio(BOB, 1, radio(77).from(15)), parts[0], parts[1], parts[2], parts[2]));

        assertThat(checked.notices()).startsWith("frames 2, 6: link-layer retransmissions");
    }

    @Test
    void anotherMessageUnderTheSameSequenceNumberIsNoRetransmission() {
        Bytes other = Udp.packet(TO_ALL, secured(TO_ALL, KEY, 1, request(9)));

        assertThat(CheckResult.mle(pcap(230, radio(1), radio(ALICE, 1, join("41", other))))
                        .breaches())
                .containsExactly("MLE-4-1");
    }

    @Test
    void retransmittedFragmentsMakeOneMessage() {
        Bytes[] parts = LinkSamples.fragments();
        CheckResult checked =
                CheckResult.mle(pcap(230, parts[0], parts[0], parts[1], parts[2], parts[2], parts[1], parts[0]));

        assertThat(checked.messages()).isEqualTo(1);
        assertThat(checked.breaches()).isEmpty();
    }

    @Test
    void withoutSequenceNumbersOnlyAQuickRepeatIsTheLinks() {
        Bytes once = pcap(101, FIRST);

        assertThat(CheckResult.mle(join(once, LITTLE.record(0, 20_000, FIRST, 0)))
                        .breaches())
                .isEmpty();
        assertThat(CheckResult.mle(join(once, LITTLE.record(0, 900_000, FIRST, 0)))
                        .breaches())
                .contains("MLE-4-1");
    }

    @Test
    void twoSniffersMayHearTheSameMessageWhateverTheirClocksSay() {
        Bytes both = join(
                LITTLE.section(),
                LITTLE.anInterface(230),
                LITTLE.anInterface(1),
                LITTLE.packet(0, 0, radio(2)),
                LITTLE.packet(1, 3_600_000_000L, ethernet(1, FIRST)),
                LITTLE.packet(0, 9_000_000, radio(1)));

        assertThat(CheckResult.mle(both).breaches()).isEmpty();
    }

    @Test
    void aCopyFromAnotherStationIsNotTheSendersDoing() {
        Bytes meshed = join("9e", big(8, ALICE), "ffff 41", FIRST);
        Bytes routed = ethernet(2, ipv6(TO_ALL.withHopLimit(254), 1));

        assertThat(CheckResult.mle(pcap(230, radio(BOB, 5, meshed), radio(BOB, 6, meshed)))
                        .breaches())
                .isEmpty();
        assertThat(CheckResult.mle(pcap(1, ethernet(1, FIRST), routed)).breaches())
                .isEmpty();
        assertThat(CheckResult.mle(pcap(1, routed)).breaches()).containsExactly("MLE-7-2");
    }

    @Test
    void aSiteLocalUpdateMayBeFloodedWithAnyHopLimit() {
        Envelope site = sentBy(ALICE, "ff05::1").withHopLimit(64);
        Bytes update = Udp.packet(site, secured(site, KEY, 1, join("05 0706 02 00000000 01")));
        CheckResult checked = CheckResult.mle(pcap(101, ipv6(TO_ALL, 2), update, update, update.with(7, 63)));

        assertThat(checked.messages()).isEqualTo(4);
        assertThat(checked.breaches()).isEmpty();
    }

    @Test
    void countersArePerSenderAndPerKey() {
        Bytes afterKeyChange = Udp.packet(TO_ALL, secured(TO_ALL, OTHER_KEY, 1, request(9)));
        CheckResult checked = CheckResult.of(
                "mle", pcap(101, FIRST, ipv6(sentBy(BOB, "ff02::1"), 1), afterKeyChange), KEY, OTHER_KEY);

        assertThat(checked.messages()).isEqualTo(3);
        assertThat(checked.on("MLE-4-1").verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aFrameDamagedOnTheAirIsNotJudged() {
        Bytes hopLimitHit = withFcs(radio(2)).flip(23, 1);
        Bytes suiteHit = radio(2).flip(64, 1);

        assertThat(CheckResult.mle(pcap(195, withFcs(radio(1)), hopLimitHit)).breaches())
                .isEmpty();
        assertThat(CheckResult.mle(pcap(195, withFcs(radio(2).flip(23, 1)))).breaches())
                .containsExactly("MLE-7-2");
        assertThat(CheckResult.mle(pcap(230, radio(1), suiteHit)).breaches()).isEmpty();
        assertThat(CheckResult.mle(pcap(
                                195,
                                withFcs(radio(1)),
                                withFcs(suiteHit.with(62, 0).with(63, 0))))
                        .breaches())
                .containsExactly("MLE-4-d1");
    }

    @Test
    void aSnappedFrameIsNotAMalformedMessage() {
        Bytes compressed = radio(ALICE, 2, join("7f3b 01 f4 4d4c 4d4c ff 00 0308 0102"));
        CheckResult overRadio = CheckResult.mle(join(pcap(230, radio(1)), LITTLE.record(1, 0, compressed, 6)));
        CheckResult overIp = CheckResult.mle(join(pcap(101, FIRST), LITTLE.record(1, 0, FIRST.slice(0, 52), 18)));

        for (CheckResult checked : new CheckResult[] {overRadio, overIp}) {
            assertThat(checked.breaches()).isEmpty();
            assertThat(checked.notices()).startsWith("frame 2: cut short");
        }
        assertThat(CheckResult.mle(join(pcap(195), LITTLE.record(0, 0, radio(1), 2)))
                        .messages())
                .isEqualTo(1);
    }

    @Test
    void aClientThatHappensToUseThePortIsNotMle() {
        Bytes query = Udp.packet(TO_ALL.withPorts(TestPackets.PORT, 53), join("1234 0100"));

        assertThat(CheckResult.mle(pcap(101, FIRST, query)).breaches()).isEmpty();
        assertThat(CheckResult.mle(pcap(101, ipv6(TO_ALL.withPorts(5000, 5000), 1)))
                        .breaches())
                .containsExactly("MLE-7-1");
    }

    @Test
    void aWrongKeyIsIncompleteEvenIfSomeMessagesAreInTheClear() {
        Bytes clear = Udp.packet(TO_ALL, join("ff", request(9)));

        assertThat(CheckResult.of("mle", pcap(101, FIRST)).verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        CheckResult checked = CheckResult.of("mle", pcap(101, FIRST, clear), OTHER_KEY);
        assertThat(checked.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(checked.result().reason()).contains("No key");
    }

    @Test
    void garbageAloneIsIncompleteAndBlamesNobody() {
        CheckResult checked = CheckResult.mle(pcap(101, Udp.packet(TO_ALL, join("1234"))));

        assertThat(checked.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(checked.result().requirements()).noneMatch(r -> r.verdict() == Verdict.PASS);
    }

    @Test
    void aRulePassesOnlyWhereTheCaptureCouldHaveShownItBroken() {
        CheckResult overIp = CheckResult.mle(pcap(101, FIRST, ipv6(TO_ALL, 2).flip(60, 1)));

        assertThat(overIp.on("MLE-7-2").verdict()).isEqualTo(Verdict.PASS);
        for (String unseen : new String[] {"MLE-4-2", "MLE-6.8-1", "MLE-7-d1", "MLE-8-5", "MLE-9-2"}) {
            assertThat(overIp.on(unseen).verdict()).as(unseen).isEqualTo(Verdict.NOT_RUN);
        }
        assertThat(CheckResult.mle(pcap(230, radio(1))).on("MLE-9-2").verdict()).isEqualTo(Verdict.PASS);
    }
}
