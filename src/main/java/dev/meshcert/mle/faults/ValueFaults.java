package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.adding;
import static dev.meshcert.mle.faults.MessageEdits.cut;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.message;
import static dev.meshcert.mle.faults.MessageEdits.timeout;
import static dev.meshcert.mle.faults.MessageEdits.value;
import static dev.meshcert.mle.faults.MessageEdits.without;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.RandomChoices;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;

/** Sections 6 to 6.7: the Timeout, the Challenge, the Response and the counters. */
final class ValueFaults {
    static final int COUNTER_TYPE = 9;

    private ValueFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-6-d1");
        faults.add("little-endian-counter-tlv", "writes the MLE Frame Counter with its low byte first")
                .outgoing(value(COUNTER_TYPE, MessageEdits::reversed));
        faults.add("short-timeout-tlv", "writes a Timeout of 2 bytes")
                .outgoing(MessageEdits::accepts, adding(Tlv.ofNumber(Tlv.TIMEOUT, 2, 240)));
        faults.add("writes-timeout-reversed", "writes a Timeout with its low byte first")
                .outgoing(MessageEdits::accepts, adding(new Tlv(Tlv.TIMEOUT, Bytes.of(240, 0, 0, 0))));

        faults.breaking("MLE-6.3-d1");
        faults.add("ignores-timeout", "applies its own timeout whatever a neighbour gives")
                .incoming(without(Tlv.TIMEOUT));
        faults.add("little-endian-timeout", "reads a Timeout with its low byte first")
                .incoming(value(Tlv.TIMEOUT, MessageEdits::reversed));
        faults.add("timeout-has-16-bits", "keeps 16 bits of a Timeout").incoming(timeout(seconds -> seconds & 0xffff));
        faults.add("timeout-wraps-in-milliseconds", "keeps a Timeout as 32 bits of milliseconds")
                .incoming(timeout(seconds -> (1000 * seconds & 0xffffffffL) / 1000));
        faults.add("ignores-timeout-in-accept", "reads the Timeout of a Link Request only")
                .incoming(MessageEdits::accepts, without(Tlv.TIMEOUT));
        faults.add("drops-link-late", "keeps a silent neighbour for 2.5 times the link-timeout that it declares")
                .timer(Names.LINK_TIMEOUT, 10_000)
                .claiming(claims -> claims.withTimer(Names.LINK_TIMEOUT, 4000));

        faults.breaking("MLE-6.4-1");
        faults.add("repeats-challenge", "keeps its Challenge for a retransmission")
                .requests(ValueFaults::keepingFirstChallenge);
        faults.add("reflects-challenge", "challenges a neighbour with that neighbour's own Challenge")
                .outgoing(is(Command.LINK_ACCEPT_AND_REQUEST), message(ValueFaults::reflecting));
        faults.add("unseeded-challenges", "draws the same Challenges after every boot")
                .choices(challenges((seed, serial) -> new SplittableRandom(serial).nextLong()));
        faults.add("challenges-cycle", "draws its Challenges from a generator with a period of 64")
                .choices(challenges((seed, serial) -> new SplittableRandom(seed + serial % 64).nextLong()));

        faults.breaking("MLE-6.4-d1");
        faults.add("counts-challenges", "makes each Challenge by adding 1 to the last")
                .choices(challenges(Long::sum));

        faults.breaking("MLE-6.4-d2");
        faults.add("takes-wrong-response", "never compares an accept's Response with its open Challenge")
                .requests(responseCheck((challenge, response) -> true));
        faults.add("takes-response-prefix", "compares only as many bytes as the Response has")
                .requests(responseCheck((challenge, response) -> challenge.hex().startsWith(response.hex())));
        faults.add("trusts-accept-and-request", "does not check the Response in Link Accept and Request")
                .anyResponseIn(is(Command.LINK_ACCEPT_AND_REQUEST));
        faults.add("cleared-challenge-matches", "compares a Response with a Challenge that it has set to zeros")
                .anyResponseIn(accept -> accept.message().find(Tlv.RESPONSE).equals(Optional.of(Bytes.zeros(8))));
        faults.add("keeps-challenge-open", "takes the same Response again after it has been answered")
                .settling(node -> keepingChallengesOpen(new HashSet<>()));

