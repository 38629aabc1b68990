package dev.meshcert.mle.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Output;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.Optional;

/** A message from the device. */
record HeardMessage(Output output, Datagram datagram) {
    long time() {
        return output.time();
    }

    Message message() {
        return datagram.message();
    }

    boolean isFor(Peer peer) {
        return peer.isAddressedBy(datagram.destination());
    }

    boolean reaches(Peer peer) {
        return isFor(peer) || datagram.isMulticast();
    }

    boolean challenges(Peer peer) {
        return isFor(peer) && message().has(Tlv.CHALLENGE);
    }

    boolean asksGroupForLink() {
        return message().is(Command.LINK_REQUEST) && datagram.isMulticast();
    }

    Optional<Bytes> response() {
        return message().find(Tlv.RESPONSE);
    }

    boolean advertises() {
        return message().is(Command.ADVERTISEMENT)
                && datagram.isMulticast()
                && message().has(Tlv.LINK_QUALITY);
    }
}
