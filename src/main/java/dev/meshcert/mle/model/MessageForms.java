package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import java.util.List;
import java.util.Optional;

/** Sorts messages by how surely every device reads them alike. */
final class MessageForms {
    private static final int ROUTER_WITH_RECEIVER_ON = 0x0a;
    private static final int COUNTER = 1 << 8;
    private static final int PARAMETER_REQUEST = 1 << 9;
    private static final int UNASSIGNED = 1 << 10;
    private static final int DESCRIPTION = bit(Tlv.SOURCE_ADDRESS) | bit(Tlv.MODE) | bit(Tlv.LINK_FRAME_COUNTER);
    private static final int LINK_EXTRAS = bit(Tlv.TIMEOUT) | COUNTER | PARAMETER_REQUEST;

    private final Network network;

    MessageForms(Network network) {
        this.network = network;
    }

    private static int bit(int type) {
        return 1 << type;
    }

    private int bitOf(Tlv tlv) {
        if (tlv.type() <= Tlv.NETWORK_PARAMETER) {
            return bit(tlv.type());
        }
        if (network.numbering().isFrameCounter(tlv)) {
            return COUNTER;
        }
        return network.numbering().isParameterRequest(tlv) ? PARAMETER_REQUEST : UNASSIGNED;
    }

    /** Whether devices may differ on what it says: a TLV is repeated, malformed or missing, or the command unassigned. */
    boolean isAmbiguous(Message message) {
        int seen = 0;
        for (Tlv tlv : message.tlvs()) {
            boolean repeatable = tlv.type() == Tlv.SOURCE_ADDRESS || tlv.type() == Tlv.NETWORK_PARAMETER;
            if ((!repeatable && (seen & bitOf(tlv) & ~UNASSIGNED) != 0) || !isWellFormed(tlv)) {
                return true;
            }
            seen |= bitOf(tlv);
        }
        boolean asks = message.is(Command.LINK_REQUEST) || message.is(Command.LINK_ACCEPT_AND_REQUEST);
        return (asks && (seen & bit(Tlv.CHALLENGE)) == 0)
                || (Command.of(message.command()).isEmpty()
                        && !network.numbering().asksForParameters(message));
    }

    private boolean isWellFormed(Tlv tlv) {
        Bytes value = tlv.value();
        return switch (tlv.type()) {
            case Tlv.SOURCE_ADDRESS -> value.length() == 2 || value.length() == LinkQuality.EUI64_SIZE;
            case Tlv.MODE -> value.length() == 1;
            case Tlv.TIMEOUT -> value.length() == Tlv.TIMEOUT_SIZE;
            case Tlv.CHALLENGE -> !value.isEmpty();
            case Tlv.LINK_FRAME_COUNTER -> value.length() == FrameCounter.SIZE;
            case Tlv.LINK_QUALITY -> !value.isEmpty() && (value.length() - 1) % ((value.at(0) & 0x0f) + 3) == 0;
            case Tlv.NETWORK_PARAMETER -> value.length() >= NetworkParameter.HEADER_SIZE;
            default -> !network.numbering().isFrameCounter(tlv) || value.length() == FrameCounter.SIZE;
        };
    }

    /** Whether it holds what section 9 suggests for its command, and nothing that a device might refuse it for. */
    boolean isOrdinary(Datagram datagram) {
        Message message = datagram.message();
        int seen = 0;
        for (Tlv tlv : message.tlvs()) {
            if (!isUsual(tlv, datagram)) {
                return false;
            }
            seen |= bitOf(tlv);
        }
        if (network.numbering() == TlvNumbering.DRAFT_06 && network.numbering().asksForParameters(message)) {
            return seen == 0;
        }
        int challenge = bit(Tlv.CHALLENGE);
        int response = bit(Tlv.RESPONSE);
        boolean unicast = !datagram.isMulticast();
        Optional<Command> command = Command.of(message.command());
        return command.isPresent()
                && switch (command.get()) {
                    case LINK_REQUEST -> (seen & ~LINK_EXTRAS) == (DESCRIPTION | challenge);
                    case LINK_ACCEPT -> unicast && (seen & ~LINK_EXTRAS) == (DESCRIPTION | response);
                    case LINK_ACCEPT_AND_REQUEST ->
                        unicast && (seen & ~LINK_EXTRAS) == (DESCRIPTION | response | challenge);
                    case LINK_REJECT -> unicast && (seen & ~response) == bit(Tlv.SOURCE_ADDRESS);
                    case ADVERTISEMENT ->
                        (seen & ~PARAMETER_REQUEST) == (bit(Tlv.SOURCE_ADDRESS) | bit(Tlv.LINK_QUALITY));
                    case UPDATE -> seen == bit(Tlv.NETWORK_PARAMETER);
                };
    }

    private boolean isUsual(Tlv tlv, Datagram datagram) {
        AuxHeader header = datagram.header();
        if (network.numbering().isFrameCounter(tlv)) {
            return header != null && tlv.number() == header.counter().value();
        }
        return switch (tlv.type()) {
            case Tlv.CHALLENGE -> tlv.value().length() == network.challengeLength();
            case Tlv.LINK_QUALITY -> hasNoReservedBits(tlv.value());
            default -> true;
        };
    }

    private static boolean hasNoReservedBits(Bytes list) {
        int reserved = list.at(0) & 0x70;
        for (int at = 1; at < list.length(); at += (list.at(0) & 0x0f) + 3) {
            reserved |= list.at(at) & 0x1f;
        }
        return reserved == 0;
    }

    /** Whether a link message or Advertisement has its one Source Address first, as section 9 lists it. */
    static boolean isInUsualOrder(Message message) {
        List<Tlv> tlvs = message.tlvs();
        for (int i = 0; message.isOneHop() && i < tlvs.size(); i++) {
            if ((tlvs.get(i).type() == Tlv.SOURCE_ADDRESS) != (i == 0)) {
                return false;
            }
        }
        return true;
    }

    static boolean isSleepy(Bytes mode) {
        return mode.length() != 1 || (mode.at(0) & ROUTER_WITH_RECEIVER_ON) != ROUTER_WITH_RECEIVER_ON;
    }
}
