package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.adding;
import static dev.meshcert.mle.faults.Edits.cut;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Edits.message;
import static dev.meshcert.mle.faults.Edits.timeout;
import static dev.meshcert.mle.faults.Edits.value;
import static dev.meshcert.mle.faults.Edits.without;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.incoming;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.tampering;
import static dev.meshcert.mle.faults.Replacements.anyResponseIn;
import static dev.meshcert.mle.faults.Replacements.chance;
import static dev.meshcert.mle.faults.Replacements.requests;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.LongBinaryOperator;

/** Sections 6 to 6.7: the Timeout, the Challenge, the Response and the counters. */
final class ValueFaults {
    static final int COUNTER_TYPE = 9;

    private ValueFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "little-endian-counter-tlv",
                        "MLE-6-d1",
                        "writes the MLE Frame Counter with its low byte first",
                        outgoing(value(COUNTER_TYPE, Edits::reversed))),
                fault(
                        "short-timeout-tlv",
                        "MLE-6-d1",
                        "writes a Timeout of 2 bytes",
                        outgoing(Edits::accepts, adding(Tlv.ofNumber(Tlv.TIMEOUT, 2, 240)))),
                fault(
                        "writes-timeout-reversed",
                        "MLE-6-d1",
                        "writes a Timeout with its low byte first",
                        outgoing(Edits::accepts, adding(new Tlv(Tlv.TIMEOUT, Bytes.of(240, 0, 0, 0))))),
                fault(
                        "ignores-timeout",
                        "MLE-6.3-d1",
                        "applies its own timeout whatever a neighbour gives",
                        incoming(without(Tlv.TIMEOUT))),
                fault(
                        "little-endian-timeout",
                        "MLE-6.3-d1",
                        "reads a Timeout with its low byte first",
                        incoming(value(Tlv.TIMEOUT, Edits::reversed))),
                fault(
                        "timeout-has-16-bits",
                        "MLE-6.3-d1",
                        "keeps 16 bits of a Timeout",
                        incoming(timeout(seconds -> seconds & 0xffff))),
                fault(
                        "timeout-wraps-in-milliseconds",
                        "MLE-6.3-d1",
                        "keeps a Timeout as 32 bits of milliseconds",
                        incoming(timeout(seconds -> (1000 * seconds & 0xffffffffL) / 1000))),
                fault(
                        "ignores-timeout-in-accept",
                        "MLE-6.3-d1",
                        "reads the Timeout of a Link Request only",
                        incoming(Edits::accepts, without(Tlv.TIMEOUT))),
                fault(
                        "drops-link-late",
                        "MLE-6.3-d1",
                        "keeps a silent neighbour for 2.5 times the link-timeout that it declares",
                        ValueFaults::droppingLate),
                fault(
                        "repeats-challenge",
                        "MLE-6.4-1",
                        "keeps its Challenge for a retransmission",
                        keepingFirstChallenge()),
                fault(
                        "reflects-challenge",
                        "MLE-6.4-1",
                        "challenges a neighbour with that neighbour's own Challenge",
                        outgoing(
                                is(Command.LINK_ACCEPT_AND_REQUEST),
                                message(message -> message.find(Tlv.RESPONSE)
                                        .map(copy -> message.replacing(new Tlv(Tlv.CHALLENGE, copy)))
                                        .orElse(message)))),
                fault(
                        "unseeded-challenges",
                        "MLE-6.4-1",
                        "draws the same Challenges after every boot",
                        challenges((seed, serial) -> new SplittableRandom(serial).nextLong())),
                fault(
                        "challenges-cycle",
                        "MLE-6.4-1",
                        "draws its Challenges from a generator with a period of 64",
                        challenges((seed, serial) -> new SplittableRandom(seed + serial % 64).nextLong())),
                fault(
                        "counts-challenges",
                        "MLE-6.4-d1",
                        "makes each Challenge by adding 1 to the last",
                        challenges(Long::sum)),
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
                        anyResponseIn(is(Command.LINK_ACCEPT_AND_REQUEST))),
                fault(
                        "cleared-challenge-matches",
                        "MLE-6.4-d2",
                        "compares a Response with a Challenge that it has set to zeros",
                        anyResponseIn(
                                accept -> accept.message().find(Tlv.RESPONSE).equals(Optional.of(Bytes.zeros(8))))),
                fault(
                        "keeps-challenge-open",
                        "MLE-6.4-d2",
                        "takes the same Response again after it has been answered",
                        keepingChallengesOpen()),
                fault(
                        "unicast-request-hides-multicast",
                        "MLE-6.4-d3",
                        "drops a valid answer to its multicast request while a unicast one is open",
                        tampering(HidingMulticast::new)),
                fault(
                        "reverses-response",
                        "MLE-6.5-d1",
                        "copies a Challenge in reverse byte order",
                        outgoing(value(Tlv.RESPONSE, Edits::reversed))),
                fault(
                        "cuts-response",
                        "MLE-6.5-d1",
                        "copies at most 8 bytes of a Challenge",
                        outgoing(cut(Tlv.RESPONSE, 8))),
                fault(
                        "keeps-32-challenge-bytes",
                        "MLE-6.5-d1",
                        "cuts a Challenge to 32 bytes",
                        incoming(cut(Tlv.CHALLENGE, 32))),
                fault(
                        "waiting-answer-cuts-challenge",
                        "MLE-6.5-d1",
                        "keeps 8 bytes of a Challenge while its answer waits",
                        incoming(Datagram::isMulticast, cut(Tlv.CHALLENGE, 8))),
                fault(
                        "last-accept-cuts-challenge",
                        "MLE-6.5-d1",
                        "copies 8 bytes of the Challenge in a Link Accept and Request",
                        incoming(is(Command.LINK_ACCEPT_AND_REQUEST), cut(Tlv.CHALLENGE, 8))));
    }

    private static Firmware droppingLate(MleFirmware reference) {
        long timeout = reference.claims().timers().number(Names.LINK_TIMEOUT) * 5 / 2;
        return TamperedFirmware.of(
                        new MleFirmware(reference.claims().withTimer(Names.LINK_TIMEOUT, timeout), reference.parts()))
                .claiming(actual -> reference.claims());
    }

    /** Makes each Challenge from a number that is drawn at boot, and its own serial number. */
    private static Modification challenges(LongBinaryOperator ofSeedAndSerial) {
        return chance(node -> new Chance(node) {
            private final long seed = node.platform().random().nextLong();
            private long serial;

            @Override
            public Bytes challenge(int length) {
                return Tlv.ofNumber(Tlv.CHALLENGE, length, ofSeedAndSerial.applyAsLong(seed, serial++))
                        .value();
            }
        });
    }

    private static Modification keepingFirstChallenge() {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected Bytes nextChallenge(List<Bytes> earlier) {
                return earlier.isEmpty() ? super.nextChallenge(earlier) : earlier.get(0);
            }
        });
    }

    private static Modification responseCheck(BiPredicate<Bytes, Bytes> challengeAndResponse) {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected boolean matches(Bytes challenge, Bytes response) {
                return challengeAndResponse.test(challenge, response);
            }
        });
    }

    private static Modification keepingChallengesOpen() {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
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

    private static final class HidingMulticast extends MleTamper {
        private Optional<Bytes> multicastChallenge = Optional.empty();
        private long unicastOpenUntil;

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            if (datagram.message().is(Command.LINK_REQUEST) && datagram.isMulticast()) {
                multicastChallenge = datagram.message().find(Tlv.CHALLENGE);
            } else if (datagram.message().is(Command.LINK_REQUEST)) {
                unicastOpenUntil = now() + 900;
            }
            super.sending(frame, datagram);
        }

        @Override
        protected void receiving(Frame frame, Datagram datagram) {
            Optional<Bytes> response = datagram.message().find(Tlv.RESPONSE);
            if (response.isEmpty() || !response.equals(multicastChallenge) || now() > unicastOpenUntil) {
                super.receiving(frame, datagram);
            }
        }
    }
}
