package dev.meshcert.mle.contract;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Packet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A message in the clear, with how it travels.
 *
 * @param header null for an unsecured message
 */
public record Datagram(Envelope envelope, @Nullable AuxHeader header, Message message) {
    /** Empty for a frame that is malformed, or that the key does not authenticate. */
    public static Optional<Datagram> open(Frame frame, AesCcmKey key) {
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            return Optional.empty();
        }
        try {
            Packet packet = Packet.decode(frame.data());
            if (packet instanceof Packet.Secured secured) {
                Bytes body = secured.open(key, envelope.source(), envelope.destination());
                return Optional.of(new Datagram(envelope, secured.header(), Message.decode(body)));
            }
            return Optional.of(new Datagram(envelope, null, Message.decode(((Packet.Plain) packet).body())));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    public Frame seal(AesCcmKey key) {
        Bytes body = message.encode();
        Packet packet = header == null
                ? new Packet.Plain(body)
                : Packet.Secured.seal(body, header, key, source(), destination());
        return new Frame(0, packet.encode(), envelope);
    }

    public Ipv6Address source() {
        return envelope.source();
    }

    public Ipv6Address destination() {
        return envelope.destination();
    }

    public boolean isMulticast() {
        return destination().isMulticast();
    }

    /** Whether its destination confines it to one link. */
    public boolean staysOnLink() {
        return destination().isLinkLocalUnicast() || destination().isLinkLocalMulticast();
    }

    public Datagram with(Envelope replacement) {
        return new Datagram(replacement, header, message);
    }

    public Datagram with(Message replacement) {
        return new Datagram(envelope, header, replacement);
    }

    public Datagram withHeader(@Nullable AuxHeader replacement) {
        return new Datagram(envelope, replacement, message);
    }

    public Datagram to(Ipv6Address address) {
        return with(envelope.withDestination(address));
    }
}
