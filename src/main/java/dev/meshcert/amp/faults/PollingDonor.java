package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;

import dev.meshcert.amp.wire.Message;
import java.util.HashSet;
import java.util.Set;

/** Another rule for ZAL/DE: it offers pools to a neighbour that reports few or stays silent, never to one that asks. */
final class PollingDonor extends Hooks {
    private static final long ROUND = 50;

    private final Set<Integer> awaited = new HashSet<>();
    private boolean beingAsked;

    @Override
    void in(Tamper device, int link, Message message) {
        if (message.is(BIN_CAPACITY_REPLY) && message.destination().equals(device.own())) {
            awaited.remove(link);
        }
        beingAsked = message.is(BIN_CAPACITY_REQUEST);
        super.in(device, link, message);
        beingAsked = false;
    }

    @Override
    void out(Tamper device, int link, Message message) {
        if (beingAsked && message.is(POOL_ADVERTISEMENT)) {
            // The stack has reserved these pools, so it must hear that they were turned down.
            Message refusal =
                    new Message.Signal(HELLO, /* source= */ message.destination(), /* destination= */ message.source());
            device.timers.after(0, () -> device.feed(link, refusal));
            return;
        }
        if (message.is(BIN_CAPACITY_REQUEST)) {
            awaited.add(link);
            device.timers.after(ROUND, () -> {
                if (awaited.remove(link)) {
                    device.feed(
                            link,
                            new Message.Capacity(
                                    /* source= */ message.destination(), /* destination= */ message.source(), 0));
                }
            });
        }
        super.out(device, link, message);
    }
}
