package dev.meshcert.capture.file;

import dev.meshcert.device.WallClock;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A pipe from a running sniffer. Another thread waits on it, so that the reader can catch up and be stopped. */
public final class LiveInput extends InputStream {
    private static final int CHUNK_BYTES = 1 << 16;
    private static final int MAX_CHUNKS = 16;
    private static final long CATCH_UP_MILLIS = 200;

    /** After a stop, what the sniffer has already written gets so long to be read. */
    private static final long DRAIN_MILLIS = 2000;

    private static final ByteBuffer END = ByteBuffer.allocate(0);

    /** Opening a named pipe waits for its writer. */
    public interface Opener {
        InputStream open() throws IOException;
    }

    private final BlockingQueue<ByteBuffer> chunks = new ArrayBlockingQueue<>(MAX_CHUNKS);
    private final Runnable catchUp;
    private final BooleanSupplier stopRequested;
    private final Thread thread;
    private volatile @Nullable IOException failure;
    private ByteBuffer chunk = END;
    private long caughtUp = WallClock.millis();
    private long deadline = Long.MAX_VALUE;
    private boolean ended;
    private boolean unread;

    /** While it is read, it calls {@code catchUp} several times a second, whether or not anything comes. */
    public LiveInput(Opener pipe, Runnable catchUp, BooleanSupplier stopRequested) {
        this.catchUp = catchUp;
        this.stopRequested = stopRequested;
        thread = new Thread(() -> copy(pipe), "capture input");
        thread.setDaemon(true);
        thread.start();
    }

    /** Whether it was stopped while data still came faster than it was read. */
    public boolean leftUnread() {
        return unread;
    }

    private void copy(Opener pipe) {
        try {
            try (InputStream in = pipe.open()) {
                byte[] buffer = new byte[CHUNK_BYTES];
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    if (count > 0) {
                        chunks.put(
                                ByteBuffer.allocate(count).put(buffer, 0, count).flip());
                    }
                }
            } catch (IOException e) {
                failure = e;
            }
            chunks.put(END);
        } catch (InterruptedException closed) {
            // Nobody reads any more.
        }
    }

    @Override
    public int read() throws IOException {
        return fill() ? chunk.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(buffer, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        while (!chunk.hasRemaining() && !ended) {
            long now = WallClock.millis();
            if (now - caughtUp >= CATCH_UP_MILLIS) {
                catchUp.run();
                caughtUp = WallClock.millis();
            }
            boolean stopping = stopRequested.getAsBoolean();
            deadline = stopping ? Math.min(deadline, now + DRAIN_MILLIS) : deadline;
            ByteBuffer next = poll();
            if (next == null) {
                ended = stopping;
            } else {
                chunk = next;
                ended = !next.hasRemaining() || now > deadline;
                unread = ended && next.hasRemaining() && chunks.size() >= MAX_CHUNKS / 2;
            }
        }
        IOException cause = failure;
        if (!chunk.hasRemaining() && cause != null) {
            throw cause;
        }
        return chunk.hasRemaining();
    }

    private @Nullable ByteBuffer poll() throws InterruptedIOException {
        try {
            return chunks.poll(CATCH_UP_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
