package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.adding;
import static dev.meshcert.mle.faults.MessageEdits.complete;
import static dev.meshcert.mle.faults.MessageEdits.has;
import static dev.meshcert.mle.faults.MessageEdits.idr;
import static dev.meshcert.mle.faults.MessageEdits.records;
import static dev.meshcert.mle.faults.MessageEdits.value;

import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import java.util.List;

/** Section 6.8: the Link Quality TLV. */
final class LinkQualityFaults {

    private LinkQualityFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-6.8-1");
        faults.add("two-link-quality-tlvs", "adds a second Link Quality TLV for short addresses")
                .outgoing(has(Tlv.LINK_QUALITY), adding(new LinkQuality(false, 2, List.of()).toTlv()));

        faults.breaking("MLE-6.8-3");
        faults.add("never-corrects", "lists only its links, and never calls the list complete")
                .outgoing(records(all -> all.filter(entry -> entry.incoming() || entry.outgoing()))
                        .andThen(complete(list -> false))::apply);
        faults.add("correction-is-complete", "sets the C flag in a correction that has one record")
                .outgoing(datagram -> !datagram.isMulticast(), complete(list -> true));

        faults.breaking("MLE-6.8-d1");
        faults.add("size-not-less-one", "writes the address size without subtracting 1")
                .outgoing(value(Tlv.LINK_QUALITY, list -> list.with(0, list.at(0) + 1)));
        faults.add("unscaled-idr", "reports a perfect link as IDR 1").outgoing(idr(idr -> 1));

        faults.breaking("MLE-6.8-d2");
        faults.add("always-perfect-idr", "reports every link as perfect").outgoing(idr(idr -> LinkQuality.PERFECT_IDR));
        faults.add("idr-wraps", "lets an IDR above 255 wrap")
                .outgoing(idr(idr -> idr < LinkQuality.UNUSABLE_IDR - 1 ? idr : LinkQuality.PERFECT_IDR));

        faults.breaking("MLE-6.8-d3");
        faults.add("reads-long-addresses-only", "does not find itself in a list of short addresses")
                .incoming(records(all -> all.filter(entry -> entry.address().length() == LinkQuality.EUI64_SIZE)));
        faults.add("short-list-is-never-complete", "passes over the C flag of a list of short addresses")
                .incoming(complete(list -> list.complete() && list.addressSize() != 2));
    }
}
