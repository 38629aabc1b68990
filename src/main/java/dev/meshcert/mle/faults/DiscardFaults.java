package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Tamper.fault;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.MleStack;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import dev.meshcert.protocol.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Faults in which a message that section 8 discards has an effect all the same, once for each cause to discard. */
final class DiscardFaults {
    /**
     * @param overLinkSecurity the requirement for a message that the link layer has secured
     * @param skipIn leaves this check out for some messages
     */
    private record Cause(
            String name,
            String requirement,
            String overLinkSecurity,
            Function<Predicate<Datagram>, Tamper> skipIn,
            Recognition recognition) {}

    /** Tells whether a message that was discarded had this cause. */
    private interface Recognition {
        boolean fits(Datagram datagram, boolean authentic);
    }

    private static final List<Cause> CAUSES = List.of(
            new Cause(
                    "forwarded",
                    "MLE-8-1",
                    "MLE-8-d3",
                    Replacements::anyPathIn,
                    (datagram, authentic) -> isForwarded(datagram)),
            new Cause(
                    "unsecured",
                    "MLE-8-3",
                    "MLE-8-d5",
                    Replacements::anySecurityIn,
                    (datagram, authentic) -> datagram.header() == null),
            new Cause(
                    "stale",
                    "MLE-8-5",
                    "MLE-8-d3",
                    Replacements::anyCounterIn,
                    (datagram, authentic) -> authentic && datagram.header() != null && !isForwarded(datagram)),
            new Cause("forged", "MLE-8-d1", "MLE-8-d3", IncomingFaults::anyMicIn, (datagram, authentic) -> !authentic));

    private DiscardFaults() {}

    static List<Fault> all() {
        return Stream.concat(CAUSES.stream().flatMap(DiscardFaults::faultsOf), specialCases())
                .toList();
    }

    private static Stream<Fault> faultsOf(Cause cause) {
        String name = cause.name();
        return Stream.of(
                fault(
                        "answers-" + name + "-parameter-request",
                        cause.requirement(),
                        "answers " + name + " requests for parameters",
                        cause.skipIn().apply(datagram -> TlvNumbering.REGISTRY.asksForParameters(datagram.message()))),
                fault(
                        "takes-" + name + "-timeout",
                        cause.requirement(),
                        "acts on " + name + " messages that carry a Timeout",
                        cause.skipIn().apply(datagram -> datagram.message().has(Tlv.TIMEOUT))),
                fault(
                        "link-security-excuses-" + name,
                        cause.overLinkSecurity(),
                        "takes " + name + " messages if the link layer has secured them",
                        cause.skipIn().apply(datagram -> datagram.envelope().linkSecured())),
                fault(
                        name + "-keeps-link-alive",
                        cause.requirement(),
                        "restarts a link's timeout before it discards " + name + " messages",
                        Tamper.inbox((node, table) -> new Inbox(node, table) {
                            @Override
                            public Optional<Datagram> admit(Frame frame) {
                                Optional<Datagram> admitted = super.admit(frame);
                                if (admitted.isEmpty()) {
                                    withCause(cause, frame, node)
                                            .ifPresent(datagram -> remember(datagram.withHeader(null)));
                                }
                                return admitted;
                            }
                        })),
                fault(
                        name + "-accept-ends-request",
                        cause.requirement(),
                        "stops retransmitting before it discards " + name + " accepts",
                        Tamper.around((node, boot) -> new MleStack(node, new SettlingEarly(cause)))));
    }

