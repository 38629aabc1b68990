package dev.meshcert.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.FuzzResult.Kind;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class CodecFuzzerTest {
    private static final long PATIENCE = 60_000;

    @Test
    void anExceptionThatIsNoRefusalIsFoundAndShrunk() {
        FailingCase found = only(fuzz(PATIENCE, bytes -> bytes.isEmpty() ? bytes : bytes.slice(0, 1 + bytes.at(0))));

        assertThat(found.symptom().kind()).isEqualTo(Kind.CRASH);
        assertThat(found.input().describe()).containsExactly("decode 01");
    }

    @Test
    void anEncodingThatDecodesToOtherFieldsIsFound() {
        FailingCase found = only(fuzz(PATIENCE, bytes -> bytes.slice(0, Math.min(bytes.length(), 6))));

        assertThat(found.symptom().kind()).isEqualTo(Kind.ROUND_TRIP);
        assertThat(found.input().describe()).containsExactly("decode 00000000000000");
    }

    @Test
    void aCodecThatNeverReturnsIsAHang() {
        FailingCase found = only(fuzz(300, bytes -> {
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
            return bytes;
        }));

        assertThat(found.symptom().kind()).isEqualTo(Kind.HANG);
    }

    @Test
    void aSoundCodecGetsEveryTry() {
        FuzzSummary outcome = fuzz(PATIENCE, bytes -> bytes);

        assertThat(outcome.failures()).isEmpty();
        assertThat(outcome.target().tries()).isEqualTo(500);
    }

    @Test
    void everySampleLineReachesTheFieldsOfTheAgentProtocol() throws MalformedException {
        for (FuzzCase.OfCodec sample : Corpus.ofAgentLines().samples()) {
            assertThat(sample.codec()
                            .decode(sample.bytes(), sample.context(), sample.settings())
                            .fields())
                    .containsKey("verb");
        }
    }

    private static FailingCase only(FuzzSummary outcome) {
        assertThat(outcome.failures()).hasSize(1);
        return outcome.failures().get(0);
    }

    private static FuzzSummary fuzz(long patience, UnaryOperator<Bytes> encoder) {
        Codec codec = new Codec() {
            @Override
            public String name() {
                return "toy";
            }

            @Override
            public Decoded decode(Bytes bytes, Fields context, Settings settings) {
                Bytes encoded = encoder.apply(bytes);
                return new Decoded(Map.of("length", bytes.length()), () -> encoded.length() == 6 ? encoded : bytes);
            }
        };
        FuzzCase.OfCodec sample =
                new FuzzCase.OfCodec(codec, new Settings(Fields.NONE), Fields.NONE, Bytes.of(3, 1, 2, 3));
        return new CodecFuzzer(new Corpus("toy codec", List.of(sample)), patience).fuzz(1, 500);
    }
}
