package dev.meshcert.umesh.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RoutingCodecTest {
    @Provide
    Arbitrary<RoutingMessage> messages() {
        return Samples.messages(Samples.integers(), Samples.bytes(1, 64), Samples.integers());
    }

    @Provide
    Arbitrary<Bytes> payloads() {
        return Arbitraries.oneOf(Samples.bytes(0, 8), Samples.bytes(0, 255));
    }

    @Property(seed = "1", tries = 500)
    void aMessageSurvivesTheRoundTrip(@ForAll Dialect dialect, @ForAll("messages") RoutingMessage message)
            throws MalformedException {
        RoutingCodec codec = new RoutingCodec(dialect);

        assertThat(codec.decode(codec.encode(message))).isEqualTo(message);
    }

    @Property(seed = "2", tries = 2000)
    void anyBytesGiveAMessageOrANamedRefusal(@ForAll Dialect dialect, @ForAll("payloads") Bytes payload)
            throws MalformedException {
        RoutingCodec codec = new RoutingCodec(dialect);
        RoutingMessage message;
        try {
            message = codec.decode(payload);
        } catch (MalformedException e) {
            assertThat(e.reason()).isNotBlank();
            return;
        }
        assertThat(codec.decode(codec.encode(message))).isEqualTo(message);
    }
}
