package dev.meshcert.lowpan;

/** The values of IPv6's Next Header field that lead on to UDP. */
public final class Ipv6Headers {
    public static final int HOP_BY_HOP = 0;
    public static final int IPV6 = 41;
    public static final int ROUTING = 43;
    public static final int FRAGMENT = 44;
    public static final int DESTINATION_OPTIONS = 60;

    /** Tunnels and reassembled packets may nest this deep. */
    public static final int MAX_DEPTH = 4;

    private Ipv6Headers() {}

    /** Whether the header only stands between IPv6 and its payload. */
    public static boolean isSkipped(int header) {
        return header == HOP_BY_HOP || header == ROUTING || header == DESTINATION_OPTIONS;
    }
}
