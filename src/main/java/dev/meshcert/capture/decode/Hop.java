package dev.meshcert.capture.decode;

import dev.meshcert.lowpan.MacFrame;

/**
 * What the link layer shows of one transmission.
 *
 * @param station tells apart the transmitters on one interface, as far as the link type can
 * @param sequence the same in a link-layer retransmission; {@link #NO_SEQUENCE} if the link shows none
 * @param radio whether it is an 802.15.4 frame, whose security and damage the capture shows
 * @param unchecked whether the air may have damaged it, with no FCS or link MIC to tell
 * @param relayed whether the station passes on another's datagram
 * @param compressed whether its hop limit may have travelled as two bits
 */
public record Hop(
        long station,
        int sequence,
        boolean radio,
        boolean secured,
        boolean unchecked,
        boolean relayed,
        boolean compressed) {
    public static final int NO_SEQUENCE = MacFrame.NO_SEQUENCE;

    static Hop wired(long station) {
        return new Hop(station, NO_SEQUENCE, false, false, false, false, false);
    }

    static Hop overRadio(long station, int sequence, boolean secured, boolean checked) {
        return new Hop(station, sequence, true, secured, !checked && !secured, false, false);
    }

    Hop asRelayed() {
        return new Hop(station, sequence, radio, secured, unchecked, true, compressed);
    }

    Hop asCompressed() {
        return new Hop(station, sequence, radio, secured, unchecked, relayed, true);
    }

    Hop withSequence(int replacement) {
        return new Hop(station, replacement, radio, secured, unchecked, relayed, compressed);
    }
}
