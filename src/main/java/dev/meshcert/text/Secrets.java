package dev.meshcert.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Removes keys from text. It finds any six bytes in a row of a key, so a dump over several lines or a cut-off value is
 * caught too: in hex of any case and punctuation, forwards, backwards or as little-endian words. It also finds a whole
 * key in Base64, in decimal or as raw characters.
 */
public final class Secrets {
    public static final Secrets NONE = new Secrets(new long[0], List.of());

    private static final String HIDDEN = "(hidden)";
    private static final int WINDOW_DIGITS = 12;
    private static final long WINDOW_MASK = (1L << (4 * WINDOW_DIGITS)) - 1;

    private final long[] windows;
    private final List<String> literals;

    private Secrets(long[] windows, List<String> literals) {
        this.windows = windows;
        this.literals = literals;
    }

    /** Each key is given in hex. */
    public static Secrets of(Collection<String> keys) {
        List<Long> windows = new ArrayList<>();
        List<String> literals = new ArrayList<>();
        for (String hex : keys) {
            Bytes key = Bytes.fromHex(hex);
            for (int word : new int[] {1, 4, key.length()}) {
                String digits = reversedInWords(key, word);
                for (int at = 0; at + WINDOW_DIGITS <= digits.length(); at++) {
                    windows.add(HexFormat.fromHexDigitsToLong(digits, at, at + WINDOW_DIGITS));
                }
            }
            literals.addAll(otherSpellings(key));
        }
        literals.removeIf(String::isEmpty);
        return new Secrets(windows.stream().mapToLong(Long::longValue).sorted().toArray(), List.copyOf(literals));
    }

    private static String reversedInWords(Bytes key, int word) {
        StringBuilder digits = new StringBuilder();
        for (int start = 0; start < key.length(); start += word) {
            for (int at = Math.min(start + word, key.length()) - 1; at >= start; at--) {
                digits.append(HexFormat.of().toHexDigits((byte) key.at(at)));
            }
        }
        return digits.toString();
    }

    private static List<String> otherSpellings(Bytes key) {
        byte[] raw = key.toArray();
        List<String> decimal = IntStream.range(0, raw.length)
                .mapToObj(at -> Integer.toString(key.at(at)))
                .toList();
        return List.of(
                key.hex(),
                HexFormat.of().withUpperCase().formatHex(raw),
                Base64.getEncoder().withoutPadding().encodeToString(raw),
                new String(raw, ISO_8859_1),
                String.join(" ", decimal),
                String.join(",", decimal),
                String.join(", ", decimal));
    }

    public boolean isEmpty() {
        return literals.isEmpty();
    }

    public String hide(String text) {
        if (isEmpty()) {
            return text;
        }
        BitSet secret = new BitSet();
        if (text.length() >= WINDOW_DIGITS - 1) {
            markHex(text, false, secret);
            markHex(text, true, secret);
        }
        for (String literal : literals) {
            for (int at = text.indexOf(literal); at >= 0; at = text.indexOf(literal, at + literal.length())) {
                secret.set(at, at + literal.length());
            }
        }
        StringBuilder safe = new StringBuilder();
        int shown = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(shown)) {
            safe.append(text, shown, at).append(HIDDEN);
            shown = secret.nextClearBit(at);
        }
        return shown == 0 ? text : safe.append(text, shown, text.length()).toString();
    }

    /** Slides over the hex digits, whatever stands between them. With padding, a lone digit is a byte, as %x has it. */
    private void markHex(String text, boolean padding, BitSet secret) {
        int[] places = new int[WINDOW_DIGITS];
        long window = 0;
        int count = 0;
        for (int at = 0; at < text.length(); at++) {
            if (!isDigit(text, at)) {
                continue;
            }
            int width = padding && !isDigit(text, at - 1) && !isDigit(text, at + 1) ? 2 : 1;
            window = ((window << (4 * width)) | HexFormat.fromHexDigit(text.charAt(at))) & WINDOW_MASK;
            for (int i = 0; i < width; i++) {
                places[count++ % WINDOW_DIGITS] = at;
            }
            if (count >= WINDOW_DIGITS && Arrays.binarySearch(windows, window) >= 0) {
                secret.set(places[count % WINDOW_DIGITS], at + 1);
            }
        }
    }

    private static boolean isDigit(String text, int at) {
        return at >= 0
                && at < text.length()
                && HexFormat.isHexDigit(text.charAt(at))
                && !(text.charAt(at) == '0' && text.regionMatches(true, at + 1, "x", 0, 1));
    }
}
