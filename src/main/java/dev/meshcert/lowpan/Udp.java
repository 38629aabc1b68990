package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;

/** UDP over IPv6. */
public final class Udp {
    public static final int PROTOCOL = 17;
    public static final int HEADER_LENGTH = 8;

    private Udp() {}

    /** A whole IPv6 packet. */
    public static Bytes packet(Envelope envelope, Bytes payload) {
        int length = HEADER_LENGTH + payload.length();
        return new ByteWriter()
                .bigEndian(4, 6L << 28)
                .bigEndian(2, length)
                .u8(PROTOCOL)
                .u8(envelope.hopLimit())
                .bytes(envelope.source().bytes())
                .bytes(envelope.destination().bytes())
                .bigEndian(2, envelope.sourcePort())
                .bigEndian(2, envelope.destinationPort())
                .bigEndian(2, length)
                .bigEndian(2, checksum(envelope, payload))
                .bytes(payload)
                .toBytes();
    }

    /** RFC 8200, section 8.1. */
    public static int checksum(Envelope envelope, Bytes payload) {
        long sum = words(envelope.source()) + words(envelope.destination());
        sum += PROTOCOL + 2L * (HEADER_LENGTH + payload.length()) + envelope.sourcePort() + envelope.destinationPort();
        for (int i = 0; i < payload.length(); i++) {
            sum += i % 2 == 0 ? payload.at(i) << 8 : payload.at(i);
        }
        return 0xffff - (int) (sum % 0xffff);
    }

    // Modulo 0xffff, a 32-bit word counts as much as its two halves.
    private static long words(Ipv6Address address) {
        return (address.prefix() >>> 32)
                + (address.prefix() & 0xffff_ffffL)
                + (address.interfaceId() >>> 32)
                + (address.interfaceId() & 0xffff_ffffL);
    }
}
