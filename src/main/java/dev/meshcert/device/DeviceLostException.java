package dev.meshcert.device;

/** The device cannot be reached, or no longer makes sense. It must be opened again. */
public final class DeviceLostException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final boolean timedOut;
    private final boolean rigFailed;

    public DeviceLostException(String reason) {
        this(reason, false, false);
    }

    private DeviceLostException(String reason, boolean timedOut, boolean rigFailed) {
        super(reason);
        this.timedOut = timedOut;
        this.rigFailed = rigFailed;
    }

    /** A reply did not come in time, though the device may only have paused. */
    public static DeviceLostException byTimeout(String reason) {
        return new DeviceLostException(reason, true, false);
    }

    /** The suite's own equipment is gone, which says nothing of the device. */
    public static DeviceLostException byRigFailure(String reason) {
        return new DeviceLostException(reason, false, true);
    }

    public boolean timedOut() {
        return timedOut;
    }

    public boolean rigFailed() {
        return rigFailed;
    }
}
