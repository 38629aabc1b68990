package dev.meshcert.rig.radio.spinel;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The HDLC-lite framing in which Spinel crosses a serial line. An instance reads one stream. */
final class Hdlc {
    private static final int FLAG = 0x7e;
    private static final int ESCAPE = 0x7d;
    private static final int ESCAPE_MASK = 0x20;

    /** XON, XOFF and a byte that vendors reserve are escaped too. */
    private static final Set<Integer> RESERVED = Set.of(FLAG, ESCAPE, 0x11, 0x13, 0xf8);

    private static final int LONGEST = 2048;

    private final byte[] unit = new byte[LONGEST];
    private int length;
    private boolean escaped;

    static Bytes wrap(Bytes content) {
        Bytes checked =
                new ByteWriter().bytes(content).littleEndian(2, fcs(content)).toBytes();
        ByteWriter out = new ByteWriter().u8(FLAG);
        for (int i = 0; i < checked.length(); i++) {
            int value = checked.at(i);
            if (RESERVED.contains(value)) {
                out.u8(ESCAPE).u8(value ^ ESCAPE_MASK);
            } else {
                out.u8(value);
            }
        }
        return out.u8(FLAG).toBytes();
    }

    /** The content of the frame that this byte ends, if that is intact. Noise and a boot log are passed over. */
    @Nullable
    Bytes feed(int value) {
        if (value == FLAG) {
            int size = length - 2;
            length = 0;
            escaped = false;
            if (size <= 0) {
                return null;
            }
            Bytes content = Bytes.copyOf(unit, 0, size);
            return fcs(content) == ((unit[size] & 0xff) | (unit[size + 1] & 0xff) << 8) ? content : null;
        }
        if (value != ESCAPE && length < LONGEST) {
            unit[length++] = (byte) (escaped ? value ^ ESCAPE_MASK : value);
        }
        escaped = value == ESCAPE;
        return null;
    }

    /** The 16-bit FCS of RFC 1662. */
    private static int fcs(Bytes content) {
        int crc = 0xffff;
        for (int i = 0; i < content.length(); i++) {
            crc ^= content.at(i);
            for (int bit = 0; bit < 8; bit++) {
                crc = crc >> 1 ^ (crc & 1) * 0x8408;
            }
        }
        return crc ^ 0xffff;
    }
}
