package dev.meshcert.rig.radio.spinel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.rig.radio.RadioNetwork;
import dev.meshcert.rig.radio.Transceiver;
import dev.meshcert.rig.radio.Transceiver.Result;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpinelTest {
    private static final RadioNetwork NETWORK = RadioNetwork.DEFAULT;

    @TempDir
    Path folder;

    private Dongle near;
    private Dongle far;

    @BeforeEach
    void plugIn() {
        near = new Dongle(folder.resolve("near"));
        far = near.neighbour(folder.resolve("far"));
    }

    @AfterEach
    void unplug() {
        near.close();
        far.close();
    }

    private static Transceiver open(Dongle dongle, long address) {
        Transceiver radio = SpinelCarrier.onPort(SerialLine.at(dongle.path().toString(), 460_800))
                .suiteEnd(NETWORK, 0);
        radio.takeAddress(address);
        return radio;
    }

    /** Its payload has every byte that the framing escapes. */
    private static Bytes frameTo(long address) {
        return new MacHeader(7, NETWORK.pan(), new MacAddress(MacAddress.EXTENDED, address), 1, true)
                .plain(Bytes.of(0x7e, 0x7d, 0x11, 0x13, 0xf8, 0x0a, 0x0d));
    }

    @Test
    void aRadioAcknowledgesForItsOneAddressOrElseHearsAll() {
        try (Transceiver sender = open(near, 1);
                Transceiver receiver = open(far, 2)) {
            assertThat(sender.transmit(frameTo(3))).isEqualTo(Result.NOT_ACKNOWLEDGED);
            assertThat(sender.transmit(frameTo(2))).isEqualTo(Result.SENT);
            assertThat(receiver.receive(5000)).containsExactly(frameTo(2));

            receiver.hearAll(true);
            assertThat(sender.transmit(frameTo(3))).isEqualTo(Result.NOT_ACKNOWLEDGED);
            assertThat(receiver.receive(5000)).containsExactly(frameTo(3));

            near.radio().busy.set(1);
            assertThat(sender.transmit(frameTo(2))).isEqualTo(Result.CHANNEL_BUSY);
        }
    }

    @Test
    void aRadioThatRestartsIsSetUpAgainAndSaysSo() {
        try (Transceiver sender = open(near, 1);
                Transceiver receiver = open(far, 2)) {
            assertThat(receiver.hasRestarted()).isFalse();
            far.radio().restart();
            assertThat(IntStream.range(0, 200)
                            .anyMatch(i -> receiver.receive(50).isEmpty() && receiver.hasRestarted()))
                    .isTrue();

            assertThat(sender.transmit(frameTo(2))).isEqualTo(Result.SENT);
        }
    }

    @Test
    void aClosedRadioAcknowledgesNothing() {
        try (Transceiver sender = open(near, 1)) {
            open(far, 2).close();

            assertThat(sender.transmit(frameTo(2))).isEqualTo(Result.NOT_ACKNOWLEDGED);
        }
    }

    @Test
    void anUnpluggedRadioIsGone() {
        try (Transceiver radio = open(near, 1)) {
            near.close();

            assertThatThrownBy(() -> radio.transmit(frameTo(2)))
                    .isInstanceOf(DeviceLostException.class)
                    .hasMessageContaining(near.path() + " is gone");
        }
    }

    @Test
    void otherFirmwareIsNamed() {
        near.radio().capabilities = Bytes.of(5, 12);

        assertThatThrownBy(() -> open(near, 1)).hasMessageContaining("RCP firmware, not STAND-IN");
    }

    @Test
    void aProcessThatEndsIsGone() {
        assertThatThrownBy(() -> SpinelCarrier.ofCommand("exit 3", folder).suiteEnd(NETWORK, 0))
                .hasMessageContaining("the radio's process is gone");
    }

    @Test
    void noiseAndDamageAreSkipped() {
        Bytes packet = Hdlc.wrap(Bytes.of(0x80, 6, 0, 0x7e));
        Bytes line = Bytes.zeros(5000)
                .concat(packet.flip(2, 1))
                .concat(Bytes.of('l', 'o', 'g', 0x7d))
                .concat(packet);
        Hdlc framing = new Hdlc();

        assertThat(IntStream.range(0, line.length())
                        .mapToObj(i -> framing.feed(line.at(i)))
                        .filter(Objects::nonNull))
                .containsExactly(Bytes.of(0x80, 6, 0, 0x7e));
    }
}