    private static Stream<Fault> specialCases() {
        return Stream.of(
                fault(
                        "takes-hop-limit-0",
                        "MLE-8-1",
                        "takes a hop limit of 0 for one that is not known",
                        Replacements.anyPathIn(datagram -> datagram.envelope().hopLimit() == 0)),
                fault(
                        "global-source-excuses-update",
                        "MLE-8-d3",
                        "looks at an Update's source, not its destination, to tell if it may be forwarded",
                        Replacements.anyPathIn(carries(Command.UPDATE)
                                .and(datagram -> !datagram.source().isLinkLocalUnicast()))),
                fault(
                        "full-rejects-forwarded",
                        "MLE-8-1",
                        "rejects a request for lack of room before it checks the hop limit",
                        Tamper.inbox(RejectingEarly::new)),
                fault(
                        "counter-per-port",
                        "MLE-8-5",
                        "takes a message from another source port for a stranger's",
                        Replacements.anyCounterIn(
                                datagram -> datagram.envelope().sourcePort()
                                        != datagram.envelope().destinationPort())),
                fault(
                        "next-counter-wraps",
                        "MLE-8-d4",
                        "stores the next counter that it expects, in 32 bits",
                        Replacements.counterCheck((counter, last) -> counter >= ((last + 1) & FrameCounter.MAX))),
                fault(
                        "counter-tlv-overrides",
                        "MLE-8-5",
                        "stores an accept's MLE Frame Counter TLV, even if it is lower",
                        storingCounterTlv((given, stored) -> given)),
                fault(
                        "counter-tlv-replaces-header",
                        "MLE-8-5",
                        "raises the stored counter to an accept's MLE Frame Counter TLV, and not to the accept's own",
                        storingCounterTlv(Math::max)),
                fault(
                        "forwarded-lowers-counter",
                        "MLE-8-5",
                        "stores the counter of a forwarded message without comparing it",
                        Tamper.inbox((node, table) -> new Inbox(node, table) {
                            @Override
                            protected boolean hasLawfulPath(Datagram datagram) {
                                if (isForwarded(datagram)) {
                                    remember(datagram);
                                }
                                return super.hasLawfulPath(datagram);
                            }
                        })),
                fault(
                        "takes-mic-of-zeros",
                        "MLE-8-d1",
                        "takes a MIC of zeros for one that the radio has checked",
                        mendingMic((right, given) -> given.equals(Bytes.zeros(given.length())))),
                fault(
                        "checks-ends-of-mic",
                        "MLE-8-d1",
                        "compares only the first and the last byte of the MIC",
                        mendingMic((right, given) -> right.at(0) == given.at(0)
                                && right.from(right.length() - 1).equals(given.from(given.length() - 1)))),
                fault(
                        "mic-errors-cancel",
                        "MLE-8-d1",
                        "gathers the MIC's differences with XOR instead of OR",
                        mendingMic((right, given) -> parity(right) == parity(given))),
                fault(
                        "refuses-counter-leap",
                        "MLE-9-d1",
                        "ignores a neighbour whose counter has leapt by more than 2^31",
                        Replacements.counterCheck((counter, last) -> counter > last && counter - last <= 1L << 31)));
    }

    private static Tamper storingCounterTlv(LongBinaryOperator ofGivenAndStored) {
        return Tamper.inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected void remember(Datagram datagram) {
                AuxHeader header = datagram.header();
                FrameCounter last = lastCounterOf(datagram.source());
                super.remember(datagram.message().tlvs().stream()
                        .filter(node.network().numbering()::isFrameCounter)
                        .findFirst()
                        .map(tlv -> ofGivenAndStored.applyAsLong(tlv.number(), last == null ? 0 : last.value()))
                        .map(counter -> datagram.withHeader(header == null ? null : header.withCounter(counter)))
                        .orElse(datagram));
            }
        });
    }

    private static boolean isForwarded(Datagram datagram) {
        return datagram.envelope().hopLimit() != Network.HOP_LIMIT;
    }

    private static Optional<Datagram> withCause(Cause cause, Frame frame, Node node) {
        Optional<Datagram> authentic = Datagram.open(frame, node.key());
        return authentic
                .or(() -> IncomingFaults.unverified(frame, node.key()))
                .filter(datagram -> cause.recognition().fits(datagram, authentic.isPresent()));
    }

    private static Tamper mendingMic(BiPredicate<Bytes, Bytes> rightAndGiven) {
        return Tamper.receiving((node, frame) -> IncomingFaults.unverified(frame, node.key())
                .flatMap(datagram -> {
                    Frame mended = datagram.seal(node.key());
                    int mic = frame.data().length()
                            - Objects.requireNonNull(datagram.header()).micLength();
                    boolean taken = mic < frame.data().length()
                            && rightAndGiven.test(
                                    mended.data().from(mic), frame.data().from(mic));
                    return taken ? Optional.of(mended) : Optional.empty();
                })
                .or(() -> Optional.of(frame)));
    }

    private static int parity(Bytes bytes) {
        int parity = 0;
        for (int i = 0; i < bytes.length(); i++) {
            parity ^= bytes.at(i);
        }
        return parity;
    }

    private static final class RejectingEarly extends Inbox {
        private final Set<Ipv6Address> askers = new HashSet<>();
        private final long room;

        RejectingEarly(Node node, Neighbours neighbours) {
            super(node, neighbours);
            room = node.claims().values().number(Names.MAX_LINKS);
        }

        @Override
        protected boolean hasLawfulPath(Datagram datagram) {
            boolean newcomer = datagram.message().is(Command.LINK_REQUEST) && askers.add(datagram.source());
            return (newcomer && askers.size() > room) || super.hasLawfulPath(datagram);
        }
    }

    private static final class SettlingEarly extends Parts {
        private final Cause cause;
        private @Nullable Requests requests;

        SettlingEarly(Cause cause) {
            this.cause = cause;
        }

        @Override
        public Requests requests(Node node, Outbox outbox, Chance chance) {
            requests = super.requests(node, outbox, chance);
            return requests;
        }

        @Override
        public Inbox inbox(Node node, Neighbours neighbours) {
            return new Inbox(node, neighbours) {
                @Override
                public Optional<Datagram> admit(Frame frame) {
                    Optional<Datagram> admitted = super.admit(frame);
                    if (admitted.isEmpty()) {
                        withCause(cause, frame, node)
                                .filter(carries(Command.LINK_ACCEPT))
                                .ifPresent(Objects.requireNonNull(requests)::settle);
                    }
                    return admitted;
                }
            };
        }
    }
}
