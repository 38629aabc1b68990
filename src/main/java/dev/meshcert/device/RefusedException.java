package dev.meshcert.device;

/** The device declined an input, as when it is asked to send before it has an address. */
public final class RefusedException extends DeviceException {
    private static final long serialVersionUID = 1L;

    public RefusedException(String reason) {
        super(reason);
    }
}
