package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.cutShort;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;

/** Faults in control messages (sections 3.3 to 3.3.3). */
final class ControlMessageFaults {
    private ControlMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "forwards-requests",
                "AMP-3.3-1",
                "It passes a request on to its other neighbours.",
                incoming((device, message) -> message.isRequest(), (device, link, request) -> {
                    device.feed(link, request);
                    device.emitElsewhere(link, request);
                }));
        faults.add("short-hello", "AMP-3.3.1-d1", "Its HELLO lacks the last byte.", cutShort(HELLO));
        faults.add("short-goodbye", "AMP-3.3.2-d1", "Its GOODBYE lacks the last byte.", cutShort(GOODBYE));
        faults.add("short-goodbye-ack", "AMP-3.3.3-d1", "Its GOODBYE_ACK lacks the last byte.", cutShort(GOODBYE_ACK));
    }
}
