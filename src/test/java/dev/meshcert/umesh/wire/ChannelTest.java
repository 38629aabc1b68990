package dev.meshcert.umesh.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelTest {
    private static final Key KEY = Key.random(new SplittableRandom(1));
    private static final PacketCodec CODEC = new PacketCodec(Dialect.DRAFT);
    private static final int WINDOW = 4;

    private static Packet packet(Mode mode, int size) {
        return new Packet(Header.of(mode, 0, null, new Tid(1)), Bytes.zeros(size));
    }

    @Test
    void aReceiverGetsOverLossesWithinItsWindowOnly() throws MalformedException {
        Packet packet = packet(Mode.CHACHA_TAG4, 65);
        Channel receiver = new Channel(CODEC, KEY, 0);
        SealedPacket beyond = CODEC.parse(CODEC.encode(packet, KEY, WINDOW));

        assertThatThrownBy(() -> receiver.open(beyond, WINDOW)).isInstanceOf(MalformedException.class);
        assertThat(receiver.counter()).isZero();
        assertThat(receiver.open(CODEC.parse(CODEC.encode(packet, KEY, WINDOW - 1)), WINDOW))
                .isEqualTo(packet);
        assertThat(receiver.counter()).isEqualTo(WINDOW + 1);
    }

    @ParameterizedTest
    @CsvSource({"AES_TAG2, 65535", "CHACHA_TAG2, 4294967295"})
    void aSenderStopsWhenItsCounterRunsOut(Mode mode, long last) {
        Channel sender = new Channel(CODEC, KEY, last);
        sender.seal(packet(mode, 1));

        assertThat(sender.canSeal(packet(mode, 0))).isFalse();
        assertThatThrownBy(() -> sender.seal(packet(mode, 0))).hasMessageContaining("run out");
    }
}
