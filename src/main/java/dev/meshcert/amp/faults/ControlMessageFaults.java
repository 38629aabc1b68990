package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;

/** Faults in control messages (sections 3.3 to 3.3.3). */
final class ControlMessageFaults {
    private ControlMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-3.3-1");
        faults.add("forwards-requests", "It passes a request on to its other neighbours.")
                .afterReceiving(Intercepted::isRequest, in -> in.emitElsewhere(in.message()));

        faults.breaking("AMP-3.3.1-d1");
        faults.add("short-hello", "Its HELLO lacks the last byte.").cutsShort(HELLO);

        faults.breaking("AMP-3.3.2-d1");
        faults.add("short-goodbye", "Its GOODBYE lacks the last byte.").cutsShort(GOODBYE);

        faults.breaking("AMP-3.3.3-d1");
        faults.add("short-goodbye-ack", "Its GOODBYE_ACK lacks the last byte.").cutsShort(GOODBYE_ACK);
    }
}
