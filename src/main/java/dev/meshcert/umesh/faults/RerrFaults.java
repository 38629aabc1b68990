package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.MessageEdits.withParameterBits;
import static dev.meshcert.umesh.faults.Tampers.echoing;
import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.receiving;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.sendingBytes;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;

/** Defects in "RERR (route error) messages". */
final class RerrFaults {
    private RerrFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-RERR-1");
        faults.add("error-type-bits-3", "sends an error with the type bits 011")
                .as(sendingBytes(RouteError.class, bytes -> bytes.flip(0, 0x10)));

        faults.breaking("UMESH-RERR-2");
        faults.add("error-header-dirty", "sets the reserved bit when it reports a broken link")
                .as(sending(
                        RouteError.class,
                        error -> new RouteError(error.error(), error.parameters(), Bytes.of(error.error() & 1))));
        faults.add("echoes-error-header", "passes the reserved bit of an error's header on")
                .as(echoing(RouteError.class, (in, out) -> new RouteError(out.error(), out.parameters(), in.spare())));

        faults.breaking("UMESH-RERR-3");
        faults.add("parameter-extension-set", "sets the extension bit of each parameter")
                .as(sending(RouteError.class, error -> withParameterBits(error, 0x80)));
        faults.add("echoes-parameter-extension", "passes a parameter's extension bit on")
                .as(echoingParameterBits(0x80));

        faults.breaking("UMESH-RERR-4");
        faults.add("parameter-reserved-set", "sets a reserved bit of each parameter")
                .as(sending(RouteError.class, error -> withParameterBits(error, 0x10)));
        faults.add("echoes-parameter-bits", "passes a parameter's reserved bits on")
                .as(echoingParameterBits(0x70));

        faults.breaking("UMESH-RERR-d1");
        faults.add("parameter-without-value", "ends an error with a parameter header that has no value")
                .as(sendingBytes(RouteError.class, bytes -> bytes.concat(Bytes.of(1))));

        faults.breaking("UMESH-RERR-d2");
        faults.add("ignores-errors", "does nothing with a route error that it receives")
                .as(ignoring(RouteError.class, any -> true));
        faults.add("acts-on-cut-error", "acts on the whole parameters of an error that is cut short")
                .as(receiving(TamperedPacket::isRouting, packet -> {
                    Bytes data = packet.data();
                    boolean cut = data.length() > 2 && data.at(data.length() - 1) >= 0x80;
                    return cut ? packet.withData(data.slice(0, data.length() - 2)) : packet;
                }));
    }

    private static DeviceRecipe echoingParameterBits(int mask) {
        return echoing(
                RouteError.class,
                (in, out) -> in.parameters().isEmpty()
                        ? out
                        : withParameterBits(out, in.parameters().get(0).reserved() & mask));
    }
}
