package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;
import java.util.Locale;

/** The readings of mode 1's "CRC-16 CCITT poly 0x8110", which names one polynomial and gives another. */
public enum Crc16 {
    XMODEM(0x1021, 0),
    CCITT_FALSE(0x1021, 0xffff),
    /** XMODEM with the bits of each byte and of the result in reverse. */
    KERMIT(0x1021, 0),
    LITERAL(0x8110, 0);

    private final int initial;

    @SuppressWarnings("ImmutableEnumChecker")
    private final char[] table = new char[256];

    Crc16(int polynomial, int initial) {
        this.initial = initial;
        for (int index = 0; index < table.length; index++) {
            int crc = index << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : polynomial);
            }
            table[index] = (char) crc;
        }
    }

    int of(Bytes covered) {
        int crc = initial;
        for (int i = 0; i < covered.length(); i++) {
            int next = this == KERMIT ? Integer.reverse(covered.at(i)) >>> 24 : covered.at(i);
            crc = (crc << 8 & 0xffff) ^ table[crc >> 8 ^ next];
        }
        return this == KERMIT ? Integer.reverse(crc) >>> 16 : crc;
    }

    /** As the setting spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
