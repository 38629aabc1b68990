package dev.meshcert.bytes;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An immutable byte string that compares by content. */
public final class Bytes {
    public static final Bytes EMPTY = new Bytes(new byte[0]);

    private final byte[] content;

    private Bytes(byte[] content) {
        this.content = content;
    }

    public static Bytes copyOf(byte[] content) {
        return new Bytes(copy(content));
    }

    public static Bytes copyOf(byte[] content, int from, int to) {
        return new Bytes(Arrays.copyOfRange(content, from, to));
    }

    public static Bytes of(int... values) {
        byte[] content = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            content[i] = (byte) values[i];
        }
        return new Bytes(content);
    }

    public static Bytes zeros(int length) {
        return new Bytes(new byte[length]);
    }

    public static Bytes random(RandomGenerator random, int length) {
        byte[] content = new byte[length];
        random.nextBytes(content);
        return new Bytes(content);
    }

    /**
     * Reads hex as people paste it: in either case, with spaces, colons, commas, dashes or {@code 0x}.
     *
     * @throws IllegalArgumentException naming what is wrong, without repeating the text, which may be a key
     */
    public static Bytes fromHex(String text) {
        byte[] content = new byte[text.length() / 2];
        int length = 0;
        int i = 0;
        while (i < text.length()) {
            if (i + 1 < text.length()
                    && HexFormat.isHexDigit(text.charAt(i))
                    && HexFormat.isHexDigit(text.charAt(i + 1))) {
                content[length++] = (byte)
                        (HexFormat.fromHexDigit(text.charAt(i)) << 4 | HexFormat.fromHexDigit(text.charAt(i + 1)));
                i += 2;
            } else if (isSeparator(text.charAt(i))) {
                i++;
            } else if (text.charAt(i) == '0'
                    && i + 1 < text.length()
                    && Character.toLowerCase(text.charAt(i + 1)) == 'x') {
                i += 2;
            } else {
                throw notHex(text, i, length);
            }
        }
        return new Bytes(length == content.length ? content : Arrays.copyOf(content, length));
    }

    private static boolean isSeparator(char c) {
        return c == ':' || c == ',' || c == '-' || c == '\u00a0' || Character.isWhitespace(c);
    }

    private static IllegalArgumentException notHex(String text, int index, int bytesRead) {
        int wrong = HexFormat.isHexDigit(text.charAt(index)) ? index + 1 : index;
        return new IllegalArgumentException(
                wrong == text.length() || isSeparator(text.charAt(wrong))
                        ? "hex needs two digits for each byte; byte " + (bytesRead + 1) + " has one"
                        : "character " + (wrong + 1) + " is not a hex digit");
    }

    public int length() {
        return content.length;
    }

    public boolean isEmpty() {
        return content.length == 0;
    }

    /** The unsigned byte at an index. */
    public int at(int index) {
        return content[index] & 0xff;
    }

    public Bytes slice(int from, int to) {
        if (to > content.length) {
            throw new IndexOutOfBoundsException(to);
        }
        return from == 0 && to == content.length ? this : copyOf(content, from, to);
    }

    public Bytes from(int index) {
        return slice(index, content.length);
    }

    public Bytes concat(Bytes tail) {
        byte[] joined = Arrays.copyOf(content, content.length + tail.content.length);
        System.arraycopy(tail.content, 0, joined, content.length, tail.content.length);
        return new Bytes(joined);
    }

    /** A copy with one byte replaced. */
    public Bytes with(int index, int value) {
        byte[] changed = copy(content);
        changed[index] = (byte) value;
        return new Bytes(changed);
    }

    /** A copy with the bits of a mask flipped in one byte. */
    public Bytes flip(int index, int mask) {
        return with(index, at(index) ^ mask);
    }

    /** Where a part first occurs, or -1. */
    public int indexOf(Bytes part) {
        for (int at = 0; at + part.length() <= content.length; at++) {
            if (Arrays.equals(content, at, at + part.length(), part.content, 0, part.length())) {
                return at;
            }
        }
        return -1;
    }

    /** A copy with each occurrence of a part replaced. An empty part occurs nowhere. */
    public Bytes replace(Bytes part, Bytes replacement) {
        int at = part.isEmpty() ? -1 : indexOf(part);
        return at < 0
                ? this
                : slice(0, at)
                        .concat(replacement)
                        .concat(from(at + part.length()).replace(part, replacement));
    }

    public byte[] toArray() {
        return copy(content);
    }

    void copyTo(byte[] target, int at) {
        System.arraycopy(content, 0, target, at, content.length);
    }

    // Without the optimising compiler, clone() is a native call that costs several times as much.
    private static byte[] copy(byte[] content) {
        return Arrays.copyOf(content, content.length);
    }

    public String hex() {
        return HexFormat.of().formatHex(content);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && Arrays.equals(content, that.content);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(content);
    }

    @Override
    public String toString() {
        return hex();
    }
}
