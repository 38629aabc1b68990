package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.MessageEdits.counterOf;
import static dev.meshcert.mle.faults.MessageEdits.hasTlv;
import static dev.meshcert.mle.faults.MessageEdits.message;
import static dev.meshcert.mle.faults.MessageEdits.without;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;

/** Sections 6 to 6.7 and 11.3: which TLVs a node sends and believes, and under which numbers. */
public final class ValueVariants {

    private ValueVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("verbose", "adds a Timeout and an unassigned TLV to its link messages")
                .outgoing(datagram -> datagram.message().isOneHop(), message(ValueVariants::verbose));
        variants.add("picky", "wants 4-byte Challenges, and ignores others")
                .ignoring(
                        hasTlv(tlv -> tlv.type() == Tlv.CHALLENGE && tlv.value().length() != 4))
                .value(Names.CHALLENGE_LENGTH, 4);
        variants.add(
                        "timeout-from-accept",
                        "takes no Timeout from a neighbour's first request, which may be a recording")
                .admitting(ValueVariants::doubtingFirstTimeout);
        variants.add("checks-counter-tlv", "ignores a message whose MLE Frame Counter TLV is below its own counter")
                .ignoring(datagram -> datagram.message().tlvs().stream()
                        .filter(TlvNumbering.REGISTRY::isFrameCounter)
                        .anyMatch(tlv -> tlv.number() < counterOf(datagram)));
        variants.add("body-numbers", "gives both disputed TLVs type 9, on another port")
                .declaring(declared -> declared.withSettings(
                        Fields.of(Names.TLV_NUMBERS, "body").with(Names.PORT, 49_191)));
        variants.add("draft-06", "numbers its TLVs as deployed stacks do", "MLE-11.3-d1")
                .declaring(declared -> declared.withSettings(Fields.of(Names.TLV_NUMBERS, "draft-06")));
    }

    private static Message verbose(Message message) {
        return message.with(Tlv.ofNumber(Tlv.TIMEOUT, 4, 240)).with(new Tlv(77, Bytes.zeros(9)));
    }

    private static Datagram doubtingFirstTimeout(MleTamper device, Datagram datagram) {
        boolean doubtful = datagram.message().is(Command.LINK_REQUEST)
                && !device.neighbours().isProven(datagram.source());
        return doubtful ? without(Tlv.TIMEOUT).apply(datagram) : datagram;
    }
}
