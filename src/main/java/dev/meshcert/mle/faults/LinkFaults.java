package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.ANY;
import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Edits.entries;
import static dev.meshcert.mle.faults.Edits.flagged;
import static dev.meshcert.mle.faults.Replacements.responseCheck;
import static dev.meshcert.mle.faults.Tamper.fault;
import static dev.meshcert.mle.faults.Tamper.ignoring;
import static dev.meshcert.mle.faults.Tamper.incomingMessage;
import static dev.meshcert.mle.faults.Tamper.outgoingMessage;
import static dev.meshcert.mle.faults.Tamper.outgoingTlv;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/** Faults in link configuration and link states: sections 3, 5, 6.3 to 6.5 and 9. */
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
                        "request-sets-transmit-state",
                        "MLE-3-d2",
                        "sets the Transmit State when it accepts a request",
                        outgoingMessage(
                                ANY,
                                entries(entry ->
                                        flagged(entry, entry.incoming(), entry.incoming() || entry.outgoing())))),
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
                        incomingMessage(message -> Edits.each(message, Tlv.TIMEOUT, Edits::reversed))));
    }

    private static Tamper completeness(boolean complete) {
        return incomingMessage(
                Edits.list(quality -> new LinkQuality(complete, quality.addressSize(), quality.entries())));
    }

    static List<Fault> challenges() {
        return List.of(
                fault(
                        "repeats-challenge",
                        "MLE-6.4-1",
                        "keeps its Challenge for a retransmission",
                        keepingFirstChallenge()),
                fault(
                        "reflects-challenge",
                        "MLE-6.4-1",
                        "challenges a neighbour with that neighbour's own Challenge",
                        outgoingMessage(
                                Edits.is(Command.LINK_ACCEPT_AND_REQUEST),
                                message -> message.find(Tlv.RESPONSE)
                                        .map(response -> message.replacing(new Tlv(Tlv.CHALLENGE, response)))
                                        .orElse(message))),
                fault(
                        "unseeded-challenges",
                        "MLE-6.4-1",
                        "draws the same Challenges after every boot",
                        challengeNumber(serial -> Bytes.random(new SplittableRandom(serial), 8))),
                fault(
                        "counts-challenges",
                        "MLE-6.4-d1",
                        "makes each Challenge by adding 1 to the last",
                        Tamper.chance(node -> new Chance(node) {
                            private long last = node.platform().random().nextLong();

                            @Override
                            public Bytes challenge(int length) {
                                return Tlv.ofNumber(Tlv.CHALLENGE, length, ++last)
                                        .value();
                            }
                        })),
                fault(
                        "takes-wrong-response",
                        "MLE-6.4-d2",
                        "takes an accept with a stale or wrong Response",
                        responseCheck((challenge, response) -> true)),
                fault(
                        "takes-response-prefix",
                        "MLE-6.4-d2",
                        "compares only as many bytes as the Response has",
                        responseCheck((challenge, response) -> challenge.hex().startsWith(response.hex()))),
                fault(
                        "reverses-response",
                        "MLE-6.5-d1",
                        "copies a Challenge in reverse byte order",
                        outgoingTlv(Tlv.RESPONSE, Edits::reversed)),
                fault(
                        "cuts-response",
                        "MLE-6.5-d1",
                        "copies at most 8 bytes of a Challenge",
                        outgoingTlv(
                                Tlv.RESPONSE,
                                tlv -> new Tlv(
                                        tlv.type(),
                                        tlv.value()
                                                .slice(
                                                        0,
                                                        Math.min(8, tlv.value().length()))))));
    }

    private static Tamper challengeNumber(LongFunction<Bytes> ofSerial) {
        return Tamper.chance(node -> new Chance(node) {
            private long serial;

            @Override
            public Bytes challenge(int length) {
                return ofSerial.apply(serial++);
            }
        });
    }

    private static Tamper keepingFirstChallenge() {
        return Replacements.requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected Bytes nextChallenge(List<Bytes> earlier) {
                return earlier.isEmpty() ? super.nextChallenge(earlier) : earlier.get(0);
            }
        });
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
}
