package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.envelope;
import static dev.meshcert.mle.faults.MessageEdits.goesTo;
import static dev.meshcert.mle.faults.MessageEdits.header;
import static dev.meshcert.mle.faults.MessageEdits.hopLimit;
import static dev.meshcert.mle.faults.MessageEdits.is;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.RandomChoices;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToLongBiFunction;

/** Section 7: how messages are addressed and secured, the response delay, and retransmissions. */
final class MessageTransmissionFaults {

    private MessageTransmissionFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-7-1");
        faults.add("wrong-port", "sends its Advertisements to the next port")
                .outgoing(
                        is(Command.ADVERTISEMENT),
                        envelope(sent -> sent.withPorts(sent.sourcePort(), sent.destinationPort() % 65_535 + 1)));

        faults.breaking("MLE-7-2");
        faults.add("sends-hop-limit-64", "sends its accepts with the default hop limit")
                .outgoing(MessageEdits::accepts, hopLimit(64));
        faults.add("advertises-with-hop-limit-1", "sends its Advertisements with hop limit 1")
                .outgoing(is(Command.ADVERTISEMENT), hopLimit(1));
        faults.add("rejects-with-hop-limit-254", "sends Link Reject with hop limit 254")
                .outgoing(is(Command.LINK_REJECT), hopLimit(254));
        faults.add("advertises-to-site", "sends its Advertisements to a site-local group")
                .outgoing(
                        is(Command.ADVERTISEMENT).and(Datagram::isMulticast),
                        datagram -> datagram.to(Ipv6Address.parse("ff05::1")));

        faults.breaking("MLE-7-3");
        faults.add("unsecured-advertisements", "does not secure its Advertisements")
                .outgoing(is(Command.ADVERTISEMENT), datagram -> datagram.withHeader(null));
        faults.add("announces-without-mic", "sends its announcements at level 4, while it is set to level 5")
                .outgoing(is(Command.UPDATE).and(Datagram::isMulticast), header(given -> given.withLevel(4)));

        faults.breaking("MLE-7-4");
        faults.add("answers-multicast-at-once", "answers a multicast request at once")
                .responseDelay(Datagram::isMulticast, delay -> 0);
        faults.add("answers-routers-at-once", "delays its answer to ff02::1 only")
                .responseDelay(goesTo(Ipv6Address.ALL_ROUTERS), delay -> 0);
        faults.add("answers-strangers-at-once", "delays its answers only to neighbours that it has answered before")
                .responseDelay(node -> atOnceToStrangers(new HashSet<>()));
        faults.add(
                        "answers-advertisement-at-once",
                        "does not delay its answer to a request in a multicast Advertisement")
                .responseDelay(is(Command.ADVERTISEMENT), delay -> 0);
        faults.add("one-response-timer", "answers a multicast at once while another answer waits")
                .responseDelay(node -> responseTimers(1, node));
        faults.add("four-response-timers", "answers a multicast at once while four other answers wait")
                .responseDelay(node -> responseTimers(4, node));
        faults.add("fixed-response-delay", "always waits half a second")
                .responseDelay(Datagram::isMulticast, delay -> 500);
        faults.add("long-response-delay", "waits for up to 1.4 s")
                .responseDelay(Datagram::isMulticast, delay -> delay * 14 / 10);

        faults.breaking("MLE-7-d1");
        faults.add("mic-over-wrong-group", "authenticates ff02::2 as the destination of every multicast")
                .sealing(Datagram::isMulticast, authenticating(Ipv6Address.ALL_ROUTERS));
        faults.add("mic-over-all-nodes", "authenticates ff02::1 as the destination of a request to ff02::2")
                .sealing(goesTo(Ipv6Address.ALL_ROUTERS), authenticating(Ipv6Address.ALL_NODES));

        faults.breaking("MLE-7-d2");
        faults.add("update-with-hop-limit-64", "sends link-local Updates with the default hop limit")
                .outgoing(is(Command.UPDATE), hopLimit(64));

        faults.breaking("MLE-7-d3");
        faults.add("retransmits-too-often", "retransmits once more than MRC allows")
                .retransmissions(4);
        faults.add("retransmits-too-soon", "retransmits after about half of the timeout")
                .retransmissionTimeout((nominal, drawn) -> nominal / 2);
        faults.add("retransmits-without-jitter", "puts no random factor in its timeouts")
                .retransmissionTimeout((nominal, drawn) -> nominal);
        faults.add("multicasts-without-jitter", "puts no random factor in MRT").multicastTimeout(nominal -> nominal);
        faults.add("wide-jitter", "scales its timeouts by 0.8 to 1.2")
                .retransmissionTimeout((nominal, drawn) -> 2 * drawn - nominal);
        faults.add("one-sided-jitter", "scales its timeouts by 1.0 to 1.1")
                .retransmissionTimeout((nominal, drawn) -> nominal + Math.abs(drawn - nominal));
        faults.add("divides-by-jitter", "divides its timeouts by the random factor")
                .retransmissionTimeout((nominal, drawn) -> nominal * nominal / drawn);
        faults.add("one-factor-per-request", "draws the random factor once for all transmissions of a request")
                .requests(MessageTransmissionFaults::drawingOnce);
        faults.add("challenges-back-too-often", "does not hold Link Accept and Request to MRC")
                .tampering(Insistent::new);
        faults.add("retransmits-after-accept", "goes on retransmitting after a Link Accept")
                .settling(node -> (accept, settle) -> accept.message().has(Tlv.RESPONSE));
        faults.add("retransmits-after-reject", "goes on retransmitting after a Link Reject")
                .requests(MessageTransmissionFaults::notClosing);
    }

    private static BiFunction<Datagram, AesCcmKey, Frame> authenticating(Ipv6Address destination) {
        return (datagram, key) -> datagram.to(destination).seal(key).withEnvelope(datagram.envelope());
    }

    private static ToLongBiFunction<Datagram, Long> atOnceToStrangers(Set<Ipv6Address> known) {
        return (request, drawn) -> known.add(request.source()) ? 0 : drawn;
    }

    private static ToLongBiFunction<Datagram, Long> responseTimers(int count, Node node) {
        List<Long> busyUntil = new ArrayList<>();
        return (request, drawn) -> {
            busyUntil.removeIf(time -> time <= node.now());
            long delay = busyUntil.size() < count ? drawn : 0;
            busyUntil.add(node.now() + delay);
            return delay;
        };
    }

    /** A request's first Challenge gives its factor, however other requests overlap it or end early. */
    private static Requests drawingOnce(Node node, Outbox outbox, RandomChoices unused) {
        long[] perMille = {0};
        RandomChoices fixed = new RandomChoices(node) {
            @Override
            public long retransmissionTimeout(long nominal) {
                return nominal * perMille[0] / 1000;
            }
        };
        return new Requests(node, outbox, fixed) {
            @Override
            protected Bytes nextChallenge(List<Bytes> earlier) {
                Bytes next = super.nextChallenge(earlier);
                perMille[0] = 900L + Math.floorMod((earlier.isEmpty() ? next : earlier.get(0)).hashCode(), 201);
                return next;
            }
        };
    }

    private static Requests notClosing(Node node, Outbox outbox, RandomChoices choices) {
        return new Requests(node, outbox, choices) {
            @Override
            protected void close(Ipv6Address destination) {}
        };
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
                Tlv challenge = new Tlv(Tlv.CHALLENGE, Bytes.random(board().random(), 8));
                Message fifth = message.without(ValueFaults.COUNTER_TYPE).replacing(challenge);
                timers().after(1000, () -> send(datagram.destination(), fifth));
            }
        }
    }
}
