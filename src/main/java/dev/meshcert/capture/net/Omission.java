package dev.meshcert.capture.net;

/** Why a frame that may hold a message was not judged, or not in full. */
public enum Omission {
    LINK_TYPE("of a link type that meshcert does not read"),
    NEWER_FORMAT("the first of an episode whose description this version cannot read"),
    SNAPPED("cut short by the capture's snap length"),
    BAD_FCS("damaged on the way, by the FCS"),
    BAD_CARRIER("malformed below UDP"),
    LINK_SECURED("secured at the link layer, and no --key opens them"),
    COMPRESSION("under a 6LoWPAN header that meshcert does not read"),
    FRAGMENTS("fragments of a datagram that never became whole"),
    CONTEXT("compressed with a 6LoWPAN prefix that no --context gives"),
    BAD_CHECKSUM("damaged on the way, by the UDP checksum"),
    OTHER_TRAFFIC("UDP that does not look like this protocol; if it is, give --port"),
    UNREADABLE("malformed or damaged in a way that a capture cannot blame on the sender"),
    LOCKED("secured messages that no --key opens"),
    HEADER_ONLY("judged by the header alone, since no --key opens the rest"),
    COPY("link-layer retransmissions or other copies of a message that is judged once"),
    PERHAPS_COPY("repeats of a message, which the capture cannot tell from copies of it");

    private final String phrase;

    Omission(String phrase) {
        this.phrase = phrase;
    }

    String phrase() {
        return phrase;
    }
}
