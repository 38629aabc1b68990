package dev.meshcert.amp.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.amp.Messages;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class WireFormatTest {
    @Provide
    Arbitrary<Message> messages() {
        // Under the reading a5, a POOL_REVOKED without pools is a BIN_CAPACITY_REQUEST.
        return Messages.any()
                .filter(message -> !message.is(MessageType.POOL_REVOKED)
                        || !message.pools().isEmpty());
    }

    @Property(seed = "1", tries = 500)
    void anyMessageSurvivesARoundTripWithAnyPadding(
            @ForAll WireFormat format, @ForAll("messages") Message message, @ForAll @IntRange(max = 1024) int length)
            throws MalformedException {
        assertThat(format.decode(WireFormat.padded(format.encode(message), length)))
                .isEqualTo(message);
    }

    @Property(seed = "2", tries = 300)
    void aMessageThatLacksItsLastByteIsRefused(@ForAll WireFormat format, @ForAll("messages") Message message) {
        Bytes whole = format.encode(message);

        assertThatThrownBy(() -> format.decode(whole.slice(0, whole.length() - 1)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining("cut short");
    }

    @Property(seed = "3", tries = 500)
    void anyBytesGiveAMessageOrANamedRefusal(
            @ForAll WireFormat format, @ForAll MessageType type, @ForAll @Size(max = 1100) byte[] bytes) {
        assertReadFaithfullyOrRefused(format, Bytes.copyOf(bytes));
        assertReadFaithfullyOrRefused(format, Bytes.of(type.code()).concat(Bytes.copyOf(bytes)));
    }

    @Property(seed = "4", tries = 500)
    void aChangedBitGivesAnotherMessageOrANamedRefusal(
            @ForAll WireFormat format, @ForAll("messages") Message message, @ForAll @IntRange(max = 199) int bit) {
        Bytes whole = format.encode(message);
        Assume.that(bit / 8 < whole.length());

        assertReadFaithfullyOrRefused(format, whole.flip(bit / 8, 1 << (bit % 8)));
    }

    private static void assertReadFaithfullyOrRefused(WireFormat format, Bytes frame) {
        try {
            assertThat(WireFormat.padded(format.encode(format.decode(frame)), frame.length()))
                    .isEqualTo(frame);
        } catch (MalformedException e) {
            assertThat(e.reason()).isNotBlank();
        }
    }
}
