package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;

/** A lawful device that sends each uORP message after a random wait, so that one may overtake another. */
public final class Jittery extends UmeshTamper {
    private static final int LONGEST_WAIT = 90;

    @Override
    protected void sent(TamperedPacket packet) {
        if (packet.isRouting()) {
            timers().after(board().random().nextInt(LONGEST_WAIT), () -> super.sent(packet));
        } else {
            super.sent(packet);
        }
    }
}
