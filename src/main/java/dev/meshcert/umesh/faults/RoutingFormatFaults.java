package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.each;
import static dev.meshcert.umesh.faults.Specimen.sending;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Defects in the bytes of uORP messages. */
public final class RoutingFormatFaults {
    private static final int EXTENSION = RoutingMessage.EXTENSION_BIT;

    private RoutingFormatFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "third-header-byte-unseen",
                        "UMESH-RREQ-d1",
                        "takes the third byte of an RREQ's header for the id",
                        endingHeaderAt(Request.class, 1)),
                new Fault(
                        "reply-header-of-one-byte",
                        "UMESH-RREP-d3",
                        "takes the second byte of an RREP's header for the id",
                        endingHeaderAt(Reply.class, 0)),
                new Fault(
                        "request-type-4",
                        "UMESH-RREQ-1",
                        "sets the top type bit of a request",
                        bytesOf(Request.class, bytes -> bytes.flip(0, 0x40))),
                new Fault(
                        "address-cut-to-16-bytes",
                        "UMESH-RREQ-2",
                        "sends the first 16 bytes of a longer address",
                        sending(each(
                                Request.class,
                                request -> new Request(
                                        request.id(),
                                        request.address()
                                                .slice(
                                                        0,
                                                        Math.min(
                                                                16,
                                                                request.address()
                                                                        .length())),
                                        request.constraints())))),
                new Fault(
                        "request-header-dirty",
                        "UMESH-RREQ-3",
                        "sets a reserved bit with an address of over 32 bytes",
                        sending(each(
                                Request.class,
                                request -> request.address().length() <= 32
                                        ? request
                                        : new Request(
                                                request.id(),
                                                request.address(),
                                                request.constraints(),
                                                Bytes.of(0, 0x10))))),
                new Fault(
                        "constraint-extension-set",
                        "UMESH-RREQ-4",
                        "sets the extension bit of a constraint that has a threshold",
                        constraintBits(EXTENSION)),
                new Fault(
                        "constraint-reserved-set",
                        "UMESH-RREQ-5",
                        "sets the reserved bit of a constraint that has a threshold",
                        constraintBits(0x04)),
                new Fault(
                        "address-length-not-less-one",
                        "UMESH-RREQ-d1",
                        "writes the length of a short address as it is",
                        bytesOf(Request.class, bytes -> bytes.at(0) < 0x0f ? bytes.with(0, bytes.at(0) + 1) : bytes)),
                new Fault(
                        "reply-type-3",
                        "UMESH-RREP-1",
                        "sends a reply with the type bits 011",
                        bytesOf(Reply.class, bytes -> bytes.flip(0, 0x20))),
                new Fault(
                        "reply-header-dirty",
                        "UMESH-RREP-2",
                        "leaves a bit of the address length in a reply's header",
                        bytesOf(Reply.class, bytes -> bytes.flip(0, 0x01))),
                new Fault(
                        "property-extension-set",
                        "UMESH-RREP-3",
                        "sets the extension bit of each property",
                        propertyBits(EXTENSION)),
                new Fault(
                        "property-keeps-function",
                        "UMESH-RREP-4",
                        "leaves a constraint's function in a property's header",
                        propertyBits(0x02)),
                new Fault(
                        "bandwidth-property-dirty",
                        "UMESH-RREP-4",
                        "sets a reserved bit in a property of bandwidth",
                        sending(each(
                                Reply.class,
                                reply -> new Reply(
                                        reply.id(),
                                        reply.label(),
                                        reply.properties().stream()
                                                .map(each ->
                                                        each.type() == Metric.BANDWIDTH ? each.withReserved(1) : each)
                                                .toList())))),
                new Fault(
                        "reply-without-label",
                        "UMESH-RREP-d1",
                        "ends a reply after the request's id",
                        sending((tap, packet) -> Optional.of(tap.message(packet, Reply.class)
                                .map(reply -> new Packet(
                                        packet.header(),
                                        packet.payload()
                                                .slice(
                                                        0,
                                                        1
                                                                + tap.wiring
                                                                        .codec()
                                                                        .dialect()
                                                                        .integer(reply.id())
                                                                        .length())))
                                .orElse(packet)))),
                new Fault(
                        "error-type-bits-3",
                        "UMESH-RERR-1",
                        "sends an error with the type bits 011",
                        bytesOf(RouteError.class, bytes -> bytes.flip(0, 0x10))),
                new Fault(
                        "error-header-dirty",
                        "UMESH-RERR-2",
                        "sets the reserved bit when it reports a broken link",
                        sending(each(
                                RouteError.class,
                                error -> new RouteError(
                                        error.error(), error.parameters(), Bytes.of(error.error() & 1))))),
                new Fault(
                        "parameter-extension-set",
                        "UMESH-RERR-3",
                        "sets the extension bit of each parameter",
                        parameterBits(EXTENSION)),
                new Fault(
                        "parameter-reserved-set",
                        "UMESH-RERR-4",
                        "sets a reserved bit of each parameter",
                        parameterBits(0x10)),
                new Fault(
                        "parameter-without-value",
                        "UMESH-RERR-d1",
                        "ends an error with a parameter header that has no value",
                        bytesOf(RouteError.class, bytes -> bytes.concat(Bytes.of(1)))),
                new Fault(
                        "invalid-label-unnamed",
                        "UMESH-ERRTYPE-1",
                        "reports an invalid label without a label",
                        withoutLabels(RouteError.INVALID_LABEL)),
                new Fault(
                        "broken-link-unnamed",
                        "UMESH-ERRTYPE-2",
                        "reports a broken link without a label",
                        withoutLabels(RouteError.BROKEN_LINK)));
    }

    private static Specimen bytesOf(Class<? extends RoutingMessage> type, UnaryOperator<Bytes> change) {
        return sending((tap, packet) -> Optional.of(
                tap.message(packet, type).isPresent()
                        ? new Packet(packet.header(), change.apply(packet.payload()))
                        : packet));
    }

    private static Specimen constraintBits(int bits) {
        return sending(each(
                Request.class,
                request -> request.with(request.constraints().stream()
                        .map(constraint ->
                                constraint.function().hasThreshold() ? constraint.withReserved(bits) : constraint)
                        .toList())));
    }

    private static Specimen propertyBits(int bits) {
        return sending(each(
                Reply.class, reply -> new Reply(reply.id(), reply.label(), dirty(reply.properties(), bits))));
    }

    private static Specimen parameterBits(int bits) {
        return sending(each(RouteError.class, error -> new RouteError(error.error(), dirty(error.parameters(), bits))));
    }

    private static List<Attribute> dirty(List<Attribute> attributes, int bits) {
        return attributes.stream()
                .map(attribute -> attribute.withReserved(bits))
                .toList();
    }

    private static Specimen withoutLabels(int code) {
        return sending(
                each(RouteError.class, error -> error.error() == code ? new RouteError(code, List.of()) : error));
    }

    /** Overlooks the extension bit in one byte of the header. */
    private static Specimen endingHeaderAt(Class<? extends RoutingMessage> type, int index) {
        return Specimen.receiving((tap, packet) -> {
            Bytes payload = packet.payload();
            boolean reached = tap.message(packet, type).isPresent() && payload.at(0) >= RoutingMessage.EXTENSION_BIT;
            return Optional.of(
                    reached
                            ? new Packet(
                                    packet.header(),
                                    payload.with(index, payload.at(index) & ~RoutingMessage.EXTENSION_BIT))
                            : packet);
        });
    }
}
