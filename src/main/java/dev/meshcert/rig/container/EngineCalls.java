package dev.meshcert.rig.container;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.WallClock;
import dev.meshcert.text.Durations;
import dev.meshcert.text.Printable;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Bounds calls to a container engine, which have no timeouts of their own and do not notice Ctrl-C. */
final class EngineCalls {
    private EngineCalls() {}

    /** Throws a {@link DeviceLostException} that starts with the given words if the call fails or takes too long. */
    static <T> T call(String failure, long timeoutMillis, Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread thread = new Thread(task, "container engine");
        thread.setDaemon(true);
        thread.start();
        long giveUpAt = WallClock.millis() + timeoutMillis;
        try {
            while (!task.isDone()) {
                if (WallClock.millis() >= giveUpAt) {
                    throw new DeviceLostException(failure + ": no answer within " + Durations.format(timeoutMillis));
                }
                WallClock.sleep(10);
            }
            return task.get();
        } catch (ExecutionException e) {
            throw new DeviceLostException(failure + ": " + rootMessage(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceLostException("the run was interrupted");
        } finally {
            task.cancel(true);
        }
    }

    private static String rootMessage(Throwable error) {
        Throwable root = error;
        while (root.getCause() != null && root.getCause().getMessage() != null) {
            root = root.getCause();
        }
        return Printable.shortened(String.valueOf(root.getMessage()).strip(), 300);
    }
}
