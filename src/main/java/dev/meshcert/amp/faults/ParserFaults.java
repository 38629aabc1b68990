package dev.meshcert.amp.faults;

import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.ParserFault;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Devices that trust a frame's own counts. {@link Bytes#at} past the end stands for the fault of a real processor. */
public final class ParserFaults {
    private static final int POOL_SIZE = 16;

    private ParserFaults() {}

    public static List<ParserFault> all() {
        return List.of(
                fault(
                        "reads-past-short-frame",
                        "It reads both addresses of a HELLO that is too short for them.",
                        (device, frame) -> {
                            if (is(MessageType.HELLO, device, frame)) {
                                readUpTo(frame, WireFormat.HEADER_LENGTH);
                            }
                        }),
                fault(
                        "trusts-pool-count",
                        "While it has no address, it reads as many pools as a POOL_ASSIGNED claims.",
                        (device, frame) -> {
                            if (is(MessageType.POOL_ASSIGNED, device, frame)
                                    && !device.own().isAssignable()
                                    && frame.length() > WireFormat.HEADER_LENGTH) {
                                readUpTo(
                                        frame,
                                        WireFormat.HEADER_LENGTH + 1 + POOL_SIZE * frame.at(WireFormat.HEADER_LENGTH));
                            }
                        }),
                fault(
                        "trusts-payload-length",
                        "Once it has an address, it copies as many bytes as a DATAGRAM for it claims.",
                        (device, frame) -> {
                            int payload = WireFormat.HEADER_LENGTH + 4;
                            if (is(MessageType.DATAGRAM, device, frame)
                                    && frame.length() >= payload
                                    && isFor(device, frame)) {
                                readUpTo(frame, payload + (frame.at(payload - 2) << 8 | frame.at(payload - 1)));
                            }
                        }),
                new ParserFault(
                        "hangs-on-empty-pool",
                        "It falls silent for good after a POOL_REVOKED with a pool of size 0.",
                        FaultyParts.designed(Parts::new, Wedging::new)));
    }

    private static ParserFault fault(String name, String description, BiConsumer<AmpTamper, Bytes> parser) {
        return new ParserFault(name, description, FaultyParts.designed(Parts::new, () -> new AmpTamper() {
            @Override
            public void receive(Frame frame) {
                parser.accept(this, frame.data());
                stack().receive(frame);
            }
        }));
    }

    private static boolean is(MessageType type, AmpTamper device, Bytes frame) {
        return device.wire().typeOf(frame).equals(Optional.of(type));
    }

    private static boolean isFor(AmpTamper device, Bytes frame) {
        return device.own().isAssignable()
                && frame.slice(WireFormat.HEADER_LENGTH - Long.BYTES, WireFormat.HEADER_LENGTH)
                        .hex()
                        .equals(device.own().hex());
    }

    private static void readUpTo(Bytes frame, int end) {
        var unused = frame.at(end - 1);
    }

    /** As if the stack looped for ever, while the agent goes on in a task of its own. */
    private static final class Wedging extends AmpTamper {
        private boolean stuck;

        @Override
        protected void in(int link, Message message) {
            stuck |= message.is(MessageType.POOL_REVOKED)
                    && message.pools().stream().anyMatch(pool -> pool.size() == 0);
            super.in(link, message);
        }

        @Override
        protected void transmit(Frame frame) {
            if (!stuck) {
                board().transmit(frame);
            }
        }
    }
}
