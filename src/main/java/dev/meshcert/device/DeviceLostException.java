package dev.meshcert.device;

/** The device cannot be reached, or no longer makes sense. It must be opened again. */
public final class DeviceLostException extends DeviceException {
    private static final long serialVersionUID = 1L;

    public DeviceLostException(String reason) {
        super(reason);
    }
}
