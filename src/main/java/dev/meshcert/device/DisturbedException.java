package dev.meshcert.device;

/** The device still answers, but what it was doing cannot be trusted. A reset puts it right. */
public final class DisturbedException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final boolean rebooted;

    private DisturbedException(String reason, boolean rebooted) {
        super(reason);
        this.rebooted = rebooted;
    }

    public static DisturbedException byReboot(String reason) {
        return new DisturbedException(reason, true);
    }

    public static DisturbedException byLostOutput(String reason) {
        return new DisturbedException(reason, false);
    }

    public boolean rebooted() {
        return rebooted;
    }
}
