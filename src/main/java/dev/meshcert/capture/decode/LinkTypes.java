package dev.meshcert.capture.decode;

/** The link types that are read, by their numbers in the tcpdump registry. */
public final class LinkTypes {
    public static final int BSD_LOOPBACK = 0;
    public static final int ETHERNET = 1;
    public static final int PPP = 9;
    public static final int OLD_RAW_IP = 12;
    public static final int OPENBSD_RAW_IP = 14;
    public static final int PPP_HDLC = 50;
    public static final int RAW_IP = 101;
    public static final int OPENBSD_LOOPBACK = 108;
    public static final int LINUX_COOKED = 113;
    public static final int PPI = 192;
    public static final int IEEE802154_WITH_FCS = 195;
    public static final int BLUETOOTH_H4_WITH_DIRECTION = 201;
    public static final int IEEE802154_WITH_PHY = 215;
    public static final int IPV4 = 228;
    public static final int IPV6 = 229;
    public static final int IEEE802154 = 230;
    public static final int NFLOG = 239;
    public static final int UPPER_PDU = 252;
    public static final int BLUETOOTH_MONITOR = 254;
    public static final int PKTAP = 258;
    public static final int LINUX_COOKED_2 = 276;
    public static final int IEEE802154_TAP = 283;

    private LinkTypes() {}
}
