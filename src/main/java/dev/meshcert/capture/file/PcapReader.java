package dev.meshcert.capture.file;

import dev.meshcert.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The classic pcap format (draft-ietf-opsawg-pcap). */
final class PcapReader implements PacketReader {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;
    private static final int BEFORE_LINK_TYPE = 20;
    private static final int RECORD_HEADER = 16;

    private final RecordStream records;
    private final int ticksPerMicro;
    private @Nullable CaptureInterface origin;
    private long number;

    private PcapReader(RecordStream records, int ticksPerMicro) {
        this.records = records;
        this.ticksPerMicro = ticksPerMicro;
    }

    static Optional<PacketReader> of(int firstBytes, RecordStream records) {
        boolean bigEndian = firstBytes == MICROSECONDS || firstBytes == NANOSECONDS;
        int magic = bigEndian ? firstBytes : Integer.reverseBytes(firstBytes);
        if (magic != MICROSECONDS && magic != NANOSECONDS) {
            return Optional.empty();
        }
        records.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return Optional.of(new PcapReader(records, magic == NANOSECONDS ? 1000 : 1));
    }

    @Override
    public @Nullable Packet next() throws BrokenFileException {
        if (origin == null) {
            records.skip(BEFORE_LINK_TYPE);
            // The upper half tells of an FCS, which the lengths of the inner layers leave out anyway.
            origin = new CaptureInterface(0, records.require(Integer.BYTES).getInt() & 0xffff, "");
        }
        if (records.atEnd()) {
            return null;
        }
        ByteBuffer in = records.require(RECORD_HEADER);
        long seconds = Integer.toUnsignedLong(in.getInt());
        long micros = 1_000_000 * seconds + Integer.toUnsignedLong(in.getInt()) / ticksPerMicro;
        long captured = Integer.toUnsignedLong(in.getInt());
        long original = Integer.toUnsignedLong(in.getInt());
        long missing = Math.max(0, original - captured);
        try {
            in = records.require(captured);
        } catch (BrokenFileException e) {
            // A damaged length runs past the end too, but over records that are then never read.
            throw e.isCutOff() && captured > original
                    ? BrokenFileException.damaged("a record claims " + captured + " bytes of a packet of " + original)
                    : e;
        }
        int start = in.arrayOffset() + in.position();
        Bytes data = Bytes.copyOf(in.array(), start, start + (int) captured);
        in.position(in.position() + data.length());
        return new Packet(++number, micros, origin, data, missing, false, false, "");
    }
}
