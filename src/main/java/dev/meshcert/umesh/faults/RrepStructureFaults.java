package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.MessageEdits.eachProperty;
import static dev.meshcert.umesh.faults.Tampers.echoing;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.sendingBytes;

import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import java.util.function.IntUnaryOperator;

/** Defects in "RREP packet structure". */
final class RrepStructureFaults {
    private RrepStructureFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-RREP-1");
        faults.add("reply-type-3", "sends a reply with the type bits 011")
                .as(sendingBytes(Reply.class, bytes -> bytes.flip(0, 0x20)));

        faults.breaking("UMESH-RREP-2");
        faults.add("reply-header-dirty", "leaves a bit of the address length in a reply's header")
                .as(sendingBytes(Reply.class, bytes -> bytes.flip(0, 0x01)));

        faults.breaking("UMESH-RREP-3");
        faults.add("property-extension-set", "sets the extension bit of each property")
                .as(markingProperties(any -> 0x80));
        faults.add("echoes-property-extension", "passes a property's extension bit on")
                .as(echoing(
                        Reply.class,
                        (in, out) -> eachProperty(
                                new Reply(out.id(), out.label(), in.properties()),
                                each -> each.withReserved(each.reserved() & 0x80))));

        faults.breaking("UMESH-RREP-4");
        faults.add("property-keeps-function", "leaves a constraint's function in a property's header")
                .as(markingProperties(any -> 0x02));
        faults.add("bandwidth-property-dirty", "sets a reserved bit in a property of bandwidth")
                .as(markingProperties(type -> type == Metric.BANDWIDTH ? 1 : 0));
    }

    private static DeviceRecipe markingProperties(IntUnaryOperator bitsOfType) {
        return sending(
                Reply.class,
                reply -> eachProperty(reply, each -> each.withReserved(bitsOfType.applyAsInt(each.type()))));
    }
}
