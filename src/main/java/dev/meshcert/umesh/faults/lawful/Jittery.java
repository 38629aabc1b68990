package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.faults.PacketTamper;
import dev.meshcert.umesh.wire.RoutingMessage;

/** A lawful device that sends each uORP message after a random wait, so that one may overtake another. */
public final class Jittery extends PacketTamper {
    private static final int LONGEST_WAIT = 90;

    @Override
    protected void sent(Bytes frame) {
        if (message(frame, RoutingMessage.class).isPresent()) {
            timers().after(board().random().nextInt(LONGEST_WAIT), () -> super.sent(frame));
        } else {
            super.sent(frame);
        }
    }
}
