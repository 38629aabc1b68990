package dev.meshcert.umesh.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomnessTest {
    private static final Randomness UNDECLARED = new Randomness(0xffff_ffffL);

    private static List<Long> series(long first, LongUnaryOperator next) {
        return LongStream.iterate(first, next).limit(Randomness.SAMPLES).boxed().toList();
    }

    @ParameterizedTest
    @ValueSource(longs = {6, 16, 127, 0xffff_ffffL})
    void uniformDrawsFromAnyDeclaredRangePass(long range) {
        SplittableRandom random = new SplittableRandom(range);
        Randomness randomness = new Randomness(range);

        assertThat(randomness.canJudge()).isTrue();
        assertThat(LongStream.range(0, 20_000)
                        .mapToObj(i -> series(random.nextLong(range), last -> random.nextLong(range)))
                        .filter(tids -> randomness.flaw(tids).isPresent()))
                .isEmpty();
    }

    @Test
    void everyCounterOverTheOneByteValuesIsCaught() {
        for (long step = 0; step < 127; step++) {
            for (long first = 1; first <= 127; first++) {
                long by = step;
                assertThat(UNDECLARED.flaw(series(first, last -> (last - 1 + by) % 127 + 1)))
                        .isPresent();
            }
        }
    }

    @Test
    void aClockWithJitterIsCaughtThoughItWraps() {
        SplittableRandom jitter = new SplittableRandom(1);

        assertThat(UNDECLARED.flaw(series(60_000, last -> (last + 900 + jitter.nextInt(200)) % 65_536)))
                .hasValueSatisfying(flaw -> assertThat(flaw).contains("clock"));
    }

    @Test
    void twoValuesCannotBeJudged() {
        assertThat(new Randomness(2).canJudge()).isFalse();
    }
}
