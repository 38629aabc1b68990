package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.Edits.counterOf;
import static dev.meshcert.mle.faults.Edits.message;
import static dev.meshcert.mle.faults.Edits.without;
import static dev.meshcert.mle.faults.Modification.claims;
import static dev.meshcert.mle.faults.Modification.ignoring;
import static dev.meshcert.mle.faults.Modification.lawful;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.tampering;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import dev.meshcert.protocol.Variant;
import java.util.List;
import java.util.Set;

/** Sections 6 to 6.7 and 11.3: which TLVs a node sends and believes, and under which numbers. */
public final class ValueVariants {
    private ValueVariants() {}

    public static List<Variant> all() {
        return List.of(
                lawful(
                        "verbose",
                        "adds a Timeout and an unassigned TLV to its link messages",
                        outgoing(
                                datagram -> datagram.message().isOneHop(),
                                message(message -> message.with(Tlv.ofNumber(Tlv.TIMEOUT, 4, 240))
                                        .with(new Tlv(77, Bytes.zeros(9)))))),
                lawful(
                        "picky",
                        "wants 4-byte Challenges, and ignores others",
                        ignoring(datagram -> datagram.message()
                                        .find(Tlv.CHALLENGE)
                                        .filter(challenge -> challenge.length() != 4)
                                        .isPresent())
                                .declaring(declared -> declared.withValue(Names.CHALLENGE_LENGTH, 4))),
                lawful(
                        "timeout-from-accept",
                        "takes no Timeout from a neighbour's first request, which may be a recording",
                        tampering(DoubtingFirstTimeout::new)),
                lawful(
                        "checks-counter-tlv",
                        "ignores a message whose MLE Frame Counter TLV is below its own counter",
                        ignoring(datagram -> datagram.message().tlvs().stream()
                                .filter(TlvNumbering.REGISTRY::isFrameCounter)
                                .anyMatch(tlv -> tlv.number() < counterOf(datagram)))),
                lawful(
                        "body-numbers",
                        "gives both disputed TLVs type 9, on another port",
                        claims(declared -> declared.withSettings(
                                Fields.of(Names.TLV_NUMBERS, "body").with(Names.PORT, 49_191)))),
                new Variant(
                        "draft-06",
                        "numbers its TLVs as deployed stacks do",
                        Set.of("MLE-11.3-d1"),
                        claims(declared -> declared.withSettings(Fields.of(Names.TLV_NUMBERS, "draft-06")))::firmware));
    }

    private static final class DoubtingFirstTimeout extends MleTamper {
        @Override
        protected Inbox inbox(Node inner, Neighbours neighbours) {
            return admitting(
                    inner,
                    neighbours,
                    datagram -> datagram.message().is(Command.LINK_REQUEST) && !neighbours.isProven(datagram.source())
                            ? without(Tlv.TIMEOUT).apply(datagram)
                            : datagram);
        }
    }
}
