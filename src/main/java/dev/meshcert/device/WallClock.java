package dev.meshcert.device;

/** The host's monotonic time, in milliseconds. */
public final class WallClock {
    private static final long ORIGIN = System.nanoTime();

    private WallClock() {}

    public static long millis() {
        return (System.nanoTime() - ORIGIN) / 1_000_000;
    }

    /** Sleeps, but ends with a {@link DeviceLostException} once the run is interrupted. */
    public static void sleep(long millis) {
        Shutdown.check();
        try {
            Thread.sleep(Math.max(0, millis));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceLostException("the run was interrupted");
        }
    }
}
