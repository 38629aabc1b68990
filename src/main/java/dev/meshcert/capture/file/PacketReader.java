package dev.meshcert.capture.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The packets of a capture file, in order. */
public interface PacketReader {
    /** Null after the last. */
    @Nullable
    Packet next() throws BrokenFileException;

    /** Tells the format by its first bytes. Empty if it is neither pcap nor pcapng, plain or in gzip. */
    static Optional<PacketReader> open(InputStream file) throws IOException {
        int gzipMagic = 0x1f8b;
        try {
            PushbackInputStream in = new PushbackInputStream(file, Integer.BYTES);
            if (peek(in) >>> 16 == gzipMagic) {
                in = new PushbackInputStream(new GZIPInputStream(in, 1 << 16), Integer.BYTES);
            }
            int magic = peek(in);
            RecordStream records = new RecordStream(in);
            return magic == Pcapng.SECTION ? Optional.of(new PcapngReader(records)) : PcapReader.of(magic, records);
        } catch (EOFException e) {
            return Optional.empty();
        }
    }

    private static int peek(PushbackInputStream in) throws IOException {
        byte[] first = in.readNBytes(Integer.BYTES);
        if (first.length < Integer.BYTES) {
            throw new EOFException();
        }
        in.unread(first);
        return ByteBuffer.wrap(first).getInt();
    }
}
