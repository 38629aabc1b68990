package dev.meshcert.capture.file;

import dev.meshcert.text.ShellWords;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the packets of a capture, whose format and compression it tells by their first bytes. */
public final class CaptureReader implements Closeable {
    private final RecordStream records;
    private final PacketReader packets;

    private CaptureReader(RecordStream records, PacketReader packets) {
        this.records = records;
        this.packets = packets;
    }

    /** Throws {@link UsageException}, with the path in it, for any other kind of file. */
    public static CaptureReader open(InputStream file, String path) throws IOException {
        PushbackInputStream in = new PushbackInputStream(file, Integer.BYTES);
        int magic = peek(in);
        Decompressor.Format compression = Decompressor.Format.of(magic);
        if (compression != null) {
            in = new PushbackInputStream(new Decompressor(compression, in), Integer.BYTES);
            magic = peekCompressed(in, compression, path);
        }
        RecordStream records = new RecordStream(in, compression != null);
        PacketReader packets = magic == Pcapng.SECTION ? new PcapngReader(records) : PcapReader.of(magic, records);
        if (packets == null) {
            throw new UsageException(path + ": " + OtherFormats.describe(sample(in), path));
        }
        return new CaptureReader(records, packets);
    }

    /** Null after the last. */
    public @Nullable CapturedPacket next() throws BrokenFileException {
        try {
            return packets.next();
        } catch (BrokenFileException e) {
            if (e.kind() == BrokenFileException.Kind.DAMAGED) {
                records.verifyCompression();
            }
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        records.close();
    }

    private static int peek(PushbackInputStream in) throws IOException {
        byte[] first = in.readNBytes(Integer.BYTES);
        in.unread(first);
        return ByteBuffer.wrap(Arrays.copyOf(first, Integer.BYTES)).getInt();
    }

    private static int peekCompressed(PushbackInputStream in, Decompressor.Format compression, String path) {
        String tool = compression.name().toLowerCase(Locale.ROOT);
        try {
            return peek(in);
        } catch (IOException e) {
            String cause = e instanceof EOFException ? "it ends too early" : TextFiles.cause(e);
            throw new UsageException(path + ": its " + tool + " data cannot be read (" + cause + "); if " + tool
                    + " reads it, use: " + ShellWords.join(List.of(tool, "-dc", path)) + " | meshcert check - ...");
        }
    }

    private static byte[] sample(InputStream in) {
        byte[] sample = new byte[OtherFormats.SAMPLE_BYTES];
        int length = 0;
        try {
            for (int next = in.read(); next >= 0 && length < sample.length; next = in.read()) {
                sample[length++] = (byte) next;
            }
        } catch (IOException e) {
            // What has been read may still tell the format.
        }
        return Arrays.copyOf(sample, length);
    }
}
