package dev.meshcert.umesh.wire;

import java.util.Optional;

/** The encryption and authentication modes, in the order of their numbers. Mode 7 is reserved. */
public enum Mode {
    PLAIN(0, Family.NONE, 0),
    CRC16(1, Family.CRC, 2),
    CHACHA_TAG2(2, Family.CHACHA, 2),
    AES_TAG2(3, Family.AES, 2),
    CRC32(4, Family.CRC, 4),
    CHACHA_TAG4(5, Family.CHACHA, 4),
    AES_TAG4(6, Family.AES, 4);

    /** The algorithm, apart from the size of its check. */
    public enum Family {
        NONE,
        CRC,
        CHACHA,
        AES
    }

    private static final Mode[] BY_NUMBER = values();

    private final int number;
    private final Family family;
    private final int checkSize;

    Mode(int number, Family family, int checkSize) {
        this.number = number;
        this.family = family;
        this.checkSize = checkSize;
    }

    public static Optional<Mode> of(int number) {
        return number >= 0 && number < BY_NUMBER.length ? Optional.of(BY_NUMBER[number]) : Optional.empty();
    }

    public int number() {
        return number;
    }

    public Family family() {
        return family;
    }

    /** The bytes of CRC or tag that the specification gives it. */
    public int checkSize() {
        return checkSize;
    }

    public boolean keyed() {
        return family == Family.CHACHA || family == Family.AES;
    }

    @Override
    public String toString() {
        return Integer.toString(number());
    }
}
