package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.Tlv;
import java.util.Optional;

/**
 * A message that a peer gave to the device.
 *
 * @param flawless whether it gave section 8 no cause to discard it
 */
record SentMessage(Peer peer, Mark mark, Datagram datagram, Frame frame, boolean flawless) {
    Optional<Bytes> challenge() {
        return datagram.message().find(Tlv.CHALLENGE);
    }
}
