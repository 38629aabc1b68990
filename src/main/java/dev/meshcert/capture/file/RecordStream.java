package dev.meshcert.capture.file;

import dev.meshcert.text.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A stream that is read through one fixed buffer, whatever lengths the file claims. */
final class RecordStream {
    static final int LONGEST_RECORD = 1 << 20;

    private final InputStream in;
    private final boolean compressed;
    private final ByteBuffer window = ByteBuffer.allocate(LONGEST_RECORD).limit(0);

    RecordStream(InputStream in, boolean compressed) {
        this.in = in;
        this.compressed = compressed;
    }

    void close() throws IOException {
        in.close();
    }

    void order(ByteOrder order) {
        window.order(order);
    }

    boolean atEnd() throws BrokenFileException {
        return !fill(1);
    }

    /** A buffer that has so many bytes from its position on, until the next call. Reading it moves the stream. */
    ByteBuffer require(long length) throws BrokenFileException {
        if (length > LONGEST_RECORD) {
            throw BrokenFileException.damaged("a record claims " + length + " bytes");
        }
        if (!fill((int) length)) {
            throw BrokenFileException.cutOff();
        }
        return window;
    }

    void skip(long length) throws BrokenFileException {
        for (long left = length; left > 0; left -= LONGEST_RECORD) {
            int step = (int) Math.min(left, LONGEST_RECORD);
            ByteBuffer buffer = require(step);
            buffer.position(buffer.position() + step);
        }
    }

    /** Reads compressed data to its checksum, which tells whether the damage that ended the reading is its own. */
    void verifyCompression() throws BrokenFileException {
        try {
            if (compressed) {
                in.transferTo(OutputStream.nullOutputStream());
            }
        } catch (IOException e) {
            throw BrokenFileException.corrupt(e instanceof EOFException ? "it ends too early" : TextFiles.cause(e));
        }
    }

    private boolean fill(int length) throws BrokenFileException {
        if (window.remaining() >= length) {
            return true;
        }
        window.compact();
        try {
            while (window.position() < length) {
                // A decompressor waits until it can give all that is asked, and loses it if the data ends first.
                int wanted = compressed ? length - window.position() : window.remaining();
                int count = in.read(window.array(), window.position(), wanted);
                if (count < 0) {
                    return false;
                }
                window.position(window.position() + count);
            }
            return true;
        } catch (EOFException e) {
            throw BrokenFileException.cutOff();
        } catch (IOException e) {
            String cause = TextFiles.cause(e);
            throw compressed ? BrokenFileException.corrupt(cause) : BrokenFileException.damaged(cause);
        } finally {
            window.flip();
        }
    }
}
