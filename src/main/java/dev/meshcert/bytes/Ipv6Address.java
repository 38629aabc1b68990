package dev.meshcert.bytes;

import org.jspecify.annotations.Nullable;

/** An IPv6 address, as its two 64-bit halves. */
public record Ipv6Address(long prefix, long interfaceId) {
    public static final Ipv6Address ALL_NODES = parse("ff02::1");
    public static final Ipv6Address ALL_ROUTERS = parse("ff02::2");

    private static final long LINK_LOCAL_PREFIX = 0xfe80L << 48;
    private static final long UNIVERSAL_BIT = 0x02L << 56;

    public static Ipv6Address parse(String text) {
        return of(ColonHex.parse(text, 8));
    }

    public static Ipv6Address of(Bytes bytes) {
        if (bytes.length() != 16) {
            throw new IllegalArgumentException("an IPv6 address has 16 bytes, not " + bytes.length());
        }
        long prefix = 0;
        long interfaceId = 0;
        for (int i = 0; i < 8; i++) {
            prefix = prefix << 8 | bytes.at(i);
            interfaceId = interfaceId << 8 | bytes.at(i + 8);
        }
        return new Ipv6Address(prefix, interfaceId);
    }

    public static Ipv6Address linkLocal(long eui64) {
        return new Ipv6Address(LINK_LOCAL_PREFIX, eui64 ^ UNIVERSAL_BIT);
    }

    /** The EUI-64 that the interface id was formed from. */
    public long eui64() {
        return interfaceId ^ UNIVERSAL_BIT;
    }

    public boolean isMulticast() {
        return prefix >>> 56 == 0xff;
    }

    public boolean isLinkLocalUnicast() {
        return prefix >>> 54 == LINK_LOCAL_PREFIX >>> 54;
    }

    public boolean isLinkLocalMulticast() {
        return isMulticast() && (prefix >>> 48 & 0xf) == 2;
    }

    public Bytes bytes() {
        return new ByteWriter().bigEndian(8, prefix).bigEndian(8, interfaceId).toBytes();
    }

    // Written out because a record's own are slow without the optimising compiler, and each message needs them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ipv6Address that && interfaceId == that.interfaceId && prefix == that.prefix;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(prefix) + Long.hashCode(interfaceId);
    }

    @Override
    public String toString() {
        return ColonHex.format(bytes());
    }
}
