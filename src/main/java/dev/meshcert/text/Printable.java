package dev.meshcert.text;

/** Makes text from a device or a file safe to show. */
public final class Printable {
    private Printable() {}

    /** Spells out control characters, line breaks, direction overrides and broken surrogates, such as {@code \x1b}. */
    public static String of(String text) {
        if (isSafe(text)) {
            return text;
        }
        StringBuilder safe = new StringBuilder();
        text.codePoints().forEach(c -> {
            if (!isUnsafe(c)) {
                safe.appendCodePoint(c);
            } else {
                safe.append(String.format(c < 0x100 ? "\\x%02x" : "\\u%04x", c));
            }
        });
        return safe.toString();
    }

    /** Like {@link #of}, cut to a length. */
    public static String shortened(String text, int limit) {
        return of(text.length() <= limit ? text : text.substring(0, limit) + "...");
    }

    // Reports pass megabytes through here, nearly all of it plain ASCII.
    private static boolean isSafe(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < ' ' || c > '~') && isUnsafe(c)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isUnsafe(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            default -> c == 0xfffe || c == 0xffff;
        };
    }
}
