package dev.meshcert.rig.bare;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Owns a medium and reads it on a thread, so that a frame gets the time of its arrival however busy the caller is. */
final class MediumReader implements AutoCloseable {
    private static final int POLL_MILLIS = 50;
    private static final int CAPACITY = 10_000;

    private final Medium medium;
    private final BlockingQueue<Output.Transmission> heard = new ArrayBlockingQueue<>(CAPACITY);
    private final Thread reader = new Thread(this::read, "medium reader");
    private volatile boolean closing;
    private volatile @Nullable DeviceLostException failure;

    MediumReader(Medium medium) {
        this.medium = medium;
        reader.setDaemon(true);
        reader.start();
    }

    private void read() {
        try {
            while (!closing) {
                for (Frame frame : medium.receive(POLL_MILLIS)) {
                    if (!heard.offer(new Output.Transmission(WallClock.millis(), frame))) {
                        throw new DeviceLostException("the device floods the rig with frames");
                    }
                }
            }
        } catch (DeviceLostException e) {
            failure = e;
        }
    }

    void send(Frame frame) {
        medium.send(frame);
    }

    /** The frames that have come, on the host's clock. With none, it waits a little, but no longer than this. */
    List<Output.Transmission> take(long timeoutMillis) {
        Shutdown.check();
        List<Output.Transmission> frames = new ArrayList<>();
        try {
            Output.Transmission first = heard.poll(Math.min(timeoutMillis, POLL_MILLIS), TimeUnit.MILLISECONDS);
            if (first != null) {
                frames.add(first);
                heard.drainTo(frames);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceLostException("the run was interrupted");
        }
        DeviceLostException broken = failure;
        if (broken != null) {
            throw broken;
        }
        return frames;
    }

    @Override
    public void close() {
        if (closing) {
            return;
        }
        closing = true;
        try {
            reader.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        medium.close();
    }
}
