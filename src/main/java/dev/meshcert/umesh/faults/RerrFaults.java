package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.dropping;
import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.List;
import java.util.Optional;

/** Defects in "RERR (route error) messages". */
final class RerrFaults {
    private RerrFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "error-type-bits-3",
                        "UMESH-RERR-1",
                        "sends an error with the type bits 011",
                        SharedFlaws.bytesOf(RouteError.class, bytes -> bytes.flip(0, 0x10))),
                new Fault(
                        "error-header-dirty",
                        "UMESH-RERR-2",
                        "sets the reserved bit when it reports a broken link",
                        sending(each(
                                RouteError.class,
                                error -> new RouteError(
                                        error.error(), error.parameters(), Bytes.of(error.error() & 1))))),
                new Fault(
                        "echoes-error-header",
                        "UMESH-RERR-2",
                        "passes the reserved bit of an error's header on",
                        SharedFlaws.echoing(
                                RouteError.class,
                                (in, out) -> new RouteError(out.error(), out.parameters(), in.spare()))),
                new Fault(
                        "parameter-extension-set",
                        "UMESH-RERR-3",
                        "sets the extension bit of each parameter",
                        parameterBits(SharedFlaws.EXTENSION)),
                new Fault(
                        "echoes-parameter-extension",
                        "UMESH-RERR-3",
                        "passes a parameter's extension bit on",
                        echoingParameters(RoutingMessage.EXTENSION_BIT)),
                new Fault(
                        "parameter-reserved-set",
                        "UMESH-RERR-4",
                        "sets a reserved bit of each parameter",
                        parameterBits(0x10)),
                new Fault(
                        "echoes-parameter-bits",
                        "UMESH-RERR-4",
                        "passes a parameter's reserved bits on",
                        echoingParameters(~RoutingMessage.EXTENSION_BIT)),
                new Fault(
                        "parameter-without-value",
                        "UMESH-RERR-d1",
                        "ends an error with a parameter header that has no value",
                        SharedFlaws.bytesOf(RouteError.class, bytes -> bytes.concat(Bytes.of(1)))),
                new Fault(
                        "ignores-errors",
                        "UMESH-RERR-d2",
                        "does nothing with a route error that it receives",
                        receiving(dropping(RouteError.class, error -> true))),
                new Fault(
                        "acts-on-cut-error",
                        "UMESH-RERR-d2",
                        "acts on the whole parameters of an error that is cut short",
                        receiving((tamper, packet) -> {
                            Bytes data = packet.payload();
                            boolean cut =
                                    tamper.isRouting(packet) && data.length() > 2 && data.at(data.length() - 1) >= 0x80;
                            return Optional.of(
                                    cut ? new Packet(packet.header(), data.slice(0, data.length() - 2)) : packet);
                        })));
    }

    private static DeviceRecipe parameterBits(int bits) {
        return sending(each(
                RouteError.class, error -> new RouteError(error.error(), SharedFlaws.dirty(error.parameters(), bits))));
    }

    private static DeviceRecipe echoingParameters(int mask) {
        return SharedFlaws.echoing(RouteError.class, (in, out) -> {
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
}
