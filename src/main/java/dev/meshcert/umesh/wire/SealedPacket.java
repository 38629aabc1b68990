package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;

/**
 * A packet whose header has been read, but whose CRC or tag has not been checked.
 *
 * @param head the header as it was sent
 * @param body all that follows: any counter, the data, and the CRC or tag
 */
public record SealedPacket(Header header, Bytes head, Bytes body) {}
