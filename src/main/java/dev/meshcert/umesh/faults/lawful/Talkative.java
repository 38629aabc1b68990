package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.faults.PacketTamper;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;

/** A lawful device that sends beacons, and each uORP message twice. */
public final class Talkative extends PacketTamper {
    private static final long BEACON_PERIOD = 130;

    @Override
    protected void started() {
        encode(new Packet(Header.of(Mode.CRC16, 0, null, tid()), Bytes.zeros(12)))
                .ifPresent(super::sent);
        timers().after(BEACON_PERIOD, this::started);
    }

    @Override
    protected void sent(Bytes frame) {
        super.sent(frame);
        if (packet(frame).filter(this::isRouting).isPresent()) {
            timers().after(20, () -> super.sent(frame));
        }
    }
}
