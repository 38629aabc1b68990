package dev.meshcert.capture.decode;

/** Why a frame that may hold a message was not judged, and what the user can do about it. */
public enum OmissionCause {
    LINK_TYPE(
            "of a link type that meshcert does not read",
            "if they are 802.15.4, relabel them with 'editcap -T wpan FILE out.pcap', or else " + OmissionCause.EXPORT),
    TUNNEL("in a tunnel that meshcert does not read", OmissionCause.EXPORT),
    BLUETOOTH("on a Bluetooth channel whose set-up or addresses are missing", "capture from the adapter's start on"),
    NEWER_FORMAT("of an episode whose description this version cannot read", "use the meshcert that wrote the file"),
    SNAPPED("cut short by the capture's snap length", "capture again with -s 0"),
    BAD_FCS("damaged on the way, by the FCS", OmissionCause.MOVE),
    BAD_CARRIER("malformed below UDP", "see what Wireshark makes of them"),
    LINK_SECURED("secured at the link layer, and no --key opens them", "give the link's --key, or a --thread-key"),
    NO_LINK_MIC(
            "secured at the link layer with no MIC, or with a TSCH slot number that the capture lacks",
            "use a level with a MIC, and a sniffer that saves TAP headers"),
    COMPRESSION("under a 6LoWPAN header that meshcert does not read", OmissionCause.EXPORT),
    FRAGMENTS("fragments of a datagram that never became whole", OmissionCause.MOVE),
    CONTEXT("compressed with a 6LoWPAN prefix that no --context gives", "give it, as in --context 0=fd00:db8::/64"),
    BAD_CHECKSUM("damaged on the way, by the UDP checksum", OmissionCause.MOVE),
    OTHER_TRAFFIC("UDP that does not look like this protocol", "if it is, give --port"),
    UNREADABLE(
            "malformed or damaged in a way that a capture cannot blame on the sender",
            "'meshcert decode' shows why, and --set picks another reading"),
    LOCKED("secured messages that no --key opens", "give their --key, or a --thread-key"),
    COPY("link-layer retransmissions or other copies of a message that is judged once", "nothing is lost"),
    PERHAPS_COPY(
            "repeats of a message, which the capture cannot tell from copies of it",
            "capture on the air, with one sniffer and a steady clock");

    private static final String EXPORT = "export their IP packets with 'tshark -r FILE -U IP -w out.pcapng'";
    private static final String MOVE = "if they are many, move the sniffer nearer";

    private final String phrase;

    OmissionCause(String cause, String cure) {
        phrase = cause + "; " + cure;
    }

    String phrase() {
        return phrase;
    }
}
