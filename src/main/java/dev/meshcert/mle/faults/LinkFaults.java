package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.ANY;
import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Edits.entries;
import static dev.meshcert.mle.faults.Edits.flagged;
import static dev.meshcert.mle.faults.Tamper.fault;
import static dev.meshcert.mle.faults.Tamper.ignoring;
import static dev.meshcert.mle.faults.Tamper.incomingMessage;
import static dev.meshcert.mle.faults.Tamper.outgoingMessage;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Faults in link configuration and link states: sections 3, 5, 6.3 and 9. */
final class LinkFaults {
    private LinkFaults() {}

    static List<Fault> states() {
        return List.of(
                fault(
                        "receive-state-for-all",
                        "MLE-3-d1",
                        "reports a Receive State for every neighbour that it has heard",
                        outgoingMessage(ANY, entries(entry -> flagged(entry, true, entry.outgoing())))),
                fault(
                        "accept-sets-receive-state",
                        "MLE-3-d1",
                        "sets the Receive State when its own request is accepted",
                        outgoingMessage(
                                ANY,
                                entries(entry ->
                                        flagged(entry, entry.incoming() || entry.outgoing(), entry.outgoing())))),
                fault(
                        "advertisement-sets-receive-state",
                        "MLE-3-d1",
                        "takes an Advertisement with its O flag set for a request",
                        believingOutgoingFlag()),
                fault(
                        "request-sets-transmit-state",
                        "MLE-3-d2",
                        "sets the Transmit State when it accepts a request",
                        outgoingMessage(
                                ANY,
                                entries(entry ->
                                        flagged(entry, entry.incoming(), entry.incoming() || entry.outgoing())))),
                fault(
                        "second-request-sets-transmit-state",
                        "MLE-3-d2",
                        "sets the Transmit State on a request from a neighbour that has answered a challenge before",
                        Tamper.parts(new TrustsOldHandshakes())),
                fault(
                        "ignores-omission",
                        "MLE-3-d3",
                        "keeps the Transmit State when a complete list leaves it out",
                        completeness(false)),
                fault(
                        "takes-partial-for-complete",
                        "MLE-3-d3",
                        "clears the Transmit State when a partial list leaves it out",
                        completeness(true)),
                fault(
                        "swaps-incoming-flags",
                        "MLE-3-d3",
                        "reads the O flag for the I flag",
                        incomingMessage(entries(entry -> flagged(entry, entry.outgoing(), entry.incoming())))),
                fault(
                        "answers-global-address",
                        "MLE-3-d4",
                        "sends its accept to a requester's global address",
                        Replacements.anyPathIn(datagram -> !datagram.source().isLinkLocalUnicast())),
                fault(
                        "ignores-timeout",
                        "MLE-6.3-d1",
                        "applies its own timeout whatever a neighbour gives",
                        incomingMessage(message -> message.without(Tlv.TIMEOUT))),
                fault(
                        "little-endian-timeout",
                        "MLE-6.3-d1",
                        "reads a Timeout with its low byte first",
                        incomingMessage(message -> Edits.each(message, Tlv.TIMEOUT, Edits::reversed))),
                fault(
                        "timeout-has-16-bits",
                        "MLE-6.3-d1",
                        "keeps 16 bits of a Timeout",
                        incomingMessage(message -> Edits.each(
                                message, Tlv.TIMEOUT, tlv -> Tlv.ofNumber(Tlv.TIMEOUT, 4, tlv.number() & 0xffff)))));
    }

    private static Tamper completeness(boolean complete) {
        return incomingMessage(
                Edits.list(quality -> new LinkQuality(complete, quality.addressSize(), quality.entries())));
    }

