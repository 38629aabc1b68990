package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.goesTo;
import static dev.meshcert.mle.faults.Edits.hopLimit;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.sealing;
import static dev.meshcert.mle.faults.Modification.tampering;
import static dev.meshcert.mle.faults.Replacements.chance;
import static dev.meshcert.mle.faults.Replacements.multicastTimeout;
import static dev.meshcert.mle.faults.Replacements.requests;
import static dev.meshcert.mle.faults.Replacements.responseDelay;
import static dev.meshcert.mle.faults.Replacements.retransmissionTimeout;
import static dev.meshcert.mle.faults.Replacements.retransmissions;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Section 7: how messages are addressed and secured, the response delay, and retransmissions. */
final class MessageTransmissionFaults {
    private MessageTransmissionFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "wrong-port",
                        "MLE-7-1",
                        "sends its Advertisements to the next port",
                        outgoing(
                                is(Command.ADVERTISEMENT),
                                datagram -> datagram.with(datagram.envelope()
                                        .withPorts(
                                                datagram.envelope().sourcePort(),
                                                datagram.envelope().destinationPort() % 65_535 + 1)))),
                fault(
                        "sends-hop-limit-64",
                        "MLE-7-2",
                        "sends its accepts with the default hop limit",
                        outgoing(Edits::accepts, hopLimit(64))),
                fault(
                        "advertises-with-hop-limit-1",
                        "MLE-7-2",
                        "sends its Advertisements with hop limit 1",
                        outgoing(is(Command.ADVERTISEMENT), hopLimit(1))),
                fault(
                        "rejects-with-hop-limit-254",
                        "MLE-7-2",
                        "sends Link Reject with hop limit 254",
                        outgoing(is(Command.LINK_REJECT), hopLimit(254))),
                fault(
                        "advertises-to-site",
                        "MLE-7-2",
                        "sends its Advertisements to a site-local group",
                        outgoing(
                                is(Command.ADVERTISEMENT).and(Datagram::isMulticast),
                                datagram -> datagram.to(Ipv6Address.parse("ff05::1")))),
                fault(
                        "unsecured-advertisements",
                        "MLE-7-3",
                        "does not secure its Advertisements",
                        outgoing(is(Command.ADVERTISEMENT), datagram -> datagram.withHeader(null))),
                fault(
                        "announces-without-mic",
                        "MLE-7-3",
                        "sends its announcements at level 4, while it is set to level 5",
                        outgoing(
                                is(Command.UPDATE).and(Datagram::isMulticast),
                                datagram -> datagram.withHeader(Objects.requireNonNull(datagram.header())
                                        .withLevel(AuxHeader.ENCRYPTION_ONLY)))),
                fault(
                        "answers-multicast-at-once",
                        "MLE-7-4",
                        "answers a multicast request at once",
                        responseDelay(Datagram::isMulticast, delay -> 0)),
                fault(
                        "answers-routers-at-once",
                        "MLE-7-4",
                        "delays its answer to ff02::1 only",
                        responseDelay(goesTo(Ipv6Address.ALL_ROUTERS), delay -> 0)),
                fault(
                        "answers-strangers-at-once",
                        "MLE-7-4",
                        "delays its answers only to neighbours that it has answered before",
                        answeringStrangersAtOnce()),
                fault(
                        "answers-advertisement-at-once",
                        "MLE-7-4",
                        "does not delay its answer to a request in a multicast Advertisement",
                        responseDelay(is(Command.ADVERTISEMENT), delay -> 0)),
                fault(
                        "one-response-timer",
                        "MLE-7-4",
                        "answers a multicast at once while another answer waits",
                        responseTimers(1)),
                fault(
                        "four-response-timers",
                        "MLE-7-4",
                        "answers a multicast at once while four other answers wait",
                        responseTimers(4)),
                fault(
                        "fixed-response-delay",
                        "MLE-7-4",
                        "always waits half a second",
                        responseDelay(Datagram::isMulticast, delay -> 500)),
                fault(
                        "long-response-delay",
                        "MLE-7-4",
                        "waits for up to 1.4 s",
                        responseDelay(Datagram::isMulticast, delay -> delay * 14 / 10)),
                fault(
                        "mic-over-wrong-group",
                        "MLE-7-d1",
                        "authenticates ff02::2 as the destination of every multicast",
                        authenticating(Datagram::isMulticast, Ipv6Address.ALL_ROUTERS)),
                fault(
                        "mic-over-all-nodes",
                        "MLE-7-d1",
                        "authenticates ff02::1 as the destination of a request to ff02::2",
                        authenticating(goesTo(Ipv6Address.ALL_ROUTERS), Ipv6Address.ALL_NODES)),
                fault(
                        "update-with-hop-limit-64",
                        "MLE-7-d2",
                        "sends link-local Updates with the default hop limit",
                        outgoing(is(Command.UPDATE), hopLimit(64))),
                fault("retransmits-too-often", "MLE-7-d3", "retransmits once more than MRC allows", retransmissions(4)),
                fault(
                        "retransmits-too-soon",
                        "MLE-7-d3",
                        "retransmits after about half of the timeout",
                        retransmissionTimeout((nominal, drawn) -> nominal / 2)),
                fault(
                        "retransmits-without-jitter",
                        "MLE-7-d3",
                        "puts no random factor in its timeouts",
                        retransmissionTimeout((nominal, drawn) -> nominal)),
                fault(
                        "multicasts-without-jitter",
                        "MLE-7-d3",
                        "puts no random factor in MRT",
                        multicastTimeout(nominal -> nominal)),
                fault(
                        "wide-jitter",
                        "MLE-7-d3",
                        "scales its timeouts by 0.8 to 1.2",
                        retransmissionTimeout((nominal, drawn) -> 2 * drawn - nominal)),
                fault(
                        "one-sided-jitter",
                        "MLE-7-d3",
                        "scales its timeouts by 1.0 to 1.1",
                        retransmissionTimeout((nominal, drawn) -> nominal + Math.abs(drawn - nominal))),
                fault(
                        "divides-by-jitter",
                        "MLE-7-d3",
                        "divides its timeouts by the random factor",
                        retransmissionTimeout((nominal, drawn) -> nominal * nominal / drawn)),
                fault(
                        "one-factor-per-request",
                        "MLE-7-d3",
                        "draws the random factor once for all transmissions of a request",
                        drawingOnce()),
                fault(
                        "challenges-back-too-often",
                        "MLE-7-d3",
                        "does not hold Link Accept and Request to MRC",
                        tampering(Insistent::new)),
                fault(
                        "retransmits-after-accept",
                        "MLE-7-d3",
                        "goes on retransmitting after a Link Accept",
                        notSettling()),
                fault(
                        "retransmits-after-reject",
                        "MLE-7-d3",
                        "goes on retransmitting after a Link Reject",
                        notClosing()));
    }

    private static Modification authenticating(Predicate<Datagram> which, Ipv6Address destination) {
        return sealing((datagram, key) -> (which.test(datagram) ? datagram.to(destination) : datagram)
                .seal(key)
                .withEnvelope(datagram.envelope()));
    }

    private static Modification answeringStrangersAtOnce() {
        return chance(node -> new Chance(node) {
            private final Set<Ipv6Address> known = new HashSet<>();

            @Override
            public long responseDelay(Datagram request) {
                return known.add(request.source()) ? 0 : super.responseDelay(request);
            }
        });
    }

    private static Modification responseTimers(int count) {
        return chance(node -> new Chance(node) {
            private final List<Long> busyUntil = new ArrayList<>();

            @Override
            public long responseDelay(Datagram request) {
                busyUntil.removeIf(time -> time <= node.platform().now());
                long delay = busyUntil.size() < count ? super.responseDelay(request) : 0;
                busyUntil.add(node.platform().now() + delay);
                return delay;
            }
        });
    }

    private static Modification drawingOnce() {
        return chance(node -> new Chance(node) {
            private long factor;
            private long uses;

            @Override
            public long retransmissionTimeout(long nominal) {
                factor = uses++ % (node.claims().values().number(Names.MRC) + 1) == 0
                        ? super.retransmissionTimeout(1000)
                        : factor;
                return nominal * factor / 1000;
            }
        });
    }

    private static Modification notSettling() {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            public boolean settle(Datagram accept) {
                return accept.message().has(Tlv.RESPONSE);
            }
        });
    }

    private static Modification notClosing() {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected void close(Ipv6Address destination) {}
        });
    }

    /** Sends a fifth Link Accept and Request after the fourth. */
    private static final class Insistent extends MleTamper {
        private final Map<Optional<Bytes>, Integer> transmissions = new HashMap<>();

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            super.sending(frame, datagram);
            Message message = datagram.message();
            if (message.is(Command.LINK_ACCEPT_AND_REQUEST)
                    && transmissions.merge(message.find(Tlv.RESPONSE), 1, Integer::sum) == 4) {
                timers().after(
                                1000,
                                () -> send(
                                        datagram.destination(),
                                        message.without(ValueFaults.COUNTER_TYPE)
                                                .replacing(new Tlv(Tlv.CHALLENGE, Bytes.random(board().random(), 8)))));
            }
        }
    }
}
