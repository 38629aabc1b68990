package dev.meshcert.mle.model;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import dev.meshcert.protocol.Findings;
import java.util.Optional;

/** The rules of sections 6 and 11.3 on a message's TLVs. Types that the draft does not assign are not judged. */
final class ValueRules {
    private static final int DISPUTED_TYPE = 8;
    /** In seconds: ten years, and a day. */
    private static final long ABSURD_TIMEOUT = 315_360_000;

    private static final long PLAUSIBLE_TIMEOUT = 86_400;

    /** A stack may write the counter TLV some messages before it secures the one that carries it. */
    private static final int COUNTER_SLACK = 64;

    private final TlvNumbering numbering;

    ValueRules(TlvNumbering numbering) {
        this.numbering = numbering;
    }

    void judge(Datagram datagram, Findings findings) {
        Message message = datagram.message();
        if (numbering == TlvNumbering.DRAFT_06 && numbering.asksForParameters(message)) {
            findings.broken(Rules.TLV_NUMBERS, "a Network Parameter Request TLV", "the command of a later draft");
        }
        if (Command.of(message.command()).isEmpty()) {
            return;
        }
        int linkQualities = 0;
        for (Tlv tlv : message.tlvs()) {
            if (tlv.type() == Tlv.LINK_QUALITY) {
                linkQualities++;
                judgeLinkQuality(tlv, findings);
            } else if (tlv.type() == DISPUTED_TYPE && !numbering.isParameterRequest(tlv)) {
                findings.broken(
                        Rules.TLV_NUMBERS,
                        "the TLV types of the '" + (numbering == TlvNumbering.BODY ? "body" : "registry") + "' reading",
                        "type 8 with " + tlv.value().length() + " bytes");
            } else {
                judgeValue(tlv, datagram, findings);
            }
        }
        if (linkQualities > 1) {
            findings.broken(Rules.ONE_LINK_QUALITY, "at most one Link Quality TLV", linkQualities + " of them");
        } else if (linkQualities == 1) {
            findings.held(Rules.ONE_LINK_QUALITY);
        }
        if (message.is(Command.UPDATE)) {
            judgeUpdate(message, findings);
        }
    }

    private void judgeValue(Tlv tlv, Datagram datagram, Findings findings) {
        if (numbering.isFrameCounter(tlv) && tlv.value().isEmpty()) {
            findings.broken(Rules.TLV_NUMBERS, "type 8 for a Network Parameter Request", "an empty TLV of type 9");
            return;
        }
        if (numbering.isFrameCounter(tlv) || numbering.isParameterRequest(tlv)) {
            findings.held(Rules.TLV_NUMBERS);
        }
        Optional<String> expected = unmetFormat(tlv, datagram);
        if (expected.isEmpty()) {
            findings.held(Rules.VALUE_FORMATS);
        } else {
            findings.broken(
                    Rules.VALUE_FORMATS,
                    expected.get(),
                    tlv.value().isEmpty() ? "an empty value" : tlv.value().hex());
        }
    }

    private Optional<String> unmetFormat(Tlv tlv, Datagram datagram) {
        int length = tlv.value().length();
        AuxHeader header = datagram.header();
        if (header != null && numbering.isFrameCounter(tlv)) {
            boolean current = length == FrameCounter.SIZE
                    && Math.abs(tlv.number() - header.counter().value()) <= COUNTER_SLACK;
            return current
                    ? Optional.empty()
                    : Optional.of(
                            "an MLE Frame Counter near " + header.counter() + ", in 4 bytes with the high one first");
        }
        return switch (tlv.type()) {
            case Tlv.SOURCE_ADDRESS -> unless(length > 0, "an address in the Source Address TLV");
            case Tlv.TIMEOUT ->
                unless(
                        length == Tlv.TIMEOUT_SIZE && !looksReversed(tlv.number()),
                        "a Timeout of 4 bytes, with the high one first");
            case Tlv.CHALLENGE -> unless(length > 0, "random bytes in the Challenge");
            case Tlv.LINK_FRAME_COUNTER -> unless(length > 0, "a number in the Link-layer Frame Counter");
            case Tlv.NETWORK_PARAMETER ->
                unless(length >= NetworkParameter.HEADER_SIZE, "a Network Parameter with an id and 4 bytes of delay");
            default -> Optional.empty();
        };
    }

    private static Optional<String> unless(boolean met, String expected) {
        return met ? Optional.empty() : Optional.of(expected);
    }

    private static void judgeLinkQuality(Tlv tlv, Findings findings) {
        try {
            for (LinkQuality.Entry entry : LinkQuality.decode(tlv.value()).entries()) {
                if (entry.idr() < LinkQuality.PERFECT_IDR) {
                    findings.broken(
                            Rules.LINK_QUALITY_FORMAT,
                            "an IDR of at least 32, which stands for a perfect link",
                            "IDR " + entry.idr() + " for " + entry.address());
                    return;
                }
            }
            findings.held(Rules.LINK_QUALITY_FORMAT);
        } catch (MalformedException e) {
            findings.broken(Rules.LINK_QUALITY_FORMAT, "whole records with addresses of the stated size", e.reason());
        }
    }

    private static void judgeUpdate(Message update, Findings findings) {
        Message others = update.without(Tlv.NETWORK_PARAMETER);
        if (others.tlvs().isEmpty()) {
            findings.held(Rules.ONLY_PARAMETERS);
        } else {
            findings.broken(
                    Rules.ONLY_PARAMETERS,
                    "only Network Parameter TLVs in an Update",
                    "a TLV of type " + others.tlvs().get(0).type());
        }
    }

    private static boolean looksReversed(long seconds) {
        return seconds > ABSURD_TIMEOUT
                && Integer.toUnsignedLong(Integer.reverseBytes((int) seconds)) <= PLAUSIBLE_TIMEOUT
                && seconds != 1L << 31;
    }
}