    private static Tamper droppingSecondRequest() {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private Ipv6Address servedLast = node.address();
            private long busyUntil;

            @Override
            protected boolean hasLawfulContent(Datagram datagram) {
                if (datagram.isMulticast() && datagram.message().is(Command.LINK_REQUEST)) {
                    if (node.platform().now() < busyUntil && !servedLast.equals(datagram.source())) {
                        return false;
                    }
                    servedLast = datagram.source();
                    busyUntil = node.platform().now() + 200;
                }
                return super.hasLawfulContent(datagram);
            }
        });
    }

    static List<Fault> procedure() {
        return List.of(
                fault(
                        "wants-fixed-tlv-order",
                        "MLE-5-d2",
                        "ignores a request that does not begin with a Source Address",
                        ignoring(carries(Command.LINK_REQUEST)
                                .and(datagram -> datagram.message().tlvs().stream()
                                        .limit(1)
                                        .anyMatch(first -> first.type() != Tlv.SOURCE_ADDRESS)))),
                fault(
                        "masks-command-type",
                        "MLE-5-d3",
                        "reads only the low 7 bits of a command type",
                        incomingMessage(message -> new Message(message.command() & 0x7f, message.tlvs()))),
                fault(
                        "never-rejects-data",
                        "MLE-9-1",
                        "drops a stranger's link-secured data in silence",
                        Tamper.receiving((node, frame) -> Optional.of(frame)
                                .filter(data -> data.envelope() == null
                                        || !data.envelope().linkSecured()))),
                fault(
                        "one-answer-at-a-time",
                        "MLE-9-d1",
                        "drops a multicast request that comes right after another neighbour's",
                        droppingSecondRequest()),
                fault(
                        "deaf-to-all-routers",
                        "MLE-9-d1",
                        "ignores requests to ff02::2, though it is a router",
                        ignoring(datagram -> datagram.destination().equals(Ipv6Address.ALL_ROUTERS))),
                fault(
                        "accepts-without-link-counter",
                        "MLE-9-d2",
                        "leaves the Link-layer Frame Counter out of its accepts",
                        outgoingMessage(ANY, message -> message.without(Tlv.LINK_FRAME_COUNTER))),
                fault(
                        "advertises-seldom",
                        "MLE-9-d3",
                        "advertises half as often as it declares",
                        Tamper.chance(node -> new Chance(node) {
                            @Override
                            public long advertisementGap(long longest) {
                                return 2 * super.advertisementGap(longest);
                            }
                        })));
    }

    private static Tamper believingOutgoingFlag() {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            public Optional<Datagram> admit(Frame frame) {
                return super.admit(frame)
                        .map(datagram ->
                                claimsLink(datagram.message()) ? retyped(datagram, Command.LINK_REQUEST) : datagram);
            }

            private boolean claimsLink(Message message) {
                return LinkQuality.in(message)
                        .flatMap(quality -> quality.entryFor(
                                List.of(LinkQuality.addressOf(node.address().eui64()))))
                        .filter(LinkQuality.Entry::outgoing)
                        .isPresent();
            }
        });
    }

    private static Datagram retyped(Datagram datagram, Command command) {
        return datagram.with(new Message(command.code(), datagram.message().tlvs()));
    }

    private static final class TrustsOldHandshakes extends Parts {
        @Override
        public Requests requests(Node node, Outbox outbox, Chance chance) {
            return new ChallengeFaults.TrustsAcceptAndRequest(node, outbox, chance);
        }

        @Override
        public Inbox inbox(Node node, Neighbours neighbours) {
            return new Inbox(node, neighbours) {
                private final Set<Ipv6Address> proven = new HashSet<>();

                @Override
                public Optional<Datagram> admit(Frame frame) {
                    return super.admit(frame).map(datagram -> {
                        if (datagram.message().accepts()) {
                            proven.add(datagram.source());
                        }
                        return datagram.message().is(Command.LINK_REQUEST) && proven.contains(datagram.source())
                                ? retyped(datagram, Command.LINK_ACCEPT_AND_REQUEST)
                                : datagram;
                    });
                }
            };
        }
    }
}
