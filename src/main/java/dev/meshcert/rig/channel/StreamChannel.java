package dev.meshcert.rig.channel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.agent.LineChannel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lines over streams that may block for ever. Threads do the blocking, so that the caller keeps its own deadlines. */
final class StreamChannel implements LineChannel {
    /** Follows the last line. The splitter never makes an empty one. */
    private static final String END = "";

    private final BlockingQueue<String> incoming = new ArrayBlockingQueue<>(1024);
    private final BlockingQueue<String> outgoing = new ArrayBlockingQueue<>(8);
    private final List<Thread> threads = new ArrayList<>();
    private final Supplier<String> whyEnded;
    private boolean ended;

    StreamChannel(InputStream in, OutputStream out, Pacing pacing, Supplier<String> whyEnded) {
        this.whyEnded = whyEnded;
        spawn("device reader", () -> {
            read(in);
            enqueue(END);
        });
        spawn("device writer", () -> write(out, pacing));
    }

    /** Mixes in the lines of a second stream, whose end means nothing. */
    Thread alsoRead(InputStream in) {
        return spawn("device log reader", () -> read(in));
    }

    /** The lines that have come and that nobody has taken. */
    List<String> unread() {
        List<String> lines = new ArrayList<>();
        incoming.drainTo(lines);
        return lines;
    }

    private Thread spawn(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        threads.add(thread);
        return thread;
    }

    private void read(InputStream in) {
        LineSplitter splitter = new LineSplitter(this::enqueue);
        byte[] buffer = new byte[8192];
        try {
            for (int n = in.read(buffer); n >= 0 && !Thread.currentThread().isInterrupted(); n = in.read(buffer)) {
                splitter.feed(buffer, n);
            }
        } catch (IOException e) {
            // A broken stream ends like a closed one.
        }
        splitter.flush();
    }

    private void enqueue(String line) {
        try {
            incoming.put(line);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void write(OutputStream out, Pacing pacing) {
        try {
            while (true) {
                pacing.write((outgoing.take() + "\n").getBytes(ISO_8859_1), burst -> {
                    out.write(burst);
                    out.flush();
                });
            }
        } catch (IOException | DeviceLostException e) {
            // The reader sees the end too, and has the device's last words.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void send(String line) {
        var unused = outgoing.offer(line);
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        try {
            String line = ended ? END : incoming.poll(timeoutMillis, TimeUnit.MILLISECONDS);
            if (END.equals(line)) {
                ended = true;
                throw new DeviceLostException(whyEnded.get());
            }
            return Optional.ofNullable(line);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceLostException("the run was interrupted");
        }
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
    }
}
