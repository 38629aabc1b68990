package dev.meshcert.mle.faults;

import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;

/** A stack, and timers that its wrapper keeps beside it. */
class StackWithTimers extends ForwardingStack {
    private final Timers timers;

    StackWithTimers(Stack inner, Timers timers) {
        super(inner);
        this.timers = timers;
    }

    @Override
    public long nextDeadline() {
        return Math.min(super.nextDeadline(), timers.nextDeadline());
    }

    @Override
    public void runTimers() {
        super.runTimers();
        timers.runDue();
    }
}
