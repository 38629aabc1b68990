package dev.meshcert.device.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;

/** One line of the agent protocol. As text, each character stands for one byte. */
public record Line(Sender sender, int sequence, String verb, Fields fields) {
    public static final int MAX_LENGTH = 16_384;
    public static final int MAX_SEQUENCE = 0xffff;

    private static final String UNCHECKED = "--------";
    private static final int TRAILER_LENGTH = " *".length() + UNCHECKED.length();
    private static final HexFormat HEX = HexFormat.of();

    /** The two ends have different markers, so that an echo is never taken for a reply. */
    public enum Sender {
        HOST(">MC "),
        AGENT("<MC ");

        private final String marker;

        Sender(String marker) {
            this.marker = marker;
        }

        /** Where this sender's line starts in the text, or -1. */
        public int startIn(String text) {
            return text.lastIndexOf(marker);
        }
    }

    /** Whether the text holds a line of either end, and so is more than the device's log. */
    public static boolean hasMarker(String text) {
        return Sender.AGENT.startIn(text) >= 0 || Sender.HOST.startIn(text) >= 0;
    }

    public static int after(int sequence) {
        return (sequence + 1) & MAX_SEQUENCE;
    }

    /** The text, without a line ending. */
    public String encode() {
        StringBuilder text =
                new StringBuilder(sender.marker).append(sequence).append(' ').append(verb);
        fields.asMap()
                .forEach((name, value) ->
                        escape(value, text.append(' ').append(name).append('=')));
        String crc = crcOf(text.toString());
        return text.append(" *").append(crc).toString();
    }

    public static Line decode(Sender sender, String received) throws MalformedException {
        int start = sender.startIn(received);
        if (start < 0) {
            throw new MalformedException("no marker");
        }
        String text = received.substring(start).stripTrailing();
        int end = text.length() - TRAILER_LENGTH;
        if (!text.startsWith(" *", end)) {
            throw new MalformedException("no CRC");
        }
        String body = text.substring(0, end);
        String crc = text.substring(end + 2);
        if (!crc.equalsIgnoreCase(crcOf(body)) && !(sender == Sender.HOST && crc.equals(UNCHECKED))) {
            throw new MalformedException("wrong CRC");
        }
        String[] words = body.split(" ", -1);
        if (words.length < 3 || words[2].isEmpty()) {
            throw new MalformedException("no sequence number or no verb");
        }
        Map<String, String> fields = new LinkedHashMap<>();
        for (int i = 3; i < words.length; i++) {
            int equals = words[i].indexOf('=');
            if (equals > 0) {
                fields.put(words[i].substring(0, equals), unescape(words[i].substring(equals + 1)));
            } else if (!words[i].isEmpty()) {
                throw new MalformedException("field " + (i - 2) + " is not name=value");
            }
        }
        return new Line(sender, sequenceOf(words[1]), words[2], Fields.of(fields));
    }

    private static int sequenceOf(String word) throws MalformedException {
        boolean digits = !word.isEmpty() && word.length() <= 5 && word.chars().allMatch(c -> c >= '0' && c <= '9');
        if (!digits || Integer.parseInt(word) > MAX_SEQUENCE) {
            throw new MalformedException("the sequence number is not 0 to " + MAX_SEQUENCE);
        }
        return Integer.parseInt(word);
    }

    private static String crcOf(String body) {
        CRC32 crc = new CRC32();
        crc.update(body.getBytes(ISO_8859_1));
        return HEX.toHexDigits((int) crc.getValue());
    }

    private static void escape(String value, StringBuilder text) {
        for (byte b : value.getBytes(UTF_8)) {
            if (b <= ' ' || b == 0x7f || b == '%' || b == '*' || b == '<' || b == '>') {
                text.append('%').append(HEX.toHexDigits(b));
            } else {
                text.append((char) b);
            }
        }
    }

    // A percent sign that starts no escape is kept: a firmware's name is not worth losing the device over.
    private static String unescape(String value) {
        if (value.chars().allMatch(c -> c != '%' && c < 0x80)) {
            return value;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int i = 0;
        while (i < value.length()) {
            boolean escape = value.charAt(i) == '%'
                    && i + 2 < value.length()
                    && HexFormat.isHexDigit(value.charAt(i + 1))
                    && HexFormat.isHexDigit(value.charAt(i + 2));
            bytes.write(escape ? HexFormat.fromHexDigits(value, i + 1, i + 3) : value.charAt(i));
            i += escape ? 3 : 1;
        }
        return bytes.toString(UTF_8);
    }
}
