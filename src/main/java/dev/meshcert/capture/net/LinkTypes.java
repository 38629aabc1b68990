package dev.meshcert.capture.net;

/** The link types that are read, by their numbers in the tcpdump registry. */
public final class LinkTypes {
    public static final int BSD_LOOPBACK = 0;
    public static final int ETHERNET = 1;
    public static final int RAW_IP = 101;
    public static final int OPENBSD_LOOPBACK = 108;
    public static final int LINUX_COOKED = 113;
    public static final int IEEE802154_WITH_FCS = 195;
    public static final int IPV4 = 228;
    public static final int IPV6 = 229;
    public static final int IEEE802154 = 230;
    public static final int UPPER_PDU = 252;
    public static final int LINUX_COOKED_2 = 276;
    public static final int IEEE802154_TAP = 283;

    private LinkTypes() {}
}
