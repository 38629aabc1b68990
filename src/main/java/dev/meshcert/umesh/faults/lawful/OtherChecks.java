package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;
import dev.meshcert.umesh.wire.Mode;

/** A lawful device whose CRC-32 and HMAC are not the suite's, in either direction. */
public final class OtherChecks extends UmeshTamper {
    @Override
    protected void received(TamperedPacket packet) {
        super.received(translated(packet));
    }

    @Override
    protected void sent(TamperedPacket packet) {
        super.sent(translated(packet));
    }

    /** A single bit would turn a packet that the suite has damaged into a sound one. */
    private static TamperedPacket translated(TamperedPacket packet) {
        boolean differs = packet.mode() == Mode.CRC32 || packet.mode().family() == Mode.Family.AES;
        return differs && packet.body().length() > 1 ? packet.flipping(1, 0x5a).flipping(2, 0xc3) : packet;
    }
}
