package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;

import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import java.util.List;

/** Defects in "RREP packet structure". */
final class RrepStructureFaults {
    private RrepStructureFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "reply-type-3",
                        "UMESH-RREP-1",
                        "sends a reply with the type bits 011",
                        SharedFlaws.bytesOf(Reply.class, bytes -> bytes.flip(0, 0x20))),
                new Fault(
                        "reply-header-dirty",
                        "UMESH-RREP-2",
                        "leaves a bit of the address length in a reply's header",
                        SharedFlaws.bytesOf(Reply.class, bytes -> bytes.flip(0, 0x01))),
                new Fault(
                        "property-extension-set",
                        "UMESH-RREP-3",
                        "sets the extension bit of each property",
                        propertyBits(SharedFlaws.EXTENSION)),
                new Fault(
                        "echoes-property-extension",
                        "UMESH-RREP-3",
                        "passes a property's extension bit on",
                        SharedFlaws.echoing(
                                Reply.class,
                                (in, out) -> new Reply(
                                        out.id(),
                                        out.label(),
                                        in.properties().stream()
                                                .map(each -> each.withReserved(
                                                        each.reserved() & RoutingMessage.EXTENSION_BIT))
                                                .toList()))),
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
                                                .toList())))));
    }

    private static DeviceRecipe propertyBits(int bits) {
        return sending(each(
                Reply.class,
                reply -> new Reply(reply.id(), reply.label(), SharedFlaws.dirty(reply.properties(), bits))));
    }
}
