package dev.meshcert.capture.file;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The content of a gzip, zstd or lz4 stream. Whichever library reads it, it throws {@link EOFException} if the stream
 * is cut off, and another {@link IOException} if it is corrupt.
 */
final class Decompressor extends InputStream {
    /** Each is named as its command is. */
    enum Format {
        GZIP,
        ZSTD,
        LZ4;

        static @Nullable Format of(int firstBytes) {
            if (firstBytes >>> 16 == 0x1f8b) {
                return GZIP;
            }
            boolean skippableFrame = (firstBytes & 0xf0ff_ffff) == 0x502a4d18;
            return firstBytes == 0x28b52ffd || skippableFrame ? ZSTD : firstBytes == 0x04224d18 ? LZ4 : null;
        }
    }

    /** Notes what happens below the library, whose exceptions do not tell. */
    private static final class Compressed extends FilterInputStream {
        boolean ended;
        boolean reading;

        Compressed(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            reading = true;
            int count = in.read(buffer, offset, length);
            reading = false;
            ended |= count < 0;
            return count;
        }

        /** Keeps the buffer above from reading on to the end, or from waiting on a pipe. */
        @Override
        public int available() {
            return 0;
        }
    }

    private final Format format;
    private final Compressed compressed;
    private @Nullable InputStream content;

    Decompressor(Format format, InputStream in) {
        this.format = format;
        compressed = new Compressed(in);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        try {
            if (content == null) {
                content = open(new BufferedInputStream(compressed));
            }
            return content.read(buffer, offset, length);
        } catch (IOException | RuntimeException e) {
            if (compressed.reading) {
                throw e;
            }
            boolean cutOff = compressed.ended && e instanceof IOException;
            throw cutOff ? new EOFException() : new IOException(e.getMessage(), e);
        }
    }

    private static InputStream zstd(InputStream in) throws IOException {
        try {
            return new ZstdInputStream(in);
        } catch (LinkageError e) {
            throw new IOException("its native library cannot be loaded from the temporary folder", e);
        }
    }

    @Override
    public void close() throws IOException {
        if (content != null) {
            content.close();
        }
    }

    private InputStream open(InputStream in) throws IOException {
        return switch (format) {
            case GZIP ->
                GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .get();
            case ZSTD -> zstd(in);
            case LZ4 -> new FramedLZ4CompressorInputStream(in, true);
        };
    }
}
