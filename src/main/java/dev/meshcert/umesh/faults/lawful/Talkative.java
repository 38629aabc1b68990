package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;

/** A lawful device that sends beacons, and each uORP message twice. */
public final class Talkative extends UmeshTamper {
    private static final long BEACON_PERIOD = 130;

    @Override
    public void start() {
        super.start();
        beacon();
    }

    private void beacon() {
        super.sent(packet(0, null, Bytes.zeros(12)));
        timers().after(BEACON_PERIOD, this::beacon);
    }

    @Override
    protected void sent(TamperedPacket packet) {
        super.sent(packet);
        if (packet.isRouting()) {
            timers().after(20, () -> super.sent(packet));
        }
    }
}
