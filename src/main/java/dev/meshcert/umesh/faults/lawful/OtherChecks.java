package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.faults.PacketTamper;
import dev.meshcert.umesh.wire.Mode;

/** A lawful device whose CRC-32 and HMAC are not the suite's, in either direction. */
public final class OtherChecks extends PacketTamper {
    @Override
    protected void received(Bytes frame) {
        super.received(translated(frame));
    }

    @Override
    protected void sent(Bytes frame) {
        super.sent(translated(frame));
    }

    /** A single bit would turn a packet that the suite has damaged into a sound one. */
    private Bytes translated(Bytes frame) {
        boolean differs = sealed(frame)
                .filter(packet -> packet.body().length() > 1)
                .map(packet -> packet.header().mode())
                .filter(mode -> mode == Mode.CRC32 || mode.family() == Mode.Family.AES)
                .isPresent();
        return differs ? frame.flip(frame.length() - 1, 0x5a).flip(frame.length() - 2, 0xc3) : frame;
    }
}
