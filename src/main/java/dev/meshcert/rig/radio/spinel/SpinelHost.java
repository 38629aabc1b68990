package dev.meshcert.rig.radio.spinel;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The host's end of Spinel: one request at a time, and what the radio says unasked. A thread reads the line. */
final class SpinelHost implements AutoCloseable {
    private static final int POLL_MILLIS = 20;
    private static final int MOST_FRAMES = 10_000;

    private final RadioLine line;
    private final BlockingQueue<SpinelPacket> replies = new ArrayBlockingQueue<>(64);
    private final BlockingQueue<Bytes> heard = new ArrayBlockingQueue<>(MOST_FRAMES);
    private final AtomicLong resets = new AtomicLong();
    private volatile boolean ended;
    private int transaction;

    SpinelHost(RadioLine line) {
        this.line = line;
        Thread reader = new Thread(this::read, "spinel reader");
        reader.setDaemon(true);
        reader.start();
    }

    private void read() {
        Hdlc framing = new Hdlc();
        byte[] buffer = new byte[4096];
        try {
            for (int count = line.in().read(buffer);
                    count >= 0;
                    count = line.in().read(buffer)) {
                for (int i = 0; i < count; i++) {
                    Bytes packet = framing.feed(buffer[i] & 0xff);
                    if (packet != null) {
                        sort(packet);
                    }
                }
            }
        } catch (IOException e) {
            // An unplugged port fails where a process's stream just ends.
        }
        ended = true;
    }

    private void sort(Bytes bytes) {
        try {
            SpinelPacket packet = SpinelPacket.decode(bytes);
            if (packet.command() != SpinelPacket.IS) {
                return;
            }
            if (packet.tellsOfReset()) {
                resets.incrementAndGet();
            } else if (packet.transaction() != 0) {
                var unused = replies.offer(packet);
            } else if (packet.property() == SpinelPacket.RAW_FRAME) {
                Optional.ofNullable(packet.heardFrame()).ifPresent(heard::offer);
            }
        } catch (MalformedException e) {
            // Like a frame with a wrong FCS.
        }
    }

    /** How often the radio has said that it has started. */
    long resets() {
        return resets.get();
    }

    /** Empty if no reply comes in time, or the radio restarts first. */
    synchronized Optional<SpinelPacket> request(int command, int property, Bytes value, long timeoutMillis) {
        transaction = transaction % 15 + 1;
        long resetsBefore = resets();
        replies.clear();
        try {
            line.out()
                    .write(Hdlc.wrap(new SpinelPacket(transaction, command, property, value).encode())
                            .toArray());
            line.out().flush();
        } catch (IOException e) {
            throw gone();
        }
        long giveUpAt = WallClock.millis() + timeoutMillis;
        while (WallClock.millis() < giveUpAt && resets() == resetsBefore) {
            SpinelPacket reply = poll(replies, POLL_MILLIS);
            if (reply != null && reply.transaction() == transaction) {
                return Optional.of(reply);
            }
        }
        return Optional.empty();
    }

    List<Bytes> receive(int timeoutMillis) {
        Bytes frame = poll(heard, timeoutMillis);
        return frame == null ? List.of() : List.of(frame);
    }

    private <T> @Nullable T poll(BlockingQueue<T> queue, int timeoutMillis) {
        Shutdown.check();
        try {
            T next = queue.poll(timeoutMillis, TimeUnit.MILLISECONDS);
            if (next == null && ended) {
                throw gone();
            }
            return next;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceLostException("the run was interrupted");
        }
    }

    private DeviceLostException gone() {
        return trouble("is gone");
    }

    DeviceLostException trouble(String what) {
        return DeviceLostException.byRigFailure(line.name() + " " + what);
    }

    @Override
    public void close() {
        line.closer().run();
    }
}
