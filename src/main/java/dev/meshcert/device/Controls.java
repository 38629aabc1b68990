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

    /** The link layer's security is applied and seen, and any source address gets through. Agents and radios have it. */
    public static final String LINK_LAYER = "link-layer";

    /** The agent takes and gives whole 802.15.4 frames. The rig turns them into datagrams, so steps need not know. */
    public static final String FRAMES = "frames";

    /** A radio rig's own action: the link layer secures with the field {@code key} from now on, or with its own key. */
    public static final String SECURE_WITH = "secure-with";

    private Controls() {}
}
