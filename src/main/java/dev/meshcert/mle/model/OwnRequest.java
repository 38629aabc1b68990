package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request that the device has sent with a Challenge, and its retransmissions. */
final class OwnRequest {
    final Ipv6Address destination;
    final int command;

    /** In a Link Accept and Request, the neighbour's Challenge. */
    final Optional<Bytes> response;

    Bytes challenge = Bytes.EMPTY;
    int transmissions;
    long sentAt;
    long backlog;

    /** Numbers the last transmission among all the device's requests. */
    long serial;

    /** The neighbour's {@link Neighbour#disturbances} at the last transmission. */
    int disturbances;

    /** Whether its transmissions cannot be mixed up with those of another request. */
    boolean distinct;

    /** Whether anything has come that the device may take for an answer. */
    boolean mayBeAnswered;

    /** When an answer came that it has taken beyond doubt. */
    long answeredAt = Long.MAX_VALUE;

    boolean accepted;

    /** An answer that was to have no effect, since the last transmission. */
    @Nullable
    Flaw flawedAnswer;

    OwnRequest(Ipv6Address destination, Message first) {
        this.destination = destination;
        command = first.command();
        response = first.find(Tlv.RESPONSE);
    }

    boolean challengesBack() {
        return command == Command.LINK_ACCEPT_AND_REQUEST.code();
    }

    long timeout(Declarations declared) {
        return destination.isMulticast() ? declared.mrt : declared.urt;
    }

    /** By then any retransmission has come, even one whose timeout has wrongly doubled. */
    long over(Declarations declared) {
        return sentAt + timeout(declared) * 9 / 4 + declared.lag;
    }
}
