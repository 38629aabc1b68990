package dev.meshcert.lowpan;

import dev.meshcert.bytes.Ipv6Address;

/** An 802.15.4 address of 0, 2 or 8 bytes. */
public record MacAddress(int size, long bits) {
    public static final int SHORT = 2;
    public static final int EXTENDED = 8;

    /** RFC 6282, section 3.2.2. */
    public long interfaceId() {
        return size == EXTENDED ? Ipv6Address.linkLocal(bits).interfaceId() : 0xfffe00_0000L | bits;
    }
}
