package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.sharing;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import java.util.function.BiConsumer;

/** Faults in the length and padding of messages (section 3). */
final class MessageFaults {
    private MessageFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-3-1");
        faults.add("lists-too-many-pools", "It lists more than 62 pools in an offer.")
                .by(sharing((available, half) -> available.highest(available.count() >>> 1, Integer.MAX_VALUE)));
        faults.add("forwards-oversized", "It forwards a frame of more than 1024 bytes.")
                .onFrame((device, frame) -> {
                    if (frame.data().length() > WireFormat.MAX_LENGTH) {
                        device.linksBut(frame.link())
                                .forEach(link -> device.board().transmit(frame.withLink(link)));
                    }
                    device.stack().receive(frame);
                });

        faults.breaking("AMP-3-2");
        faults.add("pads-with-old-bytes", "It pads with whatever its buffer held.")
                .tampers(() -> new AmpTamper() {
                    @Override
                    protected void transmit(Frame frame) {
                        Bytes data = frame.data();
                        board().transmit(isPadded(frame) ? frame.withData(data.with(data.length() - 1, 0x5a)) : frame);
                    }
                });

        faults.breaking("AMP-3-d1");
        faults.add("refuses-padded-goodbye", "It drops a GOODBYE that is padded.")
                .refusesPadded(GOODBYE);
        faults.add("refuses-padded-reply", "It drops a ROUTE_REPLY that is padded.")
                .refusesPadded(ROUTE_REPLY);
        faults.add("refuses-padded-acknowledged-datagram", "It drops an ACKNOWLEDGED_DATAGRAM that is padded.")
                .refusesPadded(ACKNOWLEDGED_DATAGRAM);
        faults.add("refuses-padding", "It drops a message that is longer than it need be.")
                .refusesPadded(MessageType.values());

        faults.breaking("AMP-3-d2");
        faults.add("trusts-length-field", "It reads past the end of a frame that is cut short.")
                .onFrame(zeroFilling(WireFormat.MAX_LENGTH));
        faults.add("completes-short-header", "It fills a frame that ends inside its header with zeros.")
                .onFrame(zeroFilling(WireFormat.HEADER_LENGTH));
    }

    private static BiConsumer<AmpTamper, Frame> zeroFilling(int length) {
        return (device, frame) -> device.stack().receive(frame.withData(WireFormat.padded(frame.data(), length)));
    }
}