        faults.breaking("MLE-6.4-d3");
        faults.add(
                        "unicast-request-hides-multicast",
                        "drops a valid answer to its multicast request while a unicast one is open")
                .tampering(HidingMulticast::new);

        faults.breaking("MLE-6.5-d1");
        faults.add("reverses-response", "copies a Challenge in reverse byte order")
                .outgoing(value(Tlv.RESPONSE, MessageEdits::reversed));
        faults.add("cuts-response", "copies at most 8 bytes of a Challenge").outgoing(cut(Tlv.RESPONSE, 8));
        faults.add("keeps-32-challenge-bytes", "cuts a Challenge to 32 bytes").incoming(cut(Tlv.CHALLENGE, 32));
        faults.add("waiting-answer-cuts-challenge", "keeps 8 bytes of a Challenge while its answer waits")
                .incoming(Datagram::isMulticast, cut(Tlv.CHALLENGE, 8));
        faults.add("last-accept-cuts-challenge", "copies 8 bytes of the Challenge in a Link Accept and Request")
                .incoming(is(Command.LINK_ACCEPT_AND_REQUEST), cut(Tlv.CHALLENGE, 8));
    }

    private static Message reflecting(Message message) {
        return message.replacing(
                new Tlv(Tlv.CHALLENGE, message.find(Tlv.RESPONSE).orElse(Bytes.zeros(8))));
    }

    /** Makes each Challenge from a number that is drawn at boot, and its own serial number. */
    private static Function<Node, RandomChoices> challenges(LongBinaryOperator ofSeedAndSerial) {
        return node -> new RandomChoices(node) {
            private final long seed = node.platform().random().nextLong();
            private long serial;

            @Override
            public Bytes challenge(int length) {
                long number = ofSeedAndSerial.applyAsLong(seed, serial++);
                return Tlv.ofNumber(Tlv.CHALLENGE, length, number).value();
            }
        };
    }

    private static Requests keepingFirstChallenge(Node node, Outbox outbox, RandomChoices choices) {
        return new Requests(node, outbox, choices) {
            @Override
            protected Bytes nextChallenge(List<Bytes> earlier) {
                return earlier.isEmpty() ? super.nextChallenge(earlier) : earlier.get(0);
            }
        };
    }

    private static FaultyParts.RequestsFactory responseCheck(BiPredicate<Bytes, Bytes> challengeAndResponse) {
        return (node, outbox, choices) -> new Requests(node, outbox, choices) {
            @Override
            protected boolean matches(Bytes challenge, Bytes response) {
                return challengeAndResponse.test(challenge, response);
            }
        };
    }

    private static BiPredicate<Datagram, Predicate<Datagram>> keepingChallengesOpen(Set<Optional<Bytes>> answered) {
        return (accept, settle) -> {
            Optional<Bytes> response = accept.message().find(Tlv.RESPONSE);
            if (settle.test(accept)) {
                answered.add(response);
            }
            return answered.contains(response);
        };
    }

    private static final class HidingMulticast extends MleTamper {
        private Optional<Bytes> multicastChallenge = Optional.empty();
        private Ipv6Address asked = Ipv6Address.ALL_NODES;
        private long unicastOpenUntil;

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            if (datagram.message().is(Command.LINK_REQUEST) && datagram.isMulticast()) {
                multicastChallenge = datagram.message().find(Tlv.CHALLENGE);
            } else if (datagram.message().is(Command.LINK_REQUEST)) {
                asked = datagram.destination();
                unicastOpenUntil = now() + 900;
            }
            super.sending(frame, datagram);
        }

        @Override
        protected void receiving(Frame frame, Datagram datagram) {
            Optional<Bytes> response = datagram.message().find(Tlv.RESPONSE);
            if (response.isPresent()
                    && !response.equals(multicastChallenge)
                    && datagram.source().equals(asked)) {
                unicastOpenUntil = 0;
            }
            if (response.isEmpty() || !response.equals(multicastChallenge) || now() >= unicastOpenUntil) {
                super.receiving(frame, datagram);
            }
        }
    }
}
