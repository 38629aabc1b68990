package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;

/** A lawful device whose radio has a buffer of 128 bytes. */
public final class ShortPackets extends UmeshTamper {
    public static final int MAX_LENGTH = 127;

    @Override
    protected void received(TamperedPacket packet) {
        if (packet.bytes().at(0) <= MAX_LENGTH) {
            super.received(packet);
        }
    }

    @Override
    protected void sent(TamperedPacket packet) {
        if (packet.bytes().at(0) <= MAX_LENGTH) {
            super.sent(packet);
        }
    }
}
