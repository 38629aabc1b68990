package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Generators of valid uMesh values. */
public final class Samples {
    private Samples() {}

    public static Arbitrary<Bytes> bytes(int min, int max) {
        return Arbitraries.bytes()
                .array(byte[].class)
                .ofMinSize(min)
                .ofMaxSize(max)
                .map(Bytes::copyOf);
    }

    /** Of every encoded size alike. */
    public static Arbitrary<Long> integers() {
        return Arbitraries.of(7, 14, 21, 28, 32)
                .flatMap(bits -> Arbitraries.longs().between(0, (1L << bits) - 1));
    }

    static Arbitrary<Packet> packets(Arbitrary<Mode> modes) {
        Arbitrary<Tid> tids = integers().map(Tid::new);
        return Combinators.combine(
                        modes, Arbitraries.integers().between(0, 15), tids.injectNull(0.3), tids, bytes(0, 200))
                .as((mode, l3, dtid, stid, data) -> new Packet(Header.of(mode, l3, dtid, stid), data));
    }

    public static Arbitrary<RoutingMessage> messages(
            Arbitrary<Long> ids, Arbitrary<Bytes> addresses, Arbitrary<Long> values) {
        Arbitrary<Integer> types = Arbitraries.oneOf(
                Arbitraries.of(0, 1, 2), Arbitraries.integers().between(0, 15));
        Arbitrary<Constraint> constraints = Combinators.combine(
                        types,
                        Arbitraries.of(Constraint.Function.class),
                        values,
                        values,
                        Arbitraries.of(0, 0, 0x04, 0x80))
                .as((type, function, value, threshold, reserved) ->
                        new Constraint(type, function, value, function.hasThreshold() ? threshold : 0, reserved));
        Arbitrary<Attribute> attributes =
                Combinators.combine(types, values, Arbitraries.of(0, 0, 0x80)).as(Attribute::new);
        return Arbitraries.oneOf(
                Combinators.combine(ids, addresses, constraints.list().ofMaxSize(4))
                        .as(Request::new),
                Combinators.combine(ids, values, attributes.list().ofMaxSize(4)).as(Reply::new),
                Combinators.combine(
                                Arbitraries.integers().between(0, 7),
                                attributes.list().ofMaxSize(4))
                        .as(RouteError::new));
    }
}
