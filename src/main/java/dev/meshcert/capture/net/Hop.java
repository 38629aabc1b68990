package dev.meshcert.capture.net;

import dev.meshcert.lowpan.MacFrame;

/**
 * What the link layer shows of one transmission.
 *
 * @param station tells apart the transmitters on one interface, as far as the link type can
 * @param sequence the same in a link-layer retransmission; {@link #NO_SEQUENCE} if the link shows none
 * @param radio whether it is an 802.15.4 frame, whose security and damage the capture shows
 * @param relayed whether the station passes on another's datagram
 */
public record Hop(long station, int sequence, boolean radio, boolean secured, boolean relayed) {
    public static final int NO_SEQUENCE = MacFrame.NO_SEQUENCE;

    static Hop wired(long station) {
        return new Hop(station, NO_SEQUENCE, false, false, false);
    }

    Hop asRelayed() {
        return new Hop(station, sequence, radio, secured, true);
    }

    Hop withSequence(int replacement) {
        return new Hop(station, replacement, radio, secured, relayed);
    }
}
