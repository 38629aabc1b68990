package dev.meshcert.rig.bare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.UnsupportedException;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class FramingTest {
    @Property(seed = "1", tries = 200)
    void aPacketArrivesWholeByteByByteEvenAfterNoiseAndAPause(
            @ForAll Framing framing, @ForAll byte[] noise, @ForAll @Size(min = 1, max = 255) byte[] content) {
        Bytes packet = Bytes.of(content.length).concat(Bytes.copyOf(content));
        Deframer deframer = new Deframer(framing);
        deframer.feed(noise, noise.length, 0);

        List<Bytes> packets = new ArrayList<>();
        for (byte next : framing.wrap(packet)) {
            packets.addAll(deframer.feed(new byte[] {next}, 1, Deframer.PAUSE_MILLIS + 1));
        }

        assertThat(packets).containsExactly(packet);
    }

    @Example
    void slipEscapesItsTwoSpecialBytes() {
        assertThat(Bytes.copyOf(Framing.SLIP.wrap(Bytes.fromHex("02c0db"))).hex())
                .isEqualTo("c002dbdcdbddc0");
    }

    @Example
    void aModemMayLogBetweenLinesOfHex() {
        byte[] text = "radio up\r\n02AB01\r\nabc\n".getBytes(ISO_8859_1);

        assertThat(new Deframer(Framing.HEX).feed(text, text.length, 0)).containsExactly(Bytes.fromHex("02ab01"));
    }

    @Example
    void aWrongLengthByteIsNotSentWhereItWouldShiftEveryLaterPacket() {
        assertThatThrownBy(() -> Framing.LENGTH.wrap(Bytes.of(5, 1))).isInstanceOf(UnsupportedException.class);
    }
}
