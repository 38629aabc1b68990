package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The small tests and changes of messages that faults and variants are made of. */
public final class MessageEdits {
    private MessageEdits() {}

    public static Predicate<Datagram> is(Command command) {
        return datagram -> datagram.message().is(command);
    }

    public static Predicate<Datagram> has(int type) {
        return datagram -> datagram.message().has(type);
    }

    public static Predicate<Datagram> hasTlv(Predicate<Tlv> which) {
        return datagram -> datagram.message().has(which);
    }

    public static boolean isForwarded(Datagram datagram) {
        return datagram.envelope().hopLimit() != Network.HOP_LIMIT;
    }

    public static Predicate<Datagram> goesTo(Ipv6Address destination) {
        return datagram -> datagram.destination().equals(destination);
    }

    public static boolean accepts(Datagram datagram) {
        return datagram.message().accepts();
    }

    public static long counterOf(Datagram datagram) {
        AuxHeader header = datagram.header();
        return header == null ? -1 : header.counter().value();
    }

    public static Datagram withCounter(Datagram datagram, long counter) {
        return datagram.withHeader(Objects.requireNonNull(datagram.header()).withCounter(counter));
    }

    public static UnaryOperator<Datagram> hopLimit(int limit) {
        return envelope(given -> given.withHopLimit(limit));
    }

    public static UnaryOperator<Datagram> envelope(UnaryOperator<Envelope> change) {
        return datagram -> datagram.with(change.apply(datagram.envelope()));
    }

    public static UnaryOperator<Datagram> header(UnaryOperator<AuxHeader> change) {
        return datagram -> datagram.withHeader(change.apply(Objects.requireNonNull(datagram.header())));
    }

    public static UnaryOperator<Datagram> tlvs(UnaryOperator<List<Tlv>> change) {
        return message(message -> new Message(message.command(), change.apply(message.tlvs())));
    }

    public static UnaryOperator<Datagram> message(UnaryOperator<Message> change) {
        return datagram -> datagram.with(change.apply(datagram.message()));
    }

    public static UnaryOperator<Datagram> retyped(Command command) {
        return message(message -> new Message(command.code(), message.tlvs()));
    }

    public static UnaryOperator<Datagram> adding(Tlv tlv) {
        return message(message -> message.with(tlv));
    }

    public static UnaryOperator<Datagram> without(int type) {
        return message(message -> message.without(type));
    }

    public static UnaryOperator<Datagram> each(int type, UnaryOperator<Tlv> change) {
        return tlvs(all -> all.stream()
                .map(tlv -> tlv.type() == type ? change.apply(tlv) : tlv)
                .toList());
    }

    public static UnaryOperator<Datagram> value(int type, UnaryOperator<Bytes> change) {
        return each(type, tlv -> new Tlv(type, change.apply(tlv.value())));
    }

    public static UnaryOperator<Datagram> cut(int type, int most) {
        return value(type, value -> value.slice(0, Math.min(most, value.length())));
    }

    public static UnaryOperator<Datagram> timeout(LongUnaryOperator change) {
        return each(Tlv.TIMEOUT, tlv -> Tlv.ofNumber(Tlv.TIMEOUT, Tlv.TIMEOUT_SIZE, change.applyAsLong(tlv.number())));
    }

    public static Bytes reversed(Bytes value) {
        return Bytes.of(IntStream.range(0, value.length())
                .map(at -> value.at(value.length() - 1 - at))
                .toArray());
    }

    public static UnaryOperator<Datagram> list(UnaryOperator<LinkQuality> change) {
        return message(message -> LinkQuality.in(message)
                .map(list -> message.replacing(change.apply(list).toTlv()))
                .orElse(message));
    }

    public static UnaryOperator<Datagram> complete(Predicate<LinkQuality> flag) {
        return list(list -> new LinkQuality(flag.test(list), list.addressSize(), list.entries()));
    }

    public static UnaryOperator<Datagram> records(UnaryOperator<Stream<LinkQuality.Entry>> change) {
        return list(list -> new LinkQuality(
                list.complete(),
                list.addressSize(),
                change.apply(list.entries().stream()).toList()));
    }

    public static UnaryOperator<Datagram> flags(
            Predicate<LinkQuality.Entry> incoming, Predicate<LinkQuality.Entry> outgoing) {
        return records(all -> all.map(entry -> new LinkQuality.Entry(
                incoming.test(entry), outgoing.test(entry), entry.priority(), entry.idr(), entry.address())));
    }

    public static UnaryOperator<Datagram> idr(LongUnaryOperator change) {
        return records(all -> all.map(entry -> new LinkQuality.Entry(
                entry.incoming(),
                entry.outgoing(),
                entry.priority(),
                (int) change.applyAsLong(entry.idr()),
                entry.address())));
    }

    /** Adds a record for the addressee, as a link message may. */
    public static UnaryOperator<Datagram> listingAddressee(boolean outgoing) {
        return datagram -> {
            Bytes address = LinkQuality.addressOf(datagram.destination().eui64());
            LinkQuality.Entry entry = new LinkQuality.Entry(true, outgoing, false, LinkQuality.PERFECT_IDR, address);
            return adding(new LinkQuality(false, address.length(), List.of(entry)).toTlv())
                    .apply(datagram);
        };
    }

    public static UnaryOperator<Datagram> parameters(UnaryOperator<NetworkParameter> change) {
        return each(
                Tlv.NETWORK_PARAMETER,
                tlv -> NetworkParameter.in(Message.of(Command.UPDATE, tlv)).stream()
                        .map(change)
                        .map(NetworkParameter::toTlv)
                        .findFirst()
                        .orElse(tlv));
    }

    public static UnaryOperator<Datagram> delays(LongUnaryOperator change) {
        return parameters(parameter -> parameter.withDelay(change.applyAsLong(parameter.delay())));
    }

    /** What a receiver that skips the MIC reads. */
    public static Optional<Datagram> unverified(Frame frame, AesCcmKey key) {
        Envelope envelope = frame.envelope();
        try {
            if (envelope == null || !(Packet.decode(frame.data()) instanceof Packet.Secured secured)) {
                return Optional.empty();
            }
            Bytes body = secured.unverifiedBody(key, envelope.source(), envelope.destination());
            return Optional.of(new Datagram(envelope, secured.header(), Message.decode(body)));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }
}
