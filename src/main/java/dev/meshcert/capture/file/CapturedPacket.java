package dev.meshcert.capture.file;

import dev.meshcert.bytes.Bytes;

/**
 * One record of a capture.
 *
 * @param number from 1, as Wireshark counts
 * @param missing how many bytes the snap length cut from its end
 * @param damaged whether the capturing interface flagged an error, such as a bad CRC
 * @param comment kept only on an interface that meshcert described
 */
public record CapturedPacket(
        long number,
        long micros,
        CaptureInterface origin,
        Bytes data,
        long missing,
        boolean damaged,
        boolean inbound,
        String comment) {}
