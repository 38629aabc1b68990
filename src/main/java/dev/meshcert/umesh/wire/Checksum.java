package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.zip.CRC32;

/** Modes 0, 1 and 4: no check, CRC-16/XMODEM and zlib's CRC-32. */
record Checksum(Mode mode) implements Protection {
    private static final int CCITT_POLYNOMIAL = 0x1021;

    @Override
    public Bytes crypt(Bytes data) {
        return data;
    }

    @Override
    public Bytes check(Bytes covered) {
        long crc = mode == Mode.CRC16 ? crc16(covered) : crc32(covered);
        return new ByteWriter().bigEndian(mode.checkSize(), crc).toBytes();
    }

    private static int crc16(Bytes covered) {
        int crc = 0;
        for (int i = 0; i < covered.length(); i++) {
            crc ^= covered.at(i) << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : CCITT_POLYNOMIAL)) & 0xffff;
            }
        }
        return crc;
    }

    private static long crc32(Bytes covered) {
        CRC32 crc = new CRC32();
        crc.update(covered.toArray());
        return crc.getValue();
    }
}
