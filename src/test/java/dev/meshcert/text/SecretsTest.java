package dev.meshcert.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
    private static final Secrets SECRETS = Secrets.of(List.of("8F:1E:02:A4:7B:3C:5D:09:E6:F7:A8:B9:CA:DB:0C:1D"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            key=8f1e02a47b3c5d09e6f7a8b9cadb0c1d!                 | key=(hidden)!
            8F1E02A4-7b3c5d09 E6F7A8B9_cadb0c1d                   | (hidden)
            {0x8f, 0x1e, 0x2, 0xa4, 0x7b, 0x3c, 0x5d, 0x9}        | {0x(hidden)}
            \\x8f\\x1e\\x02\\xa4\\x7b\\x3c                        | \\x(hidden)
            0010: e6 f7 a8 b9 ca db 0c 1d                         | 0010: (hidden)
            cut 8f1e02a47b3c5...                                  | cut (hidden)...
            1d0cdbcab9a8f7e6095d3c7ba4021e8f                      | (hidden)
            0xa4021e8f 0x095d3c7b 0xb9a8f7e6 0x1d0cdbca           | 0x(hidden)
            jx4CpHs8XQnm96i5ytsMHQ==                              | (hidden)==
            [143, 30, 2, 164, 123, 60, 93, 9, 230, 247, 168, 185, 202, 219, 12, 29] | [(hidden)]
            MLE-8-5 challenge=8f1e02a4 at 0.093                   | MLE-8-5 challenge=8f1e02a4 at 0.093
            """)
    void aKeyIsHiddenHoweverItIsSpelt(String text, String shown) {
        assertThat(SECRETS.hide(text)).isEqualTo(shown);
    }

    @Property(seed = "1", tries = 300)
    void anyKeyIsHiddenWithAnyPunctuation(
            @ForAll @Size(16) byte[] key,
            @ForAll @Chars({' ', ':', ',', '-', '.', '\n'}) @StringLength(max = 2) String delimiter,
            @ForAll boolean upperCase) {
        HexFormat format = HexFormat.ofDelimiter(delimiter);
        String spelt = (upperCase ? format.withUpperCase() : format).formatHex(key);

        assertThat(Secrets.of(List.of(Bytes.copyOf(key).hex())).hide("is <" + spelt + ">"))
                .isEqualTo("is <(hidden)>");
    }
}
