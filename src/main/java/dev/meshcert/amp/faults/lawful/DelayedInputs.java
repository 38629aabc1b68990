package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;

/** Lets each frame and link change wait before the stack sees it. */
public final class DelayedInputs extends AmpTamper {
    static final long DELAY = 490;

    private boolean started;

    @Override
    public void receive(Frame frame) {
        timers().after(DELAY, () -> stack().receive(frame));
    }

    @Override
    public void link(Input.Link change) {
        if (started) {
            timers().after(DELAY, () -> stack().link(change));
        } else {
            super.link(change);
        }
    }

    @Override
    public void start() {
        started = true;
        super.start();
    }
}
