package dev.meshcert.capture.decode;

import dev.meshcert.bytes.Bytes;

/**
 * An 802.15.4 frame as a sniffer saved it, with its trailer.
 *
 * @param slot TSCH's absolute slot number
 */
record RadioFrame(Bytes bytes, long slot, PacketInProgress decoding) {
    static final long NO_SLOT = -1;
}
