package dev.meshcert.rig.bare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.text.EscapeCodes;
import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.regex.Pattern;

/** How packets are told apart on a modem's serial line. */
public enum Framing {
    /** As on the air: the first byte counts those that follow. */
    LENGTH {
        @Override
        byte[] wrap(Bytes packet) {
            if (packet.isEmpty() || packet.at(0) != packet.length() - 1) {
                throw new UnsupportedException(
                        "needs a packet with a wrong length, which only 'slip' or 'hex' framing can carry");
            }
            return packet.toArray();
        }

        @Override
        boolean isWhole(int first, int last, int count) {
            return count == first + 1;
        }

        @Override
        Optional<Bytes> unwrap(byte[] unit) {
            // A lone zero is what a UART reads from a line that a reset pulls low.
            return unit.length == 1 ? Optional.empty() : Optional.of(Bytes.copyOf(unit));
        }
    },

    /** RFC 1055. */
    SLIP {
        @Override
        byte[] wrap(Bytes packet) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            out.write(END);
            for (int i = 0; i < packet.length(); i++) {
                int value = packet.at(i);
                if (value == END || value == ESCAPE) {
                    out.write(ESCAPE);
                    out.write(value == END ? ESCAPED_END : ESCAPED_ESCAPE);
                } else {
                    out.write(value);
                }
            }
            out.write(END);
            return out.toByteArray();
        }

        @Override
        boolean isWhole(int first, int last, int count) {
            return last == END;
        }

        @Override
        Optional<Bytes> unwrap(byte[] unit) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            int i = 0;
            while (i < unit.length - 1) {
                int value = unit[i++] & 0xff;
                if (value == ESCAPE) {
                    int escaped = unit[i++] & 0xff;
                    if (escaped != ESCAPED_END && escaped != ESCAPED_ESCAPE) {
                        return Optional.empty();
                    }
                    value = escaped == ESCAPED_END ? END : ESCAPE;
                }
                out.write(value);
            }
            return out.size() == 0 ? Optional.empty() : Optional.of(Bytes.copyOf(out.toByteArray()));
        }
    },

    /** A line of hex digits. Other lines are passed over, so the modem may log. */
    HEX {
        @Override
        byte[] wrap(Bytes packet) {
            return (packet.hex() + "\n").getBytes(ISO_8859_1);
        }

        @Override
        boolean isWhole(int first, int last, int count) {
            return last == '\n' || last == '\r';
        }

        @Override
        Optional<Bytes> unwrap(byte[] unit) {
            String line = EscapeCodes.strip(new String(unit, ISO_8859_1)).strip();
            return line.length() % 2 == 0 && DIGITS.matcher(line).matches()
                    ? Optional.of(Bytes.fromHex(line))
                    : Optional.empty();
        }
    };

    private static final int END = 0xc0;
    private static final int ESCAPE = 0xdb;
    private static final int ESCAPED_END = 0xdc;
    private static final int ESCAPED_ESCAPE = 0xdd;
    private static final Pattern DIGITS = Pattern.compile("\\p{XDigit}+");

    abstract byte[] wrap(Bytes packet);

    /** Whether the bytes so far make up one unit, going by the first, the last and their number. */
    abstract boolean isWhole(int first, int last, int count);

    /** The packet in a whole unit, unless it is noise. */
    abstract Optional<Bytes> unwrap(byte[] unit);
}
