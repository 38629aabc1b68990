package dev.meshcert.play;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShrinkerTest {
    @Test
    void keepsOnlyTheItemsThatMatterInTheirOrder() {
        List<Integer> items = IntStream.range(0, 200).boxed().toList();

        assertThat(Shrinker.fewest(items, kept -> kept.containsAll(List.of(3, 77, 198))))
                .containsExactly(3, 77, 198);
    }

    @Test
    void lowersACountSoThatItsItemsCanGo() {
        Bytes counted = Bytes.of(0xa4, 40).concat(Bytes.random(new SplittableRandom(1), 160));

        Bytes simplest = Shrinker.simplest(
                counted,
                bytes -> bytes.length() > 2
                        && bytes.at(0) == 0xa4
                        && bytes.at(1) > 0
                        && bytes.length() >= 2 + 4 * bytes.at(1));

        assertThat(simplest.hex()).isEqualTo("a40100000000");
    }

    @Test
    void reachesAShortPrefixWithOneReproduction() {
        List<Bytes> reproductions = new ArrayList<>();

        Shrinker.simplest(
                Bytes.of(0xc1).concat(Bytes.zeros(500)),
                bytes -> !bytes.isEmpty() && bytes.at(0) == 0xc1 && reproductions.add(bytes));

        assertThat(reproductions).containsExactly(Bytes.of(0xc1));
    }
}
