package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.MessageEdits.cutAddress;
import static dev.meshcert.umesh.faults.MessageEdits.eachConstraint;
import static dev.meshcert.umesh.faults.Tampers.echoing;
import static dev.meshcert.umesh.faults.Tampers.endingHeaderAt;
import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.sendingBytes;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.RoutingMessage.Request;

/** Defects in "RREQ packet structure". */
final class RreqStructureFaults {
    private RreqStructureFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-RREQ-1");
        faults.add("request-type-4", "sets the top type bit of a request")
                .as(sendingBytes(Request.class, bytes -> bytes.flip(0, 0x40)));

        faults.breaking("UMESH-RREQ-2");
        faults.add("address-cut-to-16-bytes", "sends the first 16 bytes of a longer address")
                .as(sending(Request.class, request -> cutAddress(request, 16)));

        faults.breaking("UMESH-RREQ-3");
        faults.add("request-header-dirty", "sets a reserved bit with an address of over 32 bytes")
                .as(sendingBytes(
                        Request.class,
                        bytes -> bytes.at(0) >= 0x80 && bytes.at(1) >= 0x40 ? bytes.flip(1, 0x10) : bytes));

        faults.breaking("UMESH-RREQ-4");
        faults.add("constraint-extension-set", "sets the extension bit of a constraint that has a threshold")
                .as(markingThresholds(0x80));
        faults.add("echoes-constraint-extension", "passes a constraint's extension bit on")
                .as(echoing(
                        Request.class,
                        (in, out) -> in.constraints().stream().anyMatch(each -> each.reserved() >= 0x80)
                                ? eachConstraint(out, each -> each.withReserved(0x80))
                                : out));

        faults.breaking("UMESH-RREQ-5");
        faults.add("constraint-reserved-set", "sets the reserved bit of a constraint that has a threshold")
                .as(markingThresholds(0x04));

        faults.breaking("UMESH-RREQ-d1");
        faults.add("id-0-is-empty", "takes the id 0 for one that it knows, since empty entries hold it")
                .as(ignoring(Request.class, request -> request.id() == 0));
        faults.add("one-header-byte-for-short-addresses", "drops a request whose second header byte is 0")
                .as(ignoring(Request.class, request -> request.spare().equals(Bytes.zeros(2))));
        faults.add("third-header-byte-unseen", "takes the third byte of an RREQ's header for the id")
                .as(endingHeaderAt(Request.class, 1));
        faults.add("address-length-not-less-one", "writes the length of a short address as it is")
                .as(sendingBytes(Request.class, bytes -> bytes.at(0) < 0x0f ? bytes.with(0, bytes.at(0) + 1) : bytes));
    }

    private static DeviceRecipe markingThresholds(int bits) {
        return sending(
                Request.class,
                request -> eachConstraint(
                        request, each -> each.withReserved(each.function().hasThreshold() ? bits : 0)));
    }
}
