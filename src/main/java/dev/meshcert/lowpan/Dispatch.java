package dev.meshcert.lowpan;

/** The first byte of each 6LoWPAN header. */
public final class Dispatch {
    public static final int UNCOMPRESSED_IPV6 = 0x41;
    public static final int HC1 = 0x42;
    public static final int BROADCAST_HEADER = 0x50;
    public static final int FIRST_FRAGMENT = 0xc0;
    public static final int LATER_FRAGMENT = 0xe0;

    /** RFC 8931. The lowest bit is a flag. */
    public static final int RECOVERABLE_FRAGMENT = 0xe8;

    public static final int FRAGMENT_ACKNOWLEDGEMENT = 0xea;

    /** RFC 8025. Page 1 has the routing headers of RFC 8138. */
    public static final int PAGE_0 = 0xf0;

    public static final int PAGE_1 = 0xf1;

    private Dispatch() {}
}
