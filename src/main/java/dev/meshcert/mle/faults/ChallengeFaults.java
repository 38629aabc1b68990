package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Replacements.responseCheck;
import static dev.meshcert.mle.faults.Tamper.fault;
import static dev.meshcert.mle.faults.Tamper.outgoingMessage;
import static dev.meshcert.mle.faults.Tamper.outgoingTlv;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/** Faults in the Challenge and the Response: sections 6.4 and 6.5. */
final class ChallengeFaults {
    private ChallengeFaults() {}

    static List<Fault> all() {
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
                        "never compares an accept's Response with its open Challenge",
                        responseCheck((challenge, response) -> true)),
                fault(
                        "takes-response-prefix",
                        "MLE-6.4-d2",
                        "compares only as many bytes as the Response has",
                        responseCheck((challenge, response) -> challenge.hex().startsWith(response.hex()))),
                fault(
                        "trusts-accept-and-request",
                        "MLE-6.4-d2",
                        "does not check the Response in Link Accept and Request",
                        Replacements.requests(TrustsAcceptAndRequest::new)),
                fault(
                        "keeps-challenge-open",
                        "MLE-6.4-d2",
                        "takes the same Response again after it has been answered",
                        keepingChallengesOpen()),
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

    private static Tamper keepingChallengesOpen() {
        return Replacements.requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            private final Set<Optional<Bytes>> answered = new HashSet<>();

            @Override
            public boolean settle(Datagram accept) {
                Optional<Bytes> response = accept.message().find(Tlv.RESPONSE);
                if (super.settle(accept)) {
                    answered.add(response);
                }
                return answered.contains(response);
            }
        });
    }

    static final class TrustsAcceptAndRequest extends Requests {
        TrustsAcceptAndRequest(Node node, Outbox outbox, Chance chance) {
            super(node, outbox, chance);
        }

        @Override
        public boolean settle(Datagram accept) {
            return super.settle(accept) || accept.message().is(Command.LINK_ACCEPT_AND_REQUEST);
        }
    }
}
