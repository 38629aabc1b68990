package dev.meshcert.capture.file;

import dev.meshcert.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The classic pcap format (draft-ietf-opsawg-pcap). */
final class PcapReader implements PacketReader {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;

    /** Alexey Kuznetzov's form, whose records also name an interface and a protocol. */
    private static final int MODIFIED = 0xa1b2cd34;

    private static final Set<Integer> MAGICS = Set.of(MICROSECONDS, NANOSECONDS, MODIFIED);
    private static final int BEFORE_LINK_TYPE = 20;
    private static final int RECORD_HEADER = 16;

    private final RecordStream records;
    private final int ticksPerMicro;
    private final int headerExtension;
    private @Nullable CaptureInterface origin;
    private long number;

    private PcapReader(RecordStream records, int magic) {
        this.records = records;
        ticksPerMicro = magic == NANOSECONDS ? 1000 : 1;
        headerExtension = magic == MODIFIED ? 8 : 0;
    }

    /** Null if the first bytes are not this format's. */
    static @Nullable PacketReader of(int firstBytes, RecordStream records) {
        boolean bigEndian = MAGICS.contains(firstBytes);
        int magic = bigEndian ? firstBytes : Integer.reverseBytes(firstBytes);
        records.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return MAGICS.contains(magic) ? new PcapReader(records, magic) : null;
    }

    @Override
    public @Nullable CapturedPacket next() throws BrokenFileException {
        if (origin == null) {
            records.skip(BEFORE_LINK_TYPE);
            // The upper half tells of an FCS, which the lengths of the inner layers leave out anyway.
            origin = new CaptureInterface(0, records.require(Integer.BYTES).getInt() & 0xffff, "");
        }
        if (records.atEnd()) {
            return null;
        }
        ByteBuffer in = records.require(RECORD_HEADER + headerExtension);
        long seconds = Integer.toUnsignedLong(in.getInt());
        long micros = 1_000_000 * seconds + Integer.toUnsignedLong(in.getInt()) / ticksPerMicro;
        long captured = Integer.toUnsignedLong(in.getInt());
        long original = Integer.toUnsignedLong(in.getInt());
        in.position(in.position() + headerExtension);
        long missing = Math.max(0, original - captured);
        try {
            in = records.require(captured);
        } catch (BrokenFileException e) {
            // A damaged length runs past the end too, but over records that are then never read.
            throw e.kind() == BrokenFileException.Kind.CUT_OFF && captured > original
                    ? BrokenFileException.damaged("a record claims " + captured + " bytes of a packet of " + original)
                    : e;
        }
        int start = in.arrayOffset() + in.position();
        Bytes data = Bytes.copyOf(in.array(), start, start + (int) captured);
        in.position(in.position() + data.length());
        return new CapturedPacket(++number, micros, origin, data, missing, false, false, "");
    }
}
