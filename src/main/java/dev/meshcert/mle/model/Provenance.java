package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Findings;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Traces each parameter that takes effect to the message that brought it, from one start of the device to the next.
 * A value that came only in a message that section 8 discards is blamed, whatever the device declares.
 */
final class Provenance {
    private static final int MAX_SUSPECTS = 256;

    /** A device may come to a shorter value by itself, as when it stops permitting joins. */
    private static final int TELLING_LENGTH = 2;

    /** For this long after it has accepted a request, a device is taken to know the sender's counter. */
    private static final long COUNTER_LIFE = 5000;

    /** Why an Update was to be discarded. */
    private record Flaw(String rule, String kind) {}

    private record Request(Ipv6Address source, long counter, Optional<Bytes> challenge, long time) {}

    private final Network network;
    private final MleKey key;
    private final Map<Bytes, Flaw> suspects = new HashMap<>();
    private final RecentValues explained = new RecentValues();
    private @Nullable Request asked;
    private @Nullable Request accepted;

    /** Set once the device has had a lawful message from which it may have read values that we could not. */
    private boolean unsure;

    Provenance(Network network, MleKey key) {
        this.network = network;
        this.key = key;
    }

    void received(long time, Frame frame, Envelope envelope, Reading reading) {
        if (reading instanceof Reading.Read read) {
            Datagram datagram = new Datagram(envelope, read.header(), read.message());
            note(read.message(), flawOf(datagram, time));
            followCounter(datagram, time);
        } else if (((Reading.Unreadable) reading).rule().equals(Rules.AUTHENTIC)) {
            noteForgery(frame, envelope);
        } else {
            unsure |= reading.key() != null || !network.isSecured();
        }
    }

    void sent(Datagram datagram) {
        Request request = asked;
        if (request != null
                && datagram.message().accepts()
                && request.challenge().isPresent()
                && request.challenge().equals(datagram.message().find(Tlv.RESPONSE))) {
            accepted = request;
        } else if (datagram.message().is(Command.LINK_REJECT)) {
            accepted = null;
        }
    }

    /** The device was told to set a value itself. */
    void announced(Fields fields) {
        explained.add(nameOf(fields));
    }

    void tookEffect(Fields fields, Findings findings) {
        Bytes name = nameOf(fields);
        Flaw flaw = suspects.get(name);
        if (!explained.add(name)) {
            return;
        }
        if (flaw != null && !unsure) {
            findings.broken(
                    flaw.rule(),
                    "no effect from " + flaw.kind(),
                    "parameter " + fields.text(Names.ID) + " set to " + fields.text(Names.VALUE));
        }
    }

    private @Nullable Flaw flawOf(Datagram datagram, long time) {
        int hopLimit = datagram.envelope().hopLimit();
        AuxHeader header = datagram.header();
        if (hopLimit != Network.HOP_LIMIT && datagram.staysOnLink()) {
            return new Flaw(Rules.DISCARDS_FORWARDED, "a link-local Update with hop limit " + hopLimit);
        }
        if (header == null) {
            return network.isSecured() ? new Flaw(Rules.IGNORES_UNSECURED, "an unsecured Update") : null;
        }
        Request known = accepted;
        boolean stale = known != null
                && known.source().equals(datagram.source())
                && header.counter().value() <= known.counter()
                && time - known.time() <= COUNTER_LIFE;
        return stale ? new Flaw(Rules.DISCARDS_REPLAYED, "an Update with a used frame counter") : null;
    }

    private void followCounter(Datagram datagram, long time) {
        AuxHeader header = datagram.header();
        Message message = datagram.message();
        if (message.is(Command.LINK_REQUEST) && header != null) {
            asked = new Request(datagram.source(), header.counter().value(), message.find(Tlv.CHALLENGE), time);
        }
        // The end of a link, or room for another neighbour, may cost the device the counter.
        Request known = accepted;
        if (message.is(Command.LINK_REJECT) || (known != null && !known.source().equals(datagram.source()))) {
            accepted = null;
        }
    }

    private void noteForgery(Frame frame, Envelope envelope) {
        try {
            if (Packet.decode(frame.data()) instanceof Packet.Secured secured) {
                note(
                        Message.decode(secured.unverifiedBody(key, envelope.source(), envelope.destination())),
                        new Flaw(Rules.DISCARDS_FORGED, "an Update with a wrong MIC"));
            }
        } catch (MalformedException e) {
            // It holds no value that an event could be traced to.
        }
    }

    private void note(Message message, @Nullable Flaw flaw) {
        for (Tlv tlv : message.all(Tlv.NETWORK_PARAMETER)) {
            if (tlv.value().length() < NetworkParameter.HEADER_SIZE) {
                continue;
            }
            Bytes value = tlv.value().from(NetworkParameter.HEADER_SIZE);
            Bytes name = nameOf(Fields.of(Names.ID, tlv.value().at(0)).with(Names.VALUE, value));
            if (flaw == null || !message.is(Command.UPDATE)) {
                explained.add(name);
            } else if (value.length() >= TELLING_LENGTH) {
                if (suspects.size() == MAX_SUSPECTS) {
                    suspects.clear();
                }
                // Of two flawed messages with one value, there is no telling which was taken.
                Flaw other = suspects.put(name, flaw);
                if (other != null && !other.rule().equals(flaw.rule())) {
                    explained.add(name);
                }
            }
        }
    }

    /** Made from the fields' text, since an event's may not parse. */
    private static Bytes nameOf(Fields fields) {
        String name = fields.find(Names.ID).orElse("") + "="
                + fields.find(Names.VALUE).orElse("");
        return Bytes.copyOf(name.toLowerCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8));
    }
}
