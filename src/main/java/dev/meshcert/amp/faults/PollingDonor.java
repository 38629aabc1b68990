package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;

import dev.meshcert.amp.wire.Message;
import java.util.HashSet;
import java.util.Set;

/** Another rule for ZAL/DE: it offers pools to a neighbour that reports few or stays silent, never to one that asks. */
final class PollingDonor extends Hooks {
    private static final long ROUND = 50;

    private final Set<Integer> awaited = new HashSet<>();

    @Override
    void in(Tamper device, int link, Message message) {
        if (message.is(BIN_CAPACITY_REPLY) && message.destination().equals(device.own())) {
            awaited.remove(link);
        }
        super.in(device, link, message);
    }

    @Override
    void out(Tamper device, int link, Message message) {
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
