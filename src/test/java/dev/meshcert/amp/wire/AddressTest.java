package dev.meshcert.amp.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
    @ParameterizedTest
    @CsvSource({
        "0000000000000000, ::",
        "0000000000000001, ::1",
        "0001000000000000, 1::",
        "0001000000000001, 1::1",
        "00010000800000A1, 1:0:8000:a1",
        "ffffffffffffffff, ffff:ffff:ffff:ffff"
    })
    void anAddressIsWrittenWithoutLeadingZeros(String hex, String text) {
        assertThat(Address.parse(hex)).hasToString(text).isEqualTo(Address.parse(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1:2:3", "1:2:3:4:5", "1::2::3", "12345::", "g::"})
    void otherTextIsNoAddress(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Address.parse(text));
    }

    @ParameterizedTest
    @CsvSource({
        "::1, 1, true",
        "::1, -72057594037927937, true",
        "::1, -72057594037927936, false",
        "::, 2, false",
        "::1, 0, false",
        "::5, -1, false",
        "ff00::, 1, false"
    })
    void aPoolIsAssignableUnlessItIsEmptyWrapsOrHoldsAReservedAddress(String start, long size, boolean assignable) {
        assertThat(new Pool(Address.parse(start), size).isAssignable()).isEqualTo(assignable);
    }

    /** Small pools at both ends of the address space, and across the sign bit. */
    @Provide
    Arbitrary<List<Pool>> pools() {
        return Combinators.combine(
                        Arbitraries.of(0L, Long.MAX_VALUE - 10, -21L),
                        Arbitraries.integers().between(0, 20),
                        Arbitraries.integers().between(0, 12))
                .as((base, offset, size) -> new Pool(new Address(base + offset), size))
                .list()
                .ofMaxSize(6);
    }

    @Property(seed = "1", tries = 500)
    void setsOfPoolsBehaveAsSetsOfTheirAddresses(
            @ForAll("pools") List<Pool> a, @ForAll("pools") List<Pool> b, @ForAll @IntRange(max = 40) int count) {
        Set<Address> left = addressesIn(a);
        Set<Address> right = addressesIn(b);
        AddressSet set = AddressSet.of(a);

        assertThat(set.count()).isEqualTo(left.size());
        assertThat(right).allMatch(address -> set.contains(address) == left.contains(address));
        assertThat(List.copyOf(addressesIn(set.minus(AddressSet.of(b)).pools())))
                .isEqualTo(left.stream()
                        .filter(address -> !right.contains(address))
                        .toList());
        assertThat(List.copyOf(addressesIn(set.within(AddressSet.of(b)).pools())))
                .isEqualTo(left.stream().filter(right::contains).toList());
        assertThat(List.copyOf(addressesIn(set.highest(count, 62).pools())))
                .isEqualTo(left.stream().skip(Math.max(0, left.size() - count)).toList());
        assertThat(set.minus(AddressSet.of(b)).plus(set.within(AddressSet.of(b))))
                .isEqualTo(set);
    }

    @Property(seed = "1", tries = 500)
    void poolsAreAssignableTogetherUnlessTwoShareAnAddress(@ForAll("pools") List<Pool> drawn) {
        List<Pool> pools = drawn.stream().filter(Pool::isAssignable).toList();
        boolean disjoint = addressesIn(pools).size()
                == pools.stream().mapToLong(Pool::size).sum();

        assertThat(AddressSet.assignable(pools).isPresent()).isEqualTo(disjoint && !pools.isEmpty());
    }

    private static Set<Address> addressesIn(List<Pool> pools) {
        Set<Address> addresses = new TreeSet<>();
        for (Pool pool : pools) {
            for (int i = 0; i < pool.size() && !pool.start().plus(i).equals(Address.INVALID); i++) {
                addresses.add(pool.start().plus(i));
            }
        }
        return addresses;
    }
}
