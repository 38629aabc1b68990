package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.receivingBytes;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Key;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Devices that trust a packet's own lengths. {@link Bytes#at} past the end stands for the fault of a real processor. */
public final class ParserFaults {
    private ParserFaults() {}

    public static List<ParserFault> all() {
        return List.of(
                new ParserFault(
                        "reads-past-control-field",
                        "follows the control field's extension bits beyond the end of the packet",
                        receivingBytes(frame -> frame.length() > 1 ? skippingInteger(frame, 1) : frame)),
                new ParserFault(
                        "trusts-address-length",
                        "reads as long an address as an RREQ claims, once its tag has passed",
                        reading((packet, message) -> {
                            if (packet.mode().keyed() && message.at(0) >> 4 == 0 && message.length() > 1) {
                                var unused = message.at(1 + (message.at(0) & 0x0f) + 1);
                            }
                        })),
                new ParserFault(
                        "reads-past-last-property",
                        "follows the last integer of an RREP beyond its end while a discovery is open",
                        reading((packet, message) -> {
                            if (packet.device().searching && (message.at(0) >> 4 & 7) == 1) {
                                var unused = skippingInteger(message, message.length() - 1);
                            }
                        })));
    }

    private static Bytes skippingInteger(Bytes bytes, int start) {
        return bytes.at(start) < 0x80 ? bytes : skippingInteger(bytes, start + 1);
    }

    /** Shows each uORP message that passes its check to a parser, with a copy of the device's keys. */
    private static DeviceRecipe reading(BiConsumer<TamperedPacket, Bytes> parser) {
        return tampered(() -> new UmeshTamper() {
            private final Map<Key, Channel> channels = new HashMap<>();

            @Override
            protected void received(TamperedPacket packet) {
                try {
                    if (packet.dtid() == null || tid().equals(packet.dtid())) {
                        Bytes data = packet.mode().keyed() ? open(packet) : packet.data();
                        if (packet.header().l3() == parts().uorpL3() && !data.isEmpty()) {
                            parser.accept(packet, data);
                        }
                    }
                } catch (MalformedException e) {
                    // The sound stack drops it too.
                }
                super.received(packet);
            }

            private Bytes open(TamperedPacket packet) throws MalformedException {
                Key key = keys.get(packet.incomingSlot());
                return key == null
                        ? Bytes.EMPTY
                        : channels.computeIfAbsent(key, any -> new Channel(codec(), key, 0))
                                .open(packet.sealed(), parts().counterWindow())
                                .payload();
            }
        });
    }
}
