package dev.meshcert.amp.steps;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Output;

/** A well-formed frame from the device. */
record HeardMessage(Output.Transmission output, Message message) {
    int link() {
        return output.frame().link();
    }

    boolean isOn(Peer peer) {
        return link() == peer.link;
    }
}
