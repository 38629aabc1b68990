package dev.meshcert.amp.faults;

import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;

/** Lets each frame and link change wait before the stack sees it. */
final class Sluggish extends Hooks {
    static final long DELAY = 490;

    private boolean started;

    @Override
    void receiving(Tamper device, Frame frame) {
        device.timers.after(DELAY, () -> device.stack.receive(frame));
    }

    @Override
    void linking(Tamper device, Input.Link change) {
        if (started) {
            device.timers.after(DELAY, () -> device.stack.link(change));
        } else {
            super.linking(device, change);
        }
    }

    @Override
    void starting(Tamper device) {
        started = true;
        super.starting(device);
    }
}
