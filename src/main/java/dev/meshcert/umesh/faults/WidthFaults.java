package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Numbers that a node keeps in too few bits, and bits that it should have cleared. */
public final class WidthFaults {
    private static final Specimen.Rewrite SHORT_THRESHOLDS = Specimen.each(
            Request.class,
            request -> request.with(request.constraints().stream()
                    .map(each -> new Constraint(each.type(), each.function(), each.value(), each.threshold() & 0xffff))
                    .toList()));

    private WidthFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "two-byte-reply-destination",
                        "UMESH-RREP-d3",
                        "keeps 16 bits of the TID that a reply goes back to",
                        shortDestination(Reply.class)),
                new Fault(
                        "two-byte-error-destination",
                        "UMESH-ERRTYPE-d1",
                        "keeps 16 bits of the TID that an error goes to",
                        shortDestination(RouteError.class)),
                new Fault(
                        "two-byte-next-hop",
                        "UMESH-RREP-d5",
                        "keeps 16 bits of a route's next hop",
                        Specimen.reporting(Events.SWITCHED, fields -> Optional.of(low16(fields, Field.DTID)))),
                new Fault(
                        "two-byte-first-hop",
                        "UMESH-DISCOVERY-d5",
                        "keeps 16 bits of its own route's next hop",
                        Specimen.reporting(Events.ROUTE, fields -> Optional.of(low16(fields, Field.DTID)))),
                new Fault(
                        "two-byte-lost-neighbour",
                        "UMESH-ERRTYPE-d2",
                        "keeps 16 bits of the TID whose link broke",
                        Specimen.acting(Actions.NEIGHBOUR_LOST, fields -> low16(fields, Field.TID))),
                new Fault(
                        "two-byte-id-in-answer",
                        "UMESH-RREP-d1",
                        "answers with 16 bits of the request's id",
                        Specimen.sending(Specimen.each(
                                Reply.class,
                                reply -> new Reply(reply.id() & 0xffff, reply.label(), reply.properties())))),
                new Fault(
                        "two-byte-thresholds",
                        "UMESH-FORWARD-d2",
                        "keeps 16 bits of a threshold that it receives",
                        Specimen.receiving(SHORT_THRESHOLDS)),
                new Fault(
                        "sends-two-byte-thresholds",
                        "UMESH-DISCOVERY-d1",
                        "sends 16 bits of a threshold",
                        Specimen.sending(SHORT_THRESHOLDS)),
                new Fault(
                        "address-compared-as-text",
                        "UMESH-RREP-d2",
                        "stops comparing an address at a zero byte",
                        Specimen.receiving(Specimen.each(
                                        Request.class,
                                        request -> new Request(
                                                request.id(), upToZero(request.address()), request.constraints())))
                                .set(fields -> fields.has(Field.ADDRESS)
                                        ? fields.with(Field.ADDRESS, upToZero(fields.bytes(Field.ADDRESS)))
                                        : fields)),
                new Fault(
                        "echoes-constraint-extension",
                        "UMESH-RREQ-4",
                        "passes a constraint's extension bit on",
                        echoing(
                                Request.class,
                                (in, out) -> out.with(out.constraints().stream()
                                        .map(each -> each.withReserved(
                                                in.constraints().stream()
                                                                .anyMatch(came ->
                                                                        came.reserved() >= RoutingMessage.EXTENSION_BIT)
                                                        ? RoutingMessage.EXTENSION_BIT
                                                        : 0))
                                        .toList()))),
                new Fault(
                        "echoes-property-extension",
                        "UMESH-RREP-3",
                        "passes a property's extension bit on",
                        echoing(
                                Reply.class,
                                (in, out) -> new Reply(
                                        out.id(),
                                        out.label(),
                                        in.properties().stream()
                                                .map(each -> each.withReserved(
                                                        each.reserved() & RoutingMessage.EXTENSION_BIT))
                                                .toList()))),
                new Fault(
                        "echoes-error-header",
                        "UMESH-RERR-2",
                        "passes the reserved bit of an error's header on",
                        echoing(
                                RouteError.class,
                                (in, out) -> new RouteError(out.error(), out.parameters(), in.spare()))),
                new Fault(
                        "echoes-parameter-extension",
                        "UMESH-RERR-3",
                        "passes a parameter's extension bit on",
                        echoingParameters(RoutingMessage.EXTENSION_BIT)),
                new Fault(
                        "echoes-parameter-bits",
                        "UMESH-RERR-4",
                        "passes a parameter's reserved bits on",
                        echoingParameters(~RoutingMessage.EXTENSION_BIT)));
    }

    private static Fields low16(Fields fields, String name) {
        return fields.with(name, fields.number(name) & 0xffff);
    }

    private static Bytes upToZero(Bytes address) {
        int zero = address.indexOf(Bytes.zeros(1));
        return zero < 0 ? address : address.slice(0, zero + 1);
    }

    private static Specimen shortDestination(Class<? extends RoutingMessage> type) {
        return Specimen.sending((tap, packet) -> Optional.of(tap.message(packet, type)
                .map(any -> packet.header().dtid())
                .map(dtid -> tap.readdressed(packet, new Tid(dtid.value() & 0xffff)))
                .orElse(packet)));
    }

    private static Specimen echoingParameters(int mask) {
        return echoing(RouteError.class, (in, out) -> {
            int bits = in.parameters().stream()
                            .mapToInt(Attribute::reserved)
                            .findFirst()
                            .orElse(0)
                    & mask;
            return new RouteError(
                    out.error(),
                    out.parameters().stream()
                            .map(each -> each.withReserved(bits))
                            .toList());
        });
    }

    /** Mixes a message that came in into those of its type that it causes. */
    private static <M extends RoutingMessage> Specimen echoing(Class<M> type, BiFunction<M, M, M> mix) {
        return Specimen.tapped(wiring -> new Tap(wiring) {
            private Optional<M> cause = Optional.empty();

            @Override
            void received(Bytes frame) {
                cause = message(frame, type);
                super.received(frame);
                cause = Optional.empty();
            }

            @Override
            void sent(Bytes frame) {
                super.sent(cause.flatMap(in -> packet(frame)
                                .flatMap(packet -> Specimen.each(type, out -> mix.apply(in, out))
                                        .apply(this, packet)))
                        .flatMap(this::encode)
                        .orElse(frame));
            }
        });
    }
}
