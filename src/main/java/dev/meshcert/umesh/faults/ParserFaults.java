package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Keyring;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;

/** Devices that trust a packet's own lengths. {@link Bytes#at} past the end stands for the fault of a real processor. */
public final class ParserFaults {
    private static final int EXTENDED = 0x80;
    private static final int COUNTER_WINDOW = 16;

    private ParserFaults() {}

    public static List<ParserFault> all() {
        return List.of(
                new ParserFault(
                        "reads-past-control-field",
                        "follows the control field's extension bits beyond the end of the packet",
                        DeviceRecipe.receivingFrames((tamper, frame) -> {
                            if (frame.length() > 1) {
                                skipInteger(frame, 1);
                            }
                            return Optional.of(frame);
                        })),
                new ParserFault(
                        "trusts-address-length",
                        "reads as long an address as an RREQ claims, once its tag has passed",
                        DeviceRecipe.tampered(() -> new Reader() {
                            @Override
                            void read(Packet packet) {
                                Bytes message = packet.payload();
                                if (packet.header().mode().keyed() && message.at(0) >> 4 == 0 && message.length() > 1) {
                                    var unused = message.at(1 + (message.at(0) & 0x0f) + 1);
                                }
                            }
                        })),
                new ParserFault(
                        "reads-past-last-property",
                        "follows the last integer of an RREP beyond its end while a discovery is open",
                        DeviceRecipe.tampered(() -> new Reader() {
                            @Override
                            void read(Packet packet) {
                                Bytes message = packet.payload();
                                if (searching
                                        && RoutingMessage.Type.numberIn(message) == RoutingMessage.Type.RREP.number()) {
                                    skipInteger(message, message.length() - 1);
                                }
                            }
                        })));
    }

    private static void skipInteger(Bytes bytes, int start) {
        int at = start;
        while (bytes.at(at) >= EXTENDED) {
            at++;
        }
    }

    /** Sees each uORP message that passes its check, with a copy of the device's keys. */
    private abstract static class Reader extends PacketTamper {
        boolean searching;
        private Keyring keys = new Keyring(codec(), COUNTER_WINDOW);

        @Override
        protected void started() {
            keys = new Keyring(codec(), COUNTER_WINDOW);
        }

        abstract void read(Packet packet);

        @Override
        protected void acted(String action, Fields fields) {
            super.acted(action, fields);
            searching |= action.equals(Actions.DISCOVER);
            if (action.equals(Actions.INSTALL_KEY)) {
                keys.install(Formats.keySlot(fields), Formats.key(fields));
            }
        }

        @Override
        protected void reported(String event, Fields fields) {
            searching &= !event.equals(Events.ROUTE) && !event.equals(Events.NO_ROUTE);
            super.reported(event, fields);
        }

        @Override
        protected void received(Bytes frame) {
            try {
                SealedPacket sealed = codec().parse(frame);
                Tid dtid = sealed.header().dtid();
                if (dtid == null || dtid.equals(tid())) {
                    Optional.of(keys.open(sealed, KeySlot.incoming(sealed.header())))
                            .filter(this::isRouting)
                            .ifPresent(this::read);
                }
            } catch (MalformedException e) {
                // The sound stack drops it too.
            }
            super.received(frame);
        }
    }
}
