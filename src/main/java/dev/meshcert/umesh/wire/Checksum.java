package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.zip.CRC32;

/** Modes 0, 1 and 4: no check, the codec's CRC-16 and zlib's CRC-32. */
record Checksum(Mode mode, PacketCodec codec) implements Protection {

    @Override
    public Bytes crypt(Bytes data) {
        return data;
    }

    @Override
    public Bytes check(Bytes covered) {
        long crc = mode == Mode.PLAIN ? 0 : mode == Mode.CRC16 ? crc16(covered) : crc32(covered);
        return new ByteWriter().bigEndian(mode.checkSize(), crc).toBytes();
    }

    private int crc16(Bytes covered) {
        int crc = codec.crc16().of(covered);
        return codec.crc16LowFirst() ? Character.reverseBytes((char) crc) : crc;
    }

    private static long crc32(Bytes covered) {
        CRC32 crc = new CRC32();
        crc.update(covered.toArray());
        return crc.getValue();
    }
}
