package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Streams HTML or XML. Text and attribute values are always escaped; tag names must be constants. */
final class Markup {
    private static final int BUFFER = 1 << 15;

    private final OutputStream out;
    private final StringBuilder pending = new StringBuilder();

    Markup(OutputStream out) {
        this.out = out;
    }

    /** Opens an element. The attributes alternate between names and values. */
    Markup open(String tag, String... attributes) {
        pending.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            pending.append(' ').append(attributes[i]).append("=\"");
            pending.append(escaped(attributes[i + 1])).append('"');
        }
        pending.append('>');
        return this;
    }

    Markup close(String tag) {
        pending.append("</").append(tag).append('>');
        return pending.length() < BUFFER ? this : flush();
    }

    /** A whole element that holds only text. */
    Markup element(String tag, String text, String... attributes) {
        return open(tag, attributes).text(text).close(tag);
    }

    Markup text(String text) {
        pending.append(escaped(text));
        return this;
    }

    /** Only for the suite's own markup, never for text from results. */
    Markup raw(String markup) {
        pending.append(markup);
        return this;
    }

    Markup newline() {
        return raw("\n");
    }

    Markup flush() {
        try {
            out.write(pending.toString().getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        pending.setLength(0);
        return this;
    }

    static String escaped(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || c == '&' || c == '<' || c == '>' || c == '"') {
                return Printable.of(text)
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replace("\"", "&quot;");
            }
        }
        return text;
    }
}
