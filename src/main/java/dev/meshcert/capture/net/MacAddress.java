package dev.meshcert.capture.net;

import dev.meshcert.bytes.Ipv6Address;

/** An 802.15.4 address of 0, 2 or 8 bytes. */
record MacAddress(int size, long bits) {
    static final int SHORT = 2;
    static final int EXTENDED = 8;

    /** RFC 6282, section 3.2.2. */
    long interfaceId() {
        return size == EXTENDED ? Ipv6Address.linkLocal(bits).interfaceId() : 0xfffe00_0000L | bits;
    }
}
