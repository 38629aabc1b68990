package dev.meshcert.device;

/**
 * A running protocol stack: a deterministic state machine that does no I/O. It reads the time from its
 * {@link Platform} and puts out frames and events there. Any other exception than those named counts as a crash.
 */
public interface Stack {
    long NEVER = Long.MAX_VALUE;

    /** Called once, after {@link #link} has announced the links that were up at boot. */
    void start();

    void link(Input.Link change);

    void receive(Frame frame);

    /**
     * Carries out an action that the firmware's greeting lists.
     *
     * @throws RefusedException to decline
     * @throws BadFieldException when the action's fields are wrong
     */
    void act(Input.Action action);

    /** When {@link #runTimers()} is next due, or {@link #NEVER}. */
    long nextDeadline();

    /** Does all that is due at the present time. */
    void runTimers();
}
