package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.protocol.ParserFault;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Devices that trust a message's own lengths. {@link Bytes#at} past the end stands for the fault of a real processor. */
public final class ParserFaults {
    /** The suite, the security control byte and the frame counter. */
    private static final int FIXED_HEADER = 2 + FrameCounter.SIZE;

    private ParserFaults() {}

    public static List<ParserFault> all() {
        return List.of(
                fault(
                        "reads-past-short-header",
                        "reads a whole auxiliary header from a message that ends in it",
                        (node, frame) -> {
                            if (isSecured(frame.data())) {
                                var unused = frame.data().at(headerLength(frame.data()) - 1);
                            }
                        }),
                fault(
                        "reads-past-missing-mic",
                        "reads a MIC from a message that has no room for one",
                        ParserFaults::readMic),
                fault(
                        "reads-past-last-tlv",
                        "trusts the length of each TLV in an authentic message",
                        (node, frame) -> body(node, frame).ifPresent(ParserFaults::readTlvs)));
    }

    private static ParserFault fault(String name, String description, BiConsumer<Node, Frame> parser) {
        Modification change = new Modification().receiving((node, frame) -> {
            parser.accept(node, frame);
            return Optional.of(frame);
        });
        return new ParserFault(name, description, change::firmware);
    }

    private static boolean isSecured(Bytes payload) {
        return payload.length() > 1 && payload.at(0) == Packet.SUITE_802154;
    }

    private static int headerLength(Bytes payload) {
        return FIXED_HEADER + AuxHeader.KEY_IDENTIFIER_LENGTHS.get(payload.at(1) >> 3 & 3);
    }

    private static void readMic(Node node, Frame frame) {
        Bytes payload = frame.data();
        AuxHeader agreed = node.network().header(new FrameCounter(0));
        if (agreed != null
                && isSecured(payload)
                && (payload.at(1) & 7) == agreed.level()
                && payload.length() >= headerLength(payload)) {
            var unused = payload.at(headerLength(payload) + agreed.micLength() - 1);
        }
    }

    private static Optional<Bytes> body(Node node, Frame frame) {
        Envelope envelope = frame.envelope();
        try {
            return envelope != null
                            && Packet.decode(frame.data()) instanceof Packet.Secured secured
                            && secured.header().level() == node.network().securityLevel()
                    ? Optional.of(secured.open(node.key(), envelope.source(), envelope.destination()))
                    : Optional.empty();
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    private static void readTlvs(Bytes body) {
        for (int at = 1; at + 1 < body.length(); at += 2 + body.at(at + 1)) {
            var unused = body.at(at + 1 + body.at(at + 1));
        }
    }
}
