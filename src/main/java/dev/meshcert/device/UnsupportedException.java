package dev.meshcert.device;

/** This rig cannot do what a scenario needs, so the scenario is not run. */
public final class UnsupportedException extends DeviceException {
    private static final long serialVersionUID = 1L;

    public UnsupportedException(String reason) {
        super(reason);
    }

    public static UnsupportedException lacking(String control) {
        return new UnsupportedException("needs the '" + control + "' control, which this device or rig lacks");
    }
}
