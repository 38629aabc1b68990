package dev.meshcert.device;

/** Trouble with a device or the way to it, worded for the user. */
public abstract sealed class DeviceException extends RuntimeException
        permits DeviceLostException, DisturbedException, RefusedException, UnsupportedException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    DeviceException(String reason) {
        super(reason, null, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
