package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import org.jspecify.annotations.Nullable;

/**
 * A message that was given to the device, and what the draft lets the device make of it.
 *
 * @param flaw why it is to have no effect; null if the device may act on it
 * @param ordinary whether every device of this kind has heard and understood it
 * @param ifIgnored for an ordinary message with one trait that a device may trip over, the rule which that breaks
 */
record IncomingMessage(
        long time,
        Datagram datagram,
        Neighbour sender,
        @Nullable Flaw flaw,
        boolean ordinary,
        @Nullable String ifIgnored) {

    Message message() {
        return datagram.message();
    }

    boolean isLawful() {
        return flaw == null;
    }

    /** Whether the device has acted on it beyond doubt, so that a MUST may rest on that. */
    boolean isTaken() {
        return flaw == null && ordinary && ifIgnored == null;
    }

    boolean asksForLink() {
        return message().is(Command.LINK_REQUEST) || message().is(Command.LINK_ACCEPT_AND_REQUEST);
    }

    /** -1 for an unsecured message. */
    long counter() {
        AuxHeader header = datagram.header();
        return header == null ? -1 : header.counter().value();
    }

    /** Its Timeout in milliseconds, or -1. */
    long timeout() {
        for (Tlv tlv : message().tlvs()) {
            if (tlv.type() == Tlv.TIMEOUT && tlv.value().length() == Tlv.TIMEOUT_SIZE) {
                return 1000 * tlv.number();
            }
        }
        return -1;
    }

    IncomingMessage with(Flaw replacement) {
        return new IncomingMessage(time, datagram, sender, replacement, ordinary, ifIgnored);
    }
}
