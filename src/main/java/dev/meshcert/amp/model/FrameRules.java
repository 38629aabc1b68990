package dev.meshcert.amp.model;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.protocol.Findings;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** The rules that one frame shows by itself, so that they also hold in a capture. */
final class FrameRules {
    private static final Map<MessageType, String> FORMAT_IDS = new EnumMap<>(MessageType.class);

    static {
        for (MessageType type : MessageType.values()) {
            FORMAT_IDS.put(type, "AMP-" + type.section() + "-d1");
        }
    }

    private FrameRules() {}

    /** Judges the layout and the padding, and returns the message if there is one. */
    static Optional<Message> layout(WireFormat format, Bytes frame, OutputReport judgement, OutputReport padding) {
        boolean fits = frame.length() <= WireFormat.MAX_LENGTH;
        judgement.require(fits, "AMP-3-1", "at most 1024 bytes");
        Optional<MessageType> type = format.typeOf(frame);
        judgement.require(type.isPresent(), "AMP-3.1-d1", "one of the 14 message types");
        if (!fits || type.isEmpty()) {
            return Optional.empty();
        }
        String formatId = FORMAT_IDS.getOrDefault(type.get(), "");
        try {
            WireFormat.Parsed parsed = format.parse(frame);
            Message message = parsed.message();
            boolean needsPools = message.is(MessageType.POOL_ASSIGNED) || message.is(MessageType.POOL_REVOKED);
            judgement.require(!needsPools || !message.pools().isEmpty(), formatId, "1 to 62 pools");
            if (!parsed.padding().isEmpty()) {
                padding.require(parsed.isPaddedWithZeros(), "AMP-3-2", "only zeros after the message");
            }
            return Optional.of(message);
        } catch (MalformedException e) {
            judgement.require(false, formatId, "a whole " + type.get());
            return Optional.empty();
        }
    }

    static void header(Message message, OutputReport judgement) {
        boolean populated = message.source().isValid() && message.destination().isValid();
        if (message instanceof Message.Forwardable forwardable) {
            judgement.require(populated, "AMP-3.1-4", "two addresses that are neither unspecified nor invalid");
            judgement.require(
                    forwardable.hopCount() <= forwardable.hopLimit(), "AMP-3.1-8", "a hop count within the hop limit");
            return;
        }
        judgement.require(
                (message.source().isValid() || message.source().isUnspecified())
                        && (message.destination().isValid()
                                || message.destination().isUnspecified()),
                "AMP-3.1-1",
                "no invalid address in the header");
        if (message.isRequest()) {
            judgement.require(message.destination().isUnspecified(), "AMP-2.3.3-1", "a request from :: to ::");
        } else if (message.is(MessageType.POOL_ACCEPTED)) {
            judgement.require(!message.destination().isUnspecified(), "AMP-3.1-1", "the parent as destination");
        } else if (message.is(MessageType.BIN_CAPACITY_REQUEST) || message.is(MessageType.BIN_CAPACITY_REPLY)) {
            judgement.require(populated, "AMP-2.3.5-5", "both addresses");
        } else if (givesPools(message)) {
            judgement.require(!message.source().isUnspecified(), "AMP-2.3.3-14", "the parent as source");
        }
    }

    static void pools(Message message, OutputReport judgement) {
        if (givesPools(message)) {
            judgement.require(
                    AddressSet.assignable(message.pools().stream()
                                    .filter(pool -> pool.size() != 0)
                                    .toList())
                            .isPresent(),
                    "AMP-2.3.1-d1",
                    "pools that do not overlap, wrap or hold a reserved address");
        }
    }

    /** Section 2.6. */
    static void gateway(Message message, OutputReport judgement) {
        if (message.isRequest()) {
            judgement.require(false, "AMP-2.6-1", "no request on a gateway link");
        } else if (message.type().isAddressing()
                && !message.is(MessageType.POOL_REVOKED)
                && message.source().isValid()
                && message.destination().isValid()) {
            judgement.require(false, "AMP-2.3.5-4", "no rebalancing across a gateway");
        }
        judgement.require(!message.type().isAddressing(), "AMP-2.6-2", "no addressing message on a gateway link");
        // A GOODBYE may cost the node its address before it has answered.
        judgement.require(
                !message.source().isUnspecified() || message.is(MessageType.GOODBYE_ACK),
                "AMP-2.6-3",
                "nothing from :: on a gateway link");
    }

    static void capabilities(Message message, Findings findings) {
        if (message.is(MessageType.BIN_CAPACITY_REQUEST)) {
            findings.used(Terms.REBALANCING);
        }
        // The source of a forwardable message may be another node.
        if (!message.type().isForwardable() && message.source().isTemporary()) {
            findings.used(Terms.TEMPORARY_ADDRESS);
        }
    }

    private static boolean givesPools(Message message) {
        return !message.pools().isEmpty()
                && !message.is(MessageType.POOL_REVOKED)
                && message.pools().stream().anyMatch(pool -> pool.size() != 0);
    }
}
