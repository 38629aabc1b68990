package dev.meshcert.capture.judge;

import dev.meshcert.capture.decode.Datagram;
import dev.meshcert.capture.select.CapturedMessage;
import dev.meshcert.capture.select.DuplicateDetector;
import dev.meshcert.device.Envelope;
import dev.meshcert.protocol.Eavesdropper;

/** What may explain a breach, other than its sender. */
enum BreachDoubt {
    NONE,
    /** The frame is a relay's, which lowers the hop limit and secures the link as it sees fit. */
    RELAY,
    /** The frame has no FCS, and no MIC or checksum covers what is wrong. */
    DAMAGE;

    static BreachDoubt on(String requirement, CapturedMessage captured) {
        Datagram datagram = captured.datagram();
        if (datagram == null || captured.sender().episode() != 0) {
            return NONE;
        }
        Eavesdropper eavesdropper = captured.eavesdropper();
        int hopLimit = datagram.envelope().hopLimit();
        boolean ofHopLimit = eavesdropper.brokenByHopLimit(datagram.envelope()).contains(requirement);
        if (datagram.isFromRelay()
                && (ofHopLimit
                        ? hopLimit >= 255 - DuplicateDetector.MOST_RELAYS
                        : eavesdropper.needsLinkLayer(requirement))) {
            return RELAY;
        }
        boolean exposed = ofHopLimit ? mayBeDamaged(hopLimit, datagram) : isUncovered(datagram, captured);
        boolean ofSequenceNumber = !ofHopLimit && captured.match().perhapsRetry();
        return ofSequenceNumber || (datagram.hop().unchecked() && exposed) ? DAMAGE : NONE;
    }

    /** A customary limit such as 1 or 64 is seven bits from 255, which is no accident; compressed, it is one bit. */
    private static boolean mayBeDamaged(int hopLimit, Datagram datagram) {
        return Integer.bitCount(hopLimit) != 1 || (datagram.hop().compressed() && (hopLimit == 1 || hopLimit == 64));
    }

    /** A MIC does not cover the ports. */
    private static boolean isUncovered(Datagram datagram, CapturedMessage captured) {
        Envelope envelope = datagram.envelope();
        int port = captured.eavesdropper().port().orElse(-1);
        boolean otherPort = port >= 0 && (envelope.sourcePort() != port || envelope.destinationPort() != port);
        return !datagram.checksumHolds() && (otherPort || !captured.heard().authentic());
    }
}
