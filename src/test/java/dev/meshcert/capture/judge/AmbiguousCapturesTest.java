package dev.meshcert.capture.judge;

import static dev.meshcert.capture.fixtures.CaptureFiles.LITTLE;
import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.BOB;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.OTHER_KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.big;
import static dev.meshcert.capture.fixtures.TestPackets.ipv6;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static dev.meshcert.capture.fixtures.TestPackets.request;
import static dev.meshcert.capture.fixtures.TestPackets.secured;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Udp;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Where a capture can be read in two ways, and where it only seems so. */
class AmbiguousCapturesTest {
    private static final Bytes FIRST = ipv6(TO_ALL, 1);

    @Test
    void aLateRepeatIsARetransmissionOnlyIfItIsAUnicast() {
        Envelope toBob = TO_ALL.withDestination(Ipv6Address.linkLocal(BOB));
        Bytes unicast = join("61cc 01 cefa", little(8, BOB), little(8, ALICE), "41", ipv6(toBob, 1));

        assertThat(onCounters(pcap(230, unicast, radio(2), unicast))).isEqualTo(Verdict.PASS);
        assertThat(onCounters(pcap(230, radio(1), radio(2), radio(1)))).isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void aClockThatStepsBackDoesNotMakeARetransmissionARepeat() {
        assertThat(onCounters(twice(4000, 400))).isEqualTo(Verdict.NOT_RUN);
        assertThat(onCounters(twice(400, 4000))).isEqualTo(Verdict.FAIL);
        assertThat(onCounters(twice(400, 400))).isEqualTo(Verdict.PASS);
    }

    @Test
    void aSecondSnifferShowsARepeatByItsSequenceNumber() {
        assertThat(onCounters(appended(230, radio(1), radio(1)))).isEqualTo(Verdict.PASS);
        assertThat(onCounters(appended(230, radio(1), radio(ALICE, 9, join("41", FIRST)))))
                .isEqualTo(Verdict.FAIL);
        assertThat(onCounters(appended(101, FIRST, FIRST))).isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void withoutTimesNoRepeatIsQuick() {
        assertThat(onCounters(join(pcap(101, FIRST), LITTLE.record(0, 0, FIRST, 0))))
                .isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void aRetransmissionKeepsItsHopLimit() {
        CheckResult checked = CheckResult.mle(join(pcap(101, FIRST), LITTLE.record(0, 9, FIRST.with(7, 1), 0)));

        assertThat(checked.on("MLE-7-2").verdict()).isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void theHopLimitOfAnUnreadMessageIsNotPassedOver() {
        Envelope low = TO_ALL.withHopLimit(3);
        Bytes locked = Udp.packet(low, secured(low, OTHER_KEY, 2, request(2)));
        Bytes malformed = Udp.packet(TO_ALL, secured(TO_ALL, KEY, 1, join("00 0308")));

        assertThat(CheckResult.mle(pcap(101, FIRST, locked)).on("MLE-7-2").verdict())
                .isEqualTo(Verdict.NOT_RUN);
        assertThat(onCounters(pcap(101, FIRST, malformed))).isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void messagesWithoutAMicAreReadUnderTheRightKeyAndShowNoAuthentication() throws MalformedException {
        int count = 2000;
        ByteWriter capture = new ByteWriter().bytes(pcap(101));
        for (int i = 0; i < count; i++) {
            AuxHeader header = ((Packet.Secured) Packet.decode(join("00 0c", little(4, i), "01 00"))).header();
            Bytes message = Packet.Secured.seal(
                            request(i), header, new AesCcmKey(KEY), TO_ALL.source(), TO_ALL.destination())
                    .encode();
            capture.bytes(LITTLE.record(i, 0, Udp.packet(TO_ALL, message), 0));
        }

        CheckResult checked = CheckResult.of("mle", capture.toBytes(), OTHER_KEY, KEY);

        assertThat(checked.messages()).isEqualTo(count);
        assertThat(checked.on("MLE-7-d1").verdict()).isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void twoPansMayUseOneShortAddressAndOneTag() {
        Bytes second = ipv6(TO_ALL, 2);
        Bytes head = join("c0", big(1, FIRST.length()), "0001 41");
        Bytes tail = join("e0", big(1, FIRST.length()), "0001 07");
        Bytes capture = pcap(
                230,
                join("4188 01 0100 ffff 0100", head, FIRST.slice(0, 56)),
                join("4188 01 0200 ffff 0100", head, second.slice(0, 56)),
                join("4188 02 0100 ffff 0100", tail, FIRST.from(56)),
                join("4188 02 0200 ffff 0100", tail, second.from(56)));

        assertThat(CheckResult.mle(capture).messages()).isEqualTo(2);
    }

    @Test
    void aDamagedLengthIsNotAnEarlyEnd() {
        Bytes capture = join(pcap(101, FIRST), little(8, 1), little(4, 5000), little(4, FIRST.length()), FIRST);

        assertThat(CheckResult.mle(capture).verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void aSenderIsNamedAsToolsPrintItAndOneThatIsSilentIsReported() {
        List<String> senders = List.of("fe80::11:2233:4455:6601%wpan0", "02:11:22:33:44:55:66:01", "fe80::9");
        CheckOptions options =
                new CheckOptions(Claims.NONE, List.of(KEY), Bytes.EMPTY, Set.of(), senders, Map.of(), false, "");

        assertThat(CheckResult.of("mle", pcap(101, FIRST), options).notices())
                .isEqualTo("no message is from --sender fe80::9");
    }

    private static Verdict onCounters(Bytes capture) {
        return CheckResult.mle(capture).on("MLE-4-1").verdict();
    }

    private static Bytes twice(long firstSecond, long secondSecond) {
        return join(pcap(230), LITTLE.record(firstSecond, 0, radio(1), 0), LITTLE.record(secondSecond, 0, radio(1), 0));
    }

    private static Bytes appended(int linkType, Bytes first, Bytes second) {
        Bytes section = join(LITTLE.section(), LITTLE.anInterface(linkType));
        return join(section, LITTLE.packet(0, 1, first), section, LITTLE.packet(0, 300_000_000, second));
    }
}
