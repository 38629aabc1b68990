package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a UDP payload can be read with the keys at hand. */
sealed interface DecodedPayload {
    @Nullable
    AuxHeader header();

    /** The key that opened it, if it is secured and one did. */
    @Nullable
    AesCcmKey key();

    /** Whether a MIC proves the key right. */
    default boolean isAuthentic() {
        AuxHeader header = header();
        return key() != null && header != null && header.micLength() > 0;
    }

    /** A whole message. */
    record Read(@Nullable AuxHeader header, @Nullable AesCcmKey key, Message message) implements DecodedPayload {
        /** Without a MIC, a wrong key gives noise that may happen to parse. */
        boolean isPlausible() {
            return Command.of(message.command()).isPresent()
                    && !message.tlvs().isEmpty()
                    && message.tlvs().get(0).type() <= Tlv.NETWORK_PARAMETER;
        }
    }

    /** A payload that could not be read, and the rule that it breaks if its sender is to blame. */
    record Unreadable(@Nullable AuxHeader header, @Nullable AesCcmKey key, String rule, String reason)
            implements DecodedPayload {}

    static DecodedPayload of(Bytes payload, Envelope envelope, List<AesCcmKey> keys) {
        Packet packet;
        try {
            packet = Packet.decode(payload);
        } catch (MalformedException e) {
            return new Unreadable(null, null, Rules.SECURITY_FORMAT, e.reason());
        }
        if (!(packet instanceof Packet.Secured secured)) {
            return ofBody(((Packet.Plain) packet).body(), null, null);
        }
        DecodedPayload reading = new Unreadable(secured.header(), null, Rules.AUTHENTIC, "no key was given");
        for (AesCcmKey key : keys) {
            try {
                Bytes body = secured.open(key, envelope.source(), envelope.destination());
                DecodedPayload opened = ofBody(body, secured.header(), key);
                // Without a MIC any key opens a message, and only the result tells a wrong one.
                if (secured.header().micLength() > 0 || (opened instanceof Read read && read.isPlausible())) {
                    return opened;
                }
                reading = reading instanceof Read ? reading : opened;
            } catch (MalformedException e) {
                reading = new Unreadable(secured.header(), null, Rules.AUTHENTIC, e.reason());
            }
        }
        return reading;
    }

    private static DecodedPayload ofBody(Bytes body, @Nullable AuxHeader header, @Nullable AesCcmKey key) {
        try {
            return new Read(header, key, Message.decode(body));
        } catch (MalformedException e) {
            return new Unreadable(header, key, Rules.COMMAND_FORMAT, e.reason());
        }
    }
}
