package dev.meshcert.umesh.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class PacketCodecTest {
    private static final Key KEY = Key.random(new SplittableRandom(1));

    @Provide
    Arbitrary<Packet> packets() {
        return Samples.packets(Arbitraries.of(Mode.class));
    }

    @Provide
    Arbitrary<Packet> stronglyChecked() {
        return Samples.packets(Arbitraries.of(Mode.CRC32, Mode.CHACHA_TAG4, Mode.AES_TAG4));
    }

    @Provide
    Arbitrary<Packet> shortTagged() {
        return Samples.packets(Arbitraries.of(Mode.CRC16, Mode.CHACHA_TAG2, Mode.AES_TAG2));
    }

    /** Most with a true Length byte, so that they get past it. */
    @Provide
    Arbitrary<Bytes> frames() {
        return Arbitraries.oneOf(
                Samples.bytes(0, 300),
                Samples.bytes(0, 12).map(PacketCodec::withLength),
                Samples.bytes(0, 255).map(PacketCodec::withLength));
    }

    @Property(seed = "1", tries = 500)
    void aPacketSurvivesTheRoundTrip(
            @ForAll Dialect dialect, @ForAll("packets") Packet packet, @ForAll @IntRange(max = 65_535) int counter)
            throws MalformedException {
        PacketCodec codec = new PacketCodec(dialect);
        Bytes frame = codec.encode(packet, KEY, counter);

        assertThat(codec.open(codec.parse(frame), KEY, counter)).isEqualTo(packet);
        assertThat(frame.at(0)).isEqualTo(codec.length(packet));
    }

    @Property(seed = "2", tries = 2000)
    void anyBytesGiveAPacketOrANamedRefusal(@ForAll Dialect dialect, @ForAll("frames") Bytes frame)
            throws MalformedException {
        PacketCodec codec = new PacketCodec(dialect);
        Packet packet;
        try {
            packet = codec.open(codec.parse(frame), KEY, 0);
        } catch (MalformedException e) {
            assertThat(e.reason()).isNotBlank();
            return;
        }
        assertThat(codec.open(codec.parse(codec.encode(packet, KEY, 0)), KEY, 0))
                .isEqualTo(packet);
    }

    @Property(seed = "3", tries = 25)
    void noChangedBitGetsPastFourBytesOfCheck(@ForAll Dialect dialect, @ForAll("stronglyChecked") Packet packet) {
        assertThat(undetectedFlips(dialect, packet)).isZero();
    }

    /** Each of some 1,000 flips has a chance of 1 in 65,536. */
    @Property(seed = "4", tries = 25)
    void hardlyAChangedBitGetsPastTwoBytesOfCheck(@ForAll Dialect dialect, @ForAll("shortTagged") Packet packet) {
        assertThat(undetectedFlips(dialect, packet)).isLessThan(3);
    }

    /** A flip that turns the mode into 0 takes the check away, which is why a node can refuse that mode. */
    private static int undetectedFlips(Dialect dialect, Packet packet) {
        PacketCodec codec = new PacketCodec(dialect);
        Bytes frame = codec.encode(packet, KEY, 7);
        int undetected = 0;
        for (int bit = 0; bit < 8 * frame.length(); bit++) {
            try {
                Packet opened = codec.open(codec.parse(frame.flip(bit / 8, 1 << (bit % 8))), KEY, 7);
                undetected += opened.header().mode() == Mode.PLAIN ? 0 : 1;
            } catch (MalformedException e) {
                assertThat(e.reason()).isNotBlank();
            }
        }
        return undetected;
    }

    @Property(seed = "5", tries = 200)
    void aFrameOfAnotherLengthIsRefused(@ForAll Dialect dialect, @ForAll("packets") Packet packet) {
        PacketCodec codec = new PacketCodec(dialect);
        Bytes frame = codec.encode(packet, KEY, 0);

        assertThatThrownBy(() -> codec.parse(frame.slice(0, frame.length() - 1)))
                .hasMessageContaining("Length");
        assertThatThrownBy(() -> codec.parse(frame.concat(Bytes.of(0)))).hasMessageContaining("Length");
    }
}
