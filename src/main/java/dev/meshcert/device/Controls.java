package dev.meshcert.device;

/** Names of the controls that no protocol owns. A protocol's actions are controls too, under their own names. */
public final class Controls {
    /** {@link Input.Reset} really wipes the device. Every agent has it; a bare rig needs a reset command. */
    public static final String RESET = "reset";

    /** {@link Input.Start} really configures the device, and its events are heard. Every agent has it; no bare rig. */
    public static final String CONFIGURE = "configure";

    /** Links can be dropped and given options. Every agent has it. */
    public static final String LINK = "link";

    /** {@link Input.Reboot} works. */
    public static final String REBOOT = "reboot";

    /** {@link Input.Receive} takes several frames at once. */
    public static final String BATCH = "batch";

    private Controls() {}
}
