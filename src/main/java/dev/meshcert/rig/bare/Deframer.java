package dev.meshcert.rig.bare;

import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts a serial line's bytes into packets. A pause drops an unfinished one, so noise cannot shift all that follow. */
final class Deframer {
    /** Longer than a USB adapter holds bytes back. */
    static final long PAUSE_MILLIS = 200;

    private final Framing framing;
    private final byte[] unit = new byte[4096];
    private int count;
    private long lastByteAt;

    Deframer(Framing framing) {
        this.framing = framing;
    }

    List<Bytes> feed(byte[] bytes, int length, long now) {
        if (now - lastByteAt > PAUSE_MILLIS) {
            count = 0;
        }
        lastByteAt = length > 0 ? now : lastByteAt;
        List<Bytes> packets = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            if (count < unit.length) {
                unit[count++] = bytes[i];
            }
            if (framing.isWhole(unit[0] & 0xff, bytes[i] & 0xff, count)) {
                if (count < unit.length) {
                    framing.unwrap(Arrays.copyOf(unit, count)).ifPresent(packets::add);
                }
                count = 0;
            }
        }
        return packets;
    }
}
