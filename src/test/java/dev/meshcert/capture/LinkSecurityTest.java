package dev.meshcert.capture;

import static dev.meshcert.capture.Containers.pcap;
import static dev.meshcert.capture.Layers.ALICE;
import static dev.meshcert.capture.Layers.KEY;
import static dev.meshcert.capture.Layers.OTHER_KEY;
import static dev.meshcert.capture.Layers.join;
import static dev.meshcert.capture.Layers.linkSecured;
import static dev.meshcert.capture.Layers.little;
import static dev.meshcert.capture.Layers.radio;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.results.Verdict;
import org.junit.jupiter.api.Test;

class LinkSecurityTest {
    private static final Bytes FROM_LONG_ADDRESS = join("49d8 09 cefa ffff", little(8, ALICE));
    private static final Bytes FROM_SHORT_ADDRESS = join("4998 09 cefa ffff 0100");
    private static final Bytes DATA = join("00 010203");

    @Test
    void aLinkFrameUnderTheMleKeyFailsWhicheverComesFirst() {
        Checked checked = Checked.mle(pcap(230, linkSecured(FROM_LONG_ADDRESS, ALICE, KEY, DATA), radio(1)));

        assertThat(checked.breaches()).containsExactly("MLE-4-2");
        assertThat(checked.on("MLE-4-2").reason()).endsWith("the message in frame 2 (frame 1)");
    }

    @Test
    void theNodeBehindAShortAddressIsFound() {
        Checked checked = Checked.mle(pcap(230, radio(1), linkSecured(FROM_SHORT_ADDRESS, ALICE, KEY, DATA)));

        assertThat(checked.on("MLE-4-2").scenarios().get(0).name()).endsWith("fe80::11:2233:4455:6601");
    }

    @Test
    void aLinkKeyOfItsOwnPassesWhetherOrNotItIsGiven() {
        Bytes capture = pcap(230, radio(1), linkSecured(FROM_LONG_ADDRESS, ALICE, OTHER_KEY, DATA));

        assertThat(Checked.of("mle", capture, OTHER_KEY, KEY).on("MLE-4-2").verdict())
                .isEqualTo(Verdict.PASS);
        assertThat(Checked.of("mle", capture, KEY).on("MLE-4-2").verdict()).isEqualTo(Verdict.PASS);
        assertThat(Checked.of("mle", capture, OTHER_KEY).on("MLE-4-2").verdict())
                .isEqualTo(Verdict.NOT_RUN);
    }

    @Test
    void aShortAddressThatNoKeyOpensProvesNothing() {
        Checked checked = Checked.mle(pcap(230, radio(1), linkSecured(FROM_SHORT_ADDRESS, ALICE, OTHER_KEY, DATA)));

        assertThat(checked.on("MLE-4-2").verdict()).isEqualTo(Verdict.NOT_RUN);
        assertThat(checked.notices()).startsWith("frame 2: secured at the link layer");
    }

    @Test
    void aMessageInsideLinkSecurityIsJudged() {
        Bytes frame = linkSecured(FROM_LONG_ADDRESS, ALICE, OTHER_KEY, join("41", Layers.ipv6(Layers.TO_ALL, 1)));

        assertThat(Checked.of("mle", pcap(230, frame), KEY, OTHER_KEY).breaches())
                .containsExactly("MLE-9-2");
    }
}
