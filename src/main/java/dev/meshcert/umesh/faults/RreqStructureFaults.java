package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.List;

/** Defects in "RREQ packet structure". */
final class RreqStructureFaults {
    private RreqStructureFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "request-type-4",
                        "UMESH-RREQ-1",
                        "sets the top type bit of a request",
                        SharedFlaws.bytesOf(Request.class, bytes -> bytes.flip(0, 0x40))),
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
                        constraintBits(SharedFlaws.EXTENSION)),
                new Fault(
                        "echoes-constraint-extension",
                        "UMESH-RREQ-4",
                        "passes a constraint's extension bit on",
                        SharedFlaws.echoing(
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
                        "constraint-reserved-set",
                        "UMESH-RREQ-5",
                        "sets the reserved bit of a constraint that has a threshold",
                        constraintBits(0x04)),
                new Fault(
                        "id-0-is-empty",
                        "UMESH-RREQ-d1",
                        "takes the id 0 for one that it knows, since empty entries hold it",
                        receiving(DeviceRecipe.dropping(Request.class, request -> request.id() == 0))),
                new Fault(
                        "one-header-byte-for-short-addresses",
                        "UMESH-RREQ-d1",
                        "drops a request whose second header byte is 0",
                        receiving(DeviceRecipe.dropping(
                                Request.class, request -> request.spare().equals(Bytes.zeros(2))))),
                new Fault(
                        "third-header-byte-unseen",
                        "UMESH-RREQ-d1",
                        "takes the third byte of an RREQ's header for the id",
                        SharedFlaws.endingHeaderAt(Request.class, 1)),
                new Fault(
                        "address-length-not-less-one",
                        "UMESH-RREQ-d1",
                        "writes the length of a short address as it is",
                        SharedFlaws.bytesOf(
                                Request.class, bytes -> bytes.at(0) < 0x0f ? bytes.with(0, bytes.at(0) + 1) : bytes)));
    }

    private static DeviceRecipe constraintBits(int bits) {
        return sending(each(
                Request.class,
                request -> request.with(request.constraints().stream()
                        .map(constraint ->
                                constraint.function().hasThreshold() ? constraint.withReserved(bits) : constraint)
                        .toList())));
    }
}
