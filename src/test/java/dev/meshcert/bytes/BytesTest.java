package dev.meshcert.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BytesTest {
    @ParameterizedTest
    @ValueSource(strings = {"c10aff", "C1 0A FF", "c1:0a:ff", "0xc10aff", "0xC1, 0x0A, 0xFF", " c1\n0a-ff "})
    void hexIsReadAsPeoplePasteIt(String text) {
        assertThat(Bytes.fromHex(text)).isEqualTo(Bytes.of(0xc1, 0x0a, 0xff));
    }

    @ParameterizedTest
    @CsvSource({"c10, byte 2 has one", "c 10a, byte 1 has one", "c1zz, character 3", "c1\u0661\u0662, character 3"})
    void badHexIsRefusedWithItsPlace(String text, String complaint) {
        assertThatThrownBy(() -> Bytes.fromHex(text))
                .hasMessageContaining(complaint)
                .hasMessageNotContaining(text);
    }

    @Test
    void aReaderNamesTheFieldThatIsCutShort() throws MalformedException {
        ByteReader reader = new ByteReader(Bytes.fromHex("01020304ff"));

        assertThat(reader.littleEndian(4, "the counter")).isEqualTo(0x04030201);
        assertThatThrownBy(() -> reader.bigEndian(2, "the length"))
                .hasMessage("the length is cut short: 1 of 2 bytes at offset 4");
    }

    @ParameterizedTest
    @CsvSource({
        "fe800000000000000011223344556601, fe80::11:2233:4455:6601",
        "00000000000000000000000000000000, ::",
        "20010db8000000010001000100010001, 2001:db8:0:1:1:1:1:1",
        "20010db8000000000001000000000001, 2001:db8::1:0:0:1",
        "20010000000000010000000000000000, 2001:0:0:1::"
    })
    void addressesAreShortenedAsRfc5952Asks(String hex, String text) {
        assertThat(Ipv6Address.parse(hex)).hasToString(text);
        assertThat(Ipv6Address.parse(text).bytes()).hasToString(hex);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1::2::3", ":::", "1:2:3:4:5:6:7", "1:2:3:4::5:6:7:8", "12345::", "g::", "1:"})
    void whatIsNoAddressIsRefused(String text) {
        assertThatThrownBy(() -> Ipv6Address.parse(text)).isInstanceOf(IllegalArgumentException.class);
    }
}
