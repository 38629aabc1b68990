package dev.meshcert.lowpan;

import dev.meshcert.bytes.Ipv6Address;

/** An 802.15.4 address of 0, 2 or 8 bytes, or one of 6 from Ethernet or Bluetooth. */
public record MacAddress(int size, long bits) {
    public static final int SHORT = 2;
    public static final int EUI48 = 6;
    public static final int EXTENDED = 8;
    public static final MacAddress NONE = new MacAddress(0, 0);

    /** RFC 6282, section 3.2.2, and RFC 7668, section 3.2.2. */
    public long interfaceId() {
        return switch (size) {
            case EXTENDED -> Ipv6Address.linkLocal(bits).interfaceId();
            case EUI48 -> bits >>> 24 << 40 | 0xfffe00_0000L | (bits & 0xff_ffff);
            default -> 0xfffe00_0000L | bits;
        };
    }

    /** What other stacks derive: RFC 4944 puts the PAN id before a short address, and RFC 2464 flips a bit. */
    public long olderInterfaceId(int pan) {
        long local = 1L << 57;
        return switch (size) {
            case SHORT -> interfaceId() | ((long) pan << 48 & ~local);
            case EUI48 -> interfaceId() ^ local;
            default -> interfaceId();
        };
    }
}
