package dev.meshcert.capture.select;

import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ALICE;
import static dev.meshcert.capture.fixtures.TestPackets.KEY;
import static dev.meshcert.capture.fixtures.TestPackets.TO_ALL;
import static dev.meshcert.capture.fixtures.TestPackets.big;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static dev.meshcert.capture.fixtures.TestPackets.little;
import static dev.meshcert.capture.fixtures.TestPackets.radio;
import static dev.meshcert.capture.fixtures.TestPackets.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.device.Claims;
import dev.meshcert.lowpan.Udp;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThreadKeyTest {
    private static final Bytes NETWORK_KEY = Bytes.fromHex("00112233445566778899aabbccddeeff");
    private static final Bytes HEADER = join("49d8 09 cefa ffff", little(8, ALICE));

    /** The MLE key, and then the link layer's. */
    private static Bytes keys(long sequence) {
        try {
            Mac hmac = Mac.getInstance("HmacSHA256");
            hmac.init(new SecretKeySpec(NETWORK_KEY.toArray(), "HmacSHA256"));
            return Bytes.copyOf(
                    hmac.doFinal(join(big(4, sequence), "546872656164").toArray()));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static Bytes mle(long sequence, int counter, int frame) {
        Bytes aux = join("15", little(4, counter), big(4, sequence), big(1, sequence % 128 + 1));
        Bytes authenticated = join(TO_ALL.source().bytes(), TO_ALL.destination().bytes(), aux);
        Bytes sealed = TestPackets.ccm(keys(sequence).slice(0, 16), ALICE, counter, authenticated, request(frame));
        return radio(ALICE, frame, join("41", Udp.packet(TO_ALL, join("00", aux, sealed))));
    }

    private static Bytes link(long sequence, Bytes key) {
        Bytes clear = join(HEADER, "0d 07000000", big(1, sequence % 128 + 1));
        return join(
                clear,
                TestPackets.ccm(key, ALICE, 7, clear, join("41", Udp.packet(TO_ALL.withPorts(53, 53), Bytes.EMPTY))));
    }

    private static CheckResult check(Bytes networkKey, Bytes... frames) {
        return CheckResult.of(
                "mle",
                pcap(230, frames),
                new CheckOptions(Claims.NONE, List.of(), networkKey, Set.of(), List.of(), Map.of(), false, ""));
    }

    private static Bytes[] acrossSequences() {
        return new Bytes[] {
            mle(0, 1, 1),
            link(0, keys(0).from(16)),
            mle(1, 1, 2),
            mle(383, 1, 3),
            link(383, keys(383).from(16)),
            link(384, keys(384).from(16)),
            mle(0xfedc_ba98L, 1, 4),
            mle(0, 2, 5)
        };
    }

    @Test
    void opensBothLayersInEverySequenceAndCountsAnewInEach() {
        CheckResult checked = check(NETWORK_KEY, acrossSequences());

        assertThat(checked.tally()).isEqualTo("5 judged, 3 other traffic, 0 left out");
        assertThat(checked.breaches()).isEmpty();
        assertThat(checked.on("MLE-4-2").verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void tsharkOpensTheSameMessages(@TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("a.pcap"),
                pcap(230, mle(0, 1, 1), link(0, keys(0).from(16)), mle(383, 1, 2))
                        .toArray());
        String key = "uat:ieee802154_keys:\"" + NETWORK_KEY + "\",\"1\",\"Thread hash\"";

        assertThat(Tshark.lines(file, "-o", key, "-Y", "mle.cmd || udp.port == 53"))
                .hasSize(3);
    }

    @Test
    void aCounterMayNotRepeatWithinASequence() {
        assertThat(check(NETWORK_KEY, mle(7, 1, 1), mle(8, 1, 2), mle(7, 1, 3)).breaches())
                .containsExactly("MLE-4-1");
    }

    @Test
    void aLinkLayerThatTakesTheMleHalfIsFoundOut() {
        assertThat(check(NETWORK_KEY, mle(7, 1, 1), link(7, keys(7).slice(0, 16)))
                        .breaches())
                .containsExactly("MLE-4-2");
    }

    @Test
    void announcementsOpenUnderTheWellKnownKey() {
        Bytes clear = join(HEADER, "15 07000000 ffffffff ff");
        Bytes sealed = TestPackets.ccm(
                join("78581686fdb4580fb092546aecbd1566"),
                0x3506_feb8_23d4_8712L,
                7,
                clear,
                mle(0, 1, 1).from(15));

        assertThat(check(NETWORK_KEY, join(clear, sealed)).messages()).isOne();
    }

    @Test
    void anotherNetworksKeyIsIncomplete() {
        CheckResult checked = check(KEY, acrossSequences());

        assertThat(checked.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(checked.result().reason()).contains("No key");
    }
}
