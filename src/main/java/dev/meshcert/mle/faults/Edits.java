package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The small changes to messages that faults and variants are made of. */
final class Edits {
    static final Predicate<Message> ANY = message -> true;

    private Edits() {}

    static Predicate<Message> is(Command command) {
        return message -> message.is(command);
    }

    static Predicate<Datagram> carries(Command command) {
        return datagram -> datagram.message().is(command);
    }

    static UnaryOperator<Datagram> hopLimit(int limit) {
        return datagram -> datagram.with(datagram.envelope().withHopLimit(limit));
    }

    static Message each(Message message, int type, UnaryOperator<Tlv> change) {
        return new Message(
                message.command(),
                message.tlvs().stream()
                        .map(tlv -> tlv.type() == type ? change.apply(tlv) : tlv)
                        .toList());
    }

    static Tlv reversed(Tlv tlv) {
        Bytes reversed = Bytes.EMPTY;
        for (int i = 0; i < tlv.value().length(); i++) {
            reversed = Bytes.of(tlv.value().at(i)).concat(reversed);
        }
        return new Tlv(tlv.type(), reversed);
    }

    static UnaryOperator<Message> list(UnaryOperator<LinkQuality> change) {
        return message -> LinkQuality.in(message)
                .map(quality -> message.replacing(change.apply(quality).toTlv()))
                .orElse(message);
    }

    static UnaryOperator<Message> entries(UnaryOperator<LinkQuality.Entry> change) {
        return list(quality -> new LinkQuality(
                quality.complete(),
                quality.addressSize(),
                quality.entries().stream().map(change).toList()));
    }

    static LinkQuality.Entry flagged(LinkQuality.Entry entry, boolean incoming, boolean outgoing) {
        return new LinkQuality.Entry(incoming, outgoing, entry.priority(), entry.idr(), entry.address());
    }

    static UnaryOperator<Message> idr(int idr) {
        return entries(entry ->
                new LinkQuality.Entry(entry.incoming(), entry.outgoing(), entry.priority(), idr, entry.address()));
    }

    static UnaryOperator<Message> delays(LongUnaryOperator change) {
        return message -> {
            Message changed = message.without(Tlv.NETWORK_PARAMETER);
            for (NetworkParameter parameter : NetworkParameter.in(message)) {
                changed = changed.with(parameter
                        .withDelay(change.applyAsLong(parameter.delay()))
                        .toTlv());
            }
            return changed;
        };
    }
}
