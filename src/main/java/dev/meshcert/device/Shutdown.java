package dev.meshcert.device;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a command finish its report after Ctrl-C, and leaves no child process behind. */
public final class Shutdown {
    private static final int GRACE_SECONDS = 15;
    private static final CountDownLatch FINISHED = new CountDownLatch(1);
    private static volatile boolean installed;
    private static volatile boolean requested;
    private static volatile boolean worthWaiting;

    private Shutdown() {}

    /** Called once, by the program's entry point. */
    public static void install() {
        installed = true;
        Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::shutDown, "shutdown"));
    }

    /** The running command watches {@link #requested()} and has results to save, so the exit waits for it. */
    public static void waitForCommand() {
        worthWaiting = installed;
    }

    public static void commandFinished() {
        FINISHED.countDown();
    }

    public static boolean requested() {
        return requested;
    }

    /** Every wait on a device calls this several times a second. */
    public static void check() {
        if (requested) {
            throw new DeviceLostException("the run was interrupted");
        }
    }

    private static void shutDown() {
        awaitCommand();
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    }

    /** For shutdown hooks: stops the command, and returns once it no longer uses its device. */
    public static void awaitCommand() {
        requested = true;
        try {
            if (worthWaiting) {
                var unused = FINISHED.await(GRACE_SECONDS, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
