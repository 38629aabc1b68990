package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.adding;
import static dev.meshcert.mle.faults.Edits.complete;
import static dev.meshcert.mle.faults.Edits.has;
import static dev.meshcert.mle.faults.Edits.idr;
import static dev.meshcert.mle.faults.Edits.list;
import static dev.meshcert.mle.faults.Edits.records;
import static dev.meshcert.mle.faults.Edits.value;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.incoming;
import static dev.meshcert.mle.faults.Modification.outgoing;

import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.List;

/** Section 6.8: the Link Quality TLV. */
final class LinkQualityFaults {
    private LinkQualityFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "two-link-quality-tlvs",
                        "MLE-6.8-1",
                        "adds a second Link Quality TLV for short addresses",
                        outgoing(has(Tlv.LINK_QUALITY), adding(new LinkQuality(false, 2, List.of()).toTlv()))),
                fault(
                        "never-corrects",
                        "MLE-6.8-3",
                        "lists only its links, and never calls the list complete",
                        outgoing(list(list -> new LinkQuality(
                                false,
                                list.addressSize(),
                                list.entries().stream()
                                        .filter(entry -> entry.incoming() || entry.outgoing())
                                        .toList())))),
                fault(
                        "correction-is-complete",
                        "MLE-6.8-3",
                        "sets the C flag in a correction that has one record",
                        outgoing(datagram -> !datagram.isMulticast(), complete(list -> true))),
                fault(
                        "size-not-less-one",
                        "MLE-6.8-d1",
                        "writes the address size without subtracting 1",
                        outgoing(value(Tlv.LINK_QUALITY, list -> list.with(0, list.at(0) + 1)))),
                fault("unscaled-idr", "MLE-6.8-d1", "reports a perfect link as IDR 1", outgoing(idr(idr -> 1))),
                fault(
                        "always-perfect-idr",
                        "MLE-6.8-d2",
                        "reports every link as perfect",
                        outgoing(idr(idr -> LinkQuality.PERFECT_IDR))),
                fault(
                        "idr-wraps",
                        "MLE-6.8-d2",
                        "lets an IDR above 255 wrap",
                        outgoing(idr(idr -> idr < LinkQuality.UNUSABLE_IDR - 1 ? idr : LinkQuality.PERFECT_IDR))),
                fault(
                        "reads-long-addresses-only",
                        "MLE-6.8-d3",
                        "does not find itself in a list of short addresses",
                        incoming(records(
                                all -> all.filter(entry -> entry.address().length() == LinkQuality.EUI64_SIZE)))),
                fault(
                        "short-list-is-never-complete",
                        "MLE-6.8-d3",
                        "passes over the C flag of a list of short addresses",
                        incoming(complete(list -> list.complete() && list.addressSize() != 2))));
    }
}
