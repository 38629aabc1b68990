package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Tamper.fault;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.MleStack;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Faults that show only on one path through a stack, or past some size. */
final class PartialFaults {
    private PartialFaults() {}

    static List<Fault> all() {
        return Stream.of(lists(), links(), parameters(), transmission())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Fault> lists() {
        return List.of(
                fault(
                        "reads-eight-records",
                        "MLE-3-d3",
                        "reads the first eight records of a list",
                        Tamper.incomingMessage(Edits.list(PartialFaults::firstEight))),
                fault(
                        "ignores-advertisement-to-routers",
                        "MLE-3-d3",
                        "takes Advertisements at ff02::1 but not at ff02::2",
                        Tamper.ignoring(carries(Command.ADVERTISEMENT)
                                .and(datagram -> datagram.destination().equals(Ipv6Address.ALL_ROUTERS)))),
                fault(
                        "unicast-is-never-complete",
                        "MLE-3-d3",
                        "passes over the C flag of a unicast",
                        Tamper.incoming(
                                datagram -> !datagram.isMulticast(),
                                datagram -> datagram.with(complete(false).apply(datagram.message())))),
                fault(
                        "short-list-is-never-complete",
                        "MLE-6.8-d3",
                        "passes over the C flag of a list of short addresses",
                        Tamper.incomingMessage(Edits.list(list -> new LinkQuality(
                                list.complete() && list.addressSize() != 2, list.addressSize(), list.entries())))),
                fault(
                        "cut-list-is-complete",
                        "MLE-3-d1",
                        "cuts its list at eight records, and still calls it complete",
                        Tamper.outgoingMessage(Edits.ANY, Edits.list(PartialFaults::firstEight))),
                fault(
                        "correction-is-complete",
                        "MLE-6.8-3",
                        "sets the C flag in a correction that has one record",
                        Tamper.outgoing(
                                Edits.ANY,
                                datagram -> datagram.isMulticast()
                                        ? datagram
                                        : datagram.with(complete(true).apply(datagram.message())))),
                fault(
                        "idr-wraps",
                        "MLE-6.8-d2",
                        "lets an IDR above 255 wrap",
                        Tamper.outgoingMessage(
                                Edits.ANY,
                                Edits.entries(entry -> entry.idr() < LinkQuality.UNUSABLE_IDR - 1
                                        ? entry
                                        : new LinkQuality.Entry(
                                                entry.incoming(),
                                                entry.outgoing(),
                                                entry.priority(),
                                                LinkQuality.PERFECT_IDR,
                                                entry.address())))));
    }

    private static LinkQuality firstEight(LinkQuality list) {
        return new LinkQuality(
                list.complete(),
                list.addressSize(),
                list.entries().stream().limit(8).toList());
    }

    private static UnaryOperator<Message> complete(boolean flag) {
        return Edits.list(list -> new LinkQuality(flag, list.addressSize(), list.entries()));
    }

    private static List<Fault> links() {
        return List.of(
                fault(
                        "timeout-wraps-in-milliseconds",
                        "MLE-6.3-d1",
                        "keeps a Timeout as 32 bits of milliseconds",
                        Tamper.incomingMessage(message -> Edits.each(
                                message,
                                Tlv.TIMEOUT,
                                tlv -> Tlv.ofNumber(Tlv.TIMEOUT, 4, (1000 * tlv.number() & 0xffffffffL) / 1000)))),
                fault(
                        "ignores-timeout-in-accept",
                        "MLE-6.3-d1",
                        "reads the Timeout of a Link Request only",
                        Tamper.incomingMessage(message -> message.accepts() ? message.without(Tlv.TIMEOUT) : message)),
                fault(
                        "drops-link-late",
                        "MLE-6.3-d1",
                        "keeps a silent neighbour for 2.5 times the link-timeout that it declares",
                        Tamper.around((node, boot) -> droppingLate(node))),
                fault(
                        "keeps-32-challenge-bytes",
                        "MLE-6.5-d1",
                        "cuts a Challenge to 32 bytes",
                        cutting(Tlv.CHALLENGE, 32, datagram -> true)),
                fault(
                        "waiting-answer-cuts-challenge",
                        "MLE-6.5-d1",
                        "keeps 8 bytes of a Challenge while its answer waits",
                        cutting(Tlv.CHALLENGE, 8, Datagram::isMulticast)),
                fault(
                        "last-accept-cuts-challenge",
                        "MLE-6.5-d1",
                        "copies 8 bytes of the Challenge in a Link Accept and Request",
                        cutting(Tlv.CHALLENGE, 8, carries(Command.LINK_ACCEPT_AND_REQUEST))),
                fault(
                        "cleared-challenge-matches",
                        "MLE-6.4-d2",
                        "compares a Response with a Challenge that it has set to zeros",
                        Replacements.requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
                            @Override
                            public boolean settle(Datagram accept) {
                                return super.settle(accept)
                                        || accept.message()
                                                .find(Tlv.RESPONSE)
                                                .equals(Optional.of(Bytes.zeros(
                                                        node.network().challengeLength())));
                            }
                        })));
    }

    private static Stack droppingLate(Node node) {
        long timeout = node.claims().timers().number(Names.LINK_TIMEOUT) * 5 / 2;
        Claims actual = node.claims().withTimer(Names.LINK_TIMEOUT, timeout);
        return new MleStack(
                new Node(node.platform(), node.timers(), actual, node.network(), node.address(), node.key()),
                new Parts());
    }

    private static Tamper cutting(int type, int most, Predicate<Datagram> which) {
        return Tamper.incoming(
                which,
                datagram -> datagram.with(Edits.each(
                        datagram.message(),
                        type,
                        tlv -> new Tlv(
                                type,
                                tlv.value().slice(0, Math.min(most, tlv.value().length()))))));
    }

    private static List<Fault> parameters() {
        return List.of(
                fault(
                        "cuts-beacon-payload",
                        "MLE-6.9-d1",
                        "keeps 16 bytes of a Beacon Payload",
                        cutting(Tlv.NETWORK_PARAMETER, NetworkParameter.HEADER_SIZE + 16, datagram -> true)),
                fault(
                        "announces-pan-id-reversed",
                        "MLE-6.9-d2",
                        "announces a PAN ID with its low byte first",
                        Tamper.outgoingTlv(
                                Tlv.NETWORK_PARAMETER,
                                tlv -> tlv.value().at(0) != NetworkParameter.PAN_ID
                                        ? tlv
                                        : new Tlv(
                                                tlv.type(),
                                                tlv.value()
                                                        .slice(0, NetworkParameter.HEADER_SIZE)
                                                        .concat(Edits.reversed(tlv)
                                                                .value()
                                                                .slice(0, 2))))),
                fault(
                        "checks-ends-of-update",
                        "MLE-8-2",
                        "looks only at the first and the last TLV of an Update",
                        Tamper.incoming(
                                carries(Command.UPDATE),
                                datagram -> datagram.message().tlvs().size() == 3
                                        ? datagram.with(datagram.message().without(Tlv.MODE))
                                        : datagram)));
    }

    private static List<Fault> transmission() {
        return List.of(
                fault(
                        "one-response-timer",
                        "MLE-7-4",
                        "answers a multicast at once while another answer waits",
                        Tamper.chance(node -> new Chance(node) {
                            private long busyUntil;

                            @Override
                            public long responseDelay(Datagram request) {
                                if (node.platform().now() < busyUntil) {
                                    return 0;
                                }
                                long delay = super.responseDelay(request);
                                busyUntil = node.platform().now() + delay;
                                return delay;
                            }
                        })),
                fault(
                        "mic-over-all-nodes",
                        "MLE-7-d1",
                        "authenticates ff02::1 as the destination of a request to ff02::2",
                        Tamper.sealing(() -> (datagram, key) -> datagram.destination()
                                        .equals(Ipv6Address.ALL_ROUTERS)
                                ? datagram.to(Ipv6Address.ALL_NODES).seal(key).withEnvelope(datagram.envelope())
                                : datagram.seal(key))),
                fault(
                        "one-factor-per-request",
                        "MLE-7-d3",
                        "draws the random factor once for all transmissions of a request",
                        Tamper.chance(node -> new Chance(node) {
                            private long drawn;
                            private long uses;

                            @Override
                            public long retransmissionTimeout(long nominal) {
                                if (uses++ % (node.claims().values().number(Names.MRC) + 1) == 0) {
                                    drawn = super.retransmissionTimeout(nominal);
                                }
                                return drawn;
                            }
                        })));
    }
}
