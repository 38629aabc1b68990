package dev.meshcert.mle.faults;

import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.mle.stack.Node;
import java.util.function.Function;

/** A radio that sends one frame at a time, and takes a while over each. */
final class SendQueue extends ForwardingPlatform {
    private final Timers timers;
    private final long airtime;
    private long busyUntil;

    private SendQueue(Node node, long airtime) {
        super(node.platform());
        timers = node.timers();
        this.airtime = airtime;
    }

    static Stack around(Node node, long airtime, Function<Platform, Stack> boot) {
        return new StackWithTimers(boot.apply(new SendQueue(node, airtime)), node.timers());
    }

    @Override
    public void transmit(Frame frame) {
        busyUntil = Math.max(busyUntil, now()) + airtime;
        timers.after(busyUntil - now(), () -> super.transmit(frame));
    }
}
