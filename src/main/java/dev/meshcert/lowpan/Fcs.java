package dev.meshcert.lowpan;

import dev.meshcert.bytes.Bytes;
import java.util.zip.CRC32;

/** The frame check sequences of 802.15.4. */
public final class Fcs {
    private static final int POLYNOMIAL = 0x8408;
    private static final int[] TABLE = new int[256];

    static {
        for (int value = 0; value < TABLE.length; value++) {
            int crc = value;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc >> 1 ^ (crc & 1) * POLYNOMIAL;
            }
            TABLE[value] = crc;
        }
    }

    private Fcs() {}

    /** Whether a frame ends in its 16-bit FCS. */
    public static boolean ends(Bytes frame) {
        return of(frame, 2) == 0;
    }

    /** The size of the FCS in which a frame ends; 0 if it ends in none that is right. */
    public static int sizeIn(Bytes frame) {
        long residueOf32Bits = 0x2144_df1cL;
        return frame.length() <= 2 ? 0 : of(frame, 4) == residueOf32Bits ? 4 : ends(frame) ? 2 : 0;
    }

    /** The size is 0, 2 or 4 bytes. */
    public static long of(Bytes frame, int size) {
        if (size == 4) {
            CRC32 crc = new CRC32();
            crc.update(frame.toArray());
            return crc.getValue();
        }
        int crc = 0;
        for (int i = 0; size == 2 && i < frame.length(); i++) {
            crc = crc >> 8 ^ TABLE[(crc ^ frame.at(i)) & 0xff];
        }
        return crc;
    }
}
