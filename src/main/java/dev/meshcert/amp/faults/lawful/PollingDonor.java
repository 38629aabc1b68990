package dev.meshcert.amp.faults.lawful;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;

import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.amp.wire.Message;
import java.util.HashSet;
import java.util.Set;

/** Another rule for ZAL/DE: it offers pools to a neighbour that reports few or stays silent, never to one that asks. */
public final class PollingDonor extends AmpTamper {
    private static final long ROUND = 50;

    private final Set<Integer> awaited = new HashSet<>();

    @Override
    protected void in(int link, Message message) {
        if (message.is(BIN_CAPACITY_REPLY) && message.destination().equals(own())) {
            awaited.remove(link);
        }
        super.in(link, message);
    }

    @Override
    protected void out(int link, Message message) {
        if (message.is(BIN_CAPACITY_REQUEST)) {
            awaited.add(link);
            timers().after(ROUND, () -> {
                if (awaited.remove(link)) {
                    feed(
                            link,
                            new Message.Capacity(
                                    /* source= */ message.destination(), /* destination= */ message.source(), 0));
                }
            });
        }
        super.out(link, message);
    }
}
