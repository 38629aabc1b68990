package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.refusesPadded;
import static dev.meshcert.amp.faults.Builds.sharing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Frame;

/** Faults in the length and padding of messages (section 3). */
final class MessageFaults {
    private MessageFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "lists-too-many-pools",
                "AMP-3-1",
                "It lists more than 62 pools in an offer.",
                sharing((available, half) -> available.highest(available.count() >>> 1, Integer.MAX_VALUE)));
        faults.add(
                "forwards-oversized",
                "AMP-3-1",
                "It forwards a frame of more than 1024 bytes.",
                tampered(() -> new AmpTamper() {
                    @Override
                    public void receive(Frame frame) {
                        if (frame.data().length() > WireFormat.MAX_LENGTH) {
                            linksBut(frame.link()).forEach(link -> board().transmit(frame.withLink(link)));
                        } else {
                            super.receive(frame);
                        }
                    }
                }));
        faults.add(
                "pads-with-old-bytes",
                "AMP-3-2",
                "It pads with whatever its buffer held.",
                tampered(() -> new AmpTamper() {
                    @Override
                    protected void transmit(Frame frame) {
                        int length = wire().read(frame.data())
                                .map(message -> wire().encode(message).length())
                                .orElse(0);
                        int last = frame.data().length() - 1;
                        board().transmit(
                                        length > last
                                                ? frame
                                                : frame.withData(frame.data().with(last, 0x5a)));
                    }
                }));
        faults.add("refuses-padded-goodbye", "AMP-3-d1", "It drops a GOODBYE that is padded.", refusesPadded(GOODBYE));
        faults.add(
                "refuses-padded-reply",
                "AMP-3-d1",
                "It drops a ROUTE_REPLY that is padded.",
                refusesPadded(ROUTE_REPLY));
        faults.add(
                "refuses-padded-acknowledged-datagram",
                "AMP-3-d1",
                "It drops an ACKNOWLEDGED_DATAGRAM that is padded.",
                refusesPadded(ACKNOWLEDGED_DATAGRAM));
        faults.add(
                "refuses-padding",
                "AMP-3-d1",
                "It drops a message that is longer than it need be.",
                tampered(() -> new AmpTamper() {
                    @Override
                    public void receive(Frame frame) {
                        if (wire().read(frame.data())
                                .map(wire()::encode)
                                .filter(frame.data()::equals)
                                .isPresent()) {
                            super.receive(frame);
                        }
                    }
                }));
        faults.add(
                "trusts-length-field",
                "AMP-3-d2",
                "It reads past the end of a frame that is cut short.",
                zeroFilling(WireFormat.MAX_LENGTH));
        faults.add(
                "completes-short-header",
                "AMP-3-d2",
                "It fills a frame that ends inside its header with zeros.",
                zeroFilling(WireFormat.HEADER_LENGTH));
    }

    private static Build zeroFilling(int length) {
        return tampered(() -> new AmpTamper() {
            @Override
            public void receive(Frame frame) {
                super.receive(frame.withData(WireFormat.padded(frame.data(), length)));
            }
        });
    }
}
