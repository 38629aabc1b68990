package dev.meshcert.lowpan;

/** The first byte of each 6LoWPAN header of RFC 4944. */
public final class Dispatch {
    public static final int UNCOMPRESSED_IPV6 = 0x41;
    public static final int BROADCAST_HEADER = 0x50;
    public static final int FIRST_FRAGMENT = 0xc0;
    public static final int LATER_FRAGMENT = 0xe0;

    private Dispatch() {}
}
