package dev.meshcert.device;

/** The device can still be reached, but what it was doing cannot be trusted. A reset puts it right. */
public final class DisturbedException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final boolean rebooted;
    private final boolean hung;

    private DisturbedException(String reason, boolean rebooted, boolean hung) {
        super(reason);
        this.rebooted = rebooted;
        this.hung = hung;
    }

    public static DisturbedException byReboot(String reason) {
        return new DisturbedException(reason, true, false);
    }

    public static DisturbedException byLostOutput(String reason) {
        return new DisturbedException(reason, false, false);
    }

    /** The device did not take an input, however often it was offered. */
    public static DisturbedException byHang(String reason) {
        return new DisturbedException(reason, false, true);
    }

    public boolean rebooted() {
        return rebooted;
    }

    public boolean hung() {
        return hung;
    }
}
