package dev.meshcert.amp;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Generates messages of every type. */
public final class Messages {
    private Messages() {}

    public static Arbitrary<Message> any() {
        Arbitrary<Address> addresses = Arbitraries.longs().map(Address::new);
        return of(
                addresses,
                Combinators.combine(addresses, Arbitraries.longs())
                        .as(Pool::new)
                        .list()
                        .ofMaxSize(Message.PoolList.MAX_POOLS));
    }

    public static Arbitrary<Message> of(Arbitrary<Address> addresses, Arbitrary<List<Pool>> pools) {
        Arbitrary<Integer> hops = Arbitraries.integers().between(0, 255);
        Arbitrary<Bytes> data =
                Arbitraries.bytes().array(byte[].class).ofMaxSize(1003).map(Bytes::copyOf);
        return Combinators.combine(
                        Arbitraries.of(MessageType.class),
                        addresses,
                        addresses,
                        pools,
                        hops,
                        hops,
                        Arbitraries.longs(),
                        data)
                .as((type, source, destination, listed, count, limit, number, payload) -> {
                    if (type.isForwardable()) {
                        return Message.Forwardable.of(type, source, destination, 0)
                                .withHops(count, limit)
                                .withContent(
                                        type.hasCode() ? (int) (number & 0xffff) : 0,
                                        payload.slice(0, Math.min(payload.length(), type.maxPayload())));
                    }
                    if (type.hasPools()) {
                        return new Message.PoolList(type, source, destination, listed);
                    }
                    return type == MessageType.BIN_CAPACITY_REPLY
                            ? new Message.Capacity(source, destination, number)
                            : new Message.Signal(type, source, destination);
                });
    }
}
