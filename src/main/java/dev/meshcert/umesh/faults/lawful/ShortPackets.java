package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.faults.PacketTamper;

/** A lawful device whose radio has a buffer of 128 bytes. */
public final class ShortPackets extends PacketTamper {
    public static final int MAX_LENGTH = 127;

    @Override
    protected void received(Bytes frame) {
        if (frame.length() <= 1 + MAX_LENGTH) {
            super.received(frame);
        }
    }

    @Override
    protected void sent(Bytes frame) {
        if (frame.length() <= 1 + MAX_LENGTH) {
            super.sent(frame);
        }
    }
}
