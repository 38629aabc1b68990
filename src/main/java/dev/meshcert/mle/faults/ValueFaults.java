package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.ANY;
import static dev.meshcert.mle.faults.Edits.delays;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Tamper.fault;
import static dev.meshcert.mle.faults.Tamper.incomingMessage;
import static dev.meshcert.mle.faults.Tamper.outgoingMessage;
import static dev.meshcert.mle.faults.Tamper.outgoingTlv;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.List;

/** Faults in TLVs, link quality and network parameters: sections 6.7 to 6.10 and 11.3. */
final class ValueFaults {
    private static final int COUNTER_TYPE = 9;
    private static final int LATER_COUNTER_TYPE = 8;

    private ValueFaults() {}

    static List<Fault> formats() {
        return List.of(
                fault(
                        "little-endian-counter-tlv",
                        "MLE-6-d1",
                        "writes the MLE Frame Counter with its low byte first",
                        outgoingTlv(COUNTER_TYPE, Edits::reversed)),
                fault(
                        "short-timeout-tlv",
                        "MLE-6-d1",
                        "writes a Timeout of 2 bytes",
                        outgoingMessage(Message::accepts, message -> message.with(Tlv.ofNumber(Tlv.TIMEOUT, 2, 240)))),
                fault(
                        "counter-tlv-of-later-draft",
                        "MLE-11.3-d1",
                        "gives the MLE Frame Counter type 8",
                        outgoingMessage(
                                Message::accepts,
                                message -> Edits.each(
                                        message, COUNTER_TYPE, tlv -> new Tlv(LATER_COUNTER_TYPE, tlv.value())))));
    }

    static List<Fault> linkQuality() {
        return List.of(
                fault(
                        "two-link-quality-tlvs",
                        "MLE-6.8-1",
                        "adds a second Link Quality TLV for short addresses",
                        outgoingMessage(
                                message -> message.has(Tlv.LINK_QUALITY),
                                message -> message.with(new LinkQuality(false, 2, List.of()).toTlv()))),
                fault(
                        "never-corrects",
                        "MLE-6.8-3",
                        "lists only its links, and never calls the list complete",
                        outgoingMessage(
                                ANY,
                                Edits.list(quality -> new LinkQuality(
                                        false,
                                        quality.addressSize(),
                                        quality.entries().stream()
                                                .filter(entry -> entry.incoming() || entry.outgoing())
                                                .toList())))),
                fault(
                        "size-not-less-one",
                        "MLE-6.8-d1",
                        "writes the address size without subtracting 1",
                        outgoingTlv(
                                Tlv.LINK_QUALITY,
                                tlv -> new Tlv(
                                        tlv.type(),
                                        tlv.value().with(0, tlv.value().at(0) + 1)))),
                fault(
                        "unscaled-idr",
                        "MLE-6.8-d1",
                        "reports a perfect link as IDR 1",
                        outgoingMessage(ANY, Edits.idr(1))),
                fault(
                        "always-perfect-idr",
                        "MLE-6.8-d2",
                        "reports every link as perfect",
                        outgoingMessage(ANY, Edits.idr(LinkQuality.PERFECT_IDR))),
                fault(
                        "reads-long-addresses-only",
                        "MLE-6.8-d3",
                        "does not find itself in a list of short addresses",
                        incomingMessage(Edits.list(quality -> quality.addressSize() == LinkQuality.EUI64_SIZE
                                ? quality
                                : new LinkQuality(quality.complete(), quality.addressSize(), List.of())))));
    }

    static List<Fault> parameters() {
        return List.of(
                fault(
                        "source-address-in-update",
                        "MLE-6.9-1",
                        "adds a Source Address to its Updates",
                        outgoingMessage(
                                is(Command.UPDATE),
                                message -> message.with(new Tlv(Tlv.SOURCE_ADDRESS, Bytes.of(0, 1))))),
                fault(
                        "unicasts-new-parameters",
                        "MLE-6.9-2",
                        "announces a new value to one node only",
                        Tamper.outgoing(
                                is(Command.UPDATE),
                                datagram ->
                                        datagram.isMulticast() ? datagram.to(Ipv6Address.parse("fe80::1")) : datagram)),
                fault(
                        "applies-at-once",
                        "MLE-6.9-d1",
                        "ignores a parameter's delay",
                        incomingMessage(delays(delay -> 0))),
                fault(
                        "delay-has-16-bits",
                        "MLE-6.9-d1",
                        "reads the low 16 bits of a delay",
                        incomingMessage(delays(delay -> delay & 0xffff))),
                fault(
                        "signed-delay",
                        "MLE-6.9-d1",
                        "takes a delay with its top bit set to have passed",
                        incomingMessage(delays(delay -> Math.max(0, (int) delay)))),
                fault(
                        "leaks-parameter-timers",
                        "MLE-6.9-d1",
                        "never frees the timer of a value, and so applies 64 Updates in all",
                        Tamper.inbox((node, table) -> new Inbox(node, table) {
                            private int updates;

                            @Override
                            protected boolean hasLawfulContent(Datagram datagram) {
                                return super.hasLawfulContent(datagram)
                                        && (!datagram.message().is(Command.UPDATE) || ++updates <= 64);
                            }
                        })),
                fault(
                        "deaf-to-site-group",
                        "MLE-6.9-d3",
                        "has not joined the site-local group",
                        Tamper.ignoring(datagram -> !datagram.staysOnLink())),
                fault(
                        "applies-first-parameter",
                        "MLE-6.9-d1",
                        "applies only the first parameter of an Update",
                        incomingMessage(message -> message.all(Tlv.NETWORK_PARAMETER).stream()
                                .findFirst()
                                .map(message::replacing)
                                .orElse(message))),
                fault(
                        "announces-delay-in-seconds",
                        "MLE-6.9-d2",
                        "writes a delay in seconds",
                        outgoingMessage(ANY, delays(delay -> delay / 1000))),
                fault(
                        "answers-with-one-parameter",
                        "MLE-6.10-d1",
                        "answers a Network Parameter Request with the channel alone",
                        outgoingMessage(
                                is(Command.UPDATE),
                                message -> new Message(
                                        message.command(), message.tlvs().subList(0, 1)))));
    }
}
