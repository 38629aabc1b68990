package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.goesTo;
import static dev.meshcert.mle.faults.Edits.has;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Edits.unverified;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.parts;
import static dev.meshcert.mle.faults.Modification.receiving;
import static dev.meshcert.mle.faults.Replacements.anyMicIn;
import static dev.meshcert.mle.faults.Replacements.anyPathIn;
import static dev.meshcert.mle.faults.Replacements.anySecurityIn;
import static dev.meshcert.mle.faults.Replacements.inbox;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import dev.meshcert.protocol.Fault;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Section 8: a message that is to be discarded has an effect all the same. */
final class IncomingMessageFaults {
    /**
     * A reason to discard a message.
     *
     * @param overLinkSecurity the requirement for a message that the link layer has secured
     * @param skipIn leaves this check out for some messages
     * @param fits tells whether a discarded message, authentic or not, had this cause
     */
    private record Cause(
            String name,
            String requirement,
            String overLinkSecurity,
            Function<Predicate<Datagram>, Modification> skipIn,
            BiPredicate<Datagram, Boolean> fits) {
        Fault skipping(String fault, String which, Predicate<Datagram> test) {
            return fault(fault, requirement, "acts on " + name + " " + which, skipIn.apply(test));
        }

        Fault skipping(Command command) {
            String kind = command.title().replace("Link ", "").replace(' ', '-').toLowerCase(Locale.ROOT);
            return skipping("takes-" + name + "-" + kind, "messages of the type " + command.title(), is(command));
        }

        Fault hidingUpdates() {
            return fault(
                    "hides-" + name + "-update",
                    requirement,
                    "applies " + name + " Updates, and declares that it takes none",
                    skipIn.apply(is(Command.UPDATE)).hiding(Names.UPDATES));
        }

        Optional<Datagram> discarded(Frame frame, Node node) {
            Optional<Datagram> authentic = Datagram.open(frame, node.key());
            return authentic
                    .or(() -> unverified(frame, node.key()))
                    .filter(datagram -> fits.test(datagram, authentic.isPresent()));
        }
    }

    private static final Cause FORWARDED = new Cause(
            "forwarded",
            "MLE-8-1",
            "MLE-8-d3",
            Replacements::anyPathIn,
            (datagram, authentic) -> isForwarded(datagram));
    private static final Cause UNSECURED = new Cause(
            "unsecured",
            "MLE-8-3",
            "MLE-8-d5",
            which -> anySecurityIn(which.and(datagram -> datagram.header() == null)),
            (datagram, authentic) -> datagram.header() == null);
    private static final Cause STALE = new Cause(
            "stale",
            "MLE-8-5",
            "MLE-8-d3",
            Replacements::anyCounterIn,
            (datagram, authentic) -> authentic && datagram.header() != null && !isForwarded(datagram));
    private static final Cause FORGED =
            new Cause("forged", "MLE-8-d1", "MLE-8-d3", Replacements::anyMicIn, (datagram, authentic) -> !authentic);

    private IncomingMessageFaults() {}

    static List<Fault> all() {
        List<Fault> faults = new ArrayList<>(single());
        for (Cause cause : List.of(FORWARDED, STALE, FORGED)) {
            Stream.of(Command.values()).skip(1).map(cause::skipping).forEach(faults::add);
            faults.add(cause.hidingUpdates());
        }
        for (Cause cause : List.of(FORWARDED, UNSECURED, STALE, FORGED)) {
            faults.addAll(sidePaths(cause));
        }
        return faults;
    }

    private static List<Fault> single() {
        return List.of(
                fault(
                        "ignores-hop-limit",
                        "MLE-8-1",
                        "acts on link messages whatever their hop limit",
                        anyPathIn(datagram -> datagram.message().isOneHop())),
                fault(
                        "takes-hop-limit-254",
                        "MLE-8-1",
                        "takes a message that has crossed one router",
                        anyPathIn(datagram -> datagram.envelope().hopLimit() == 254)),
                fault(
                        "takes-hop-limit-0",
                        "MLE-8-1",
                        "takes a hop limit of 0 for one that is not known",
                        anyPathIn(datagram -> datagram.envelope().hopLimit() == 0)),
                fault(
                        "takes-forwarded-multicast",
                        "MLE-8-1",
                        "checks the hop limit of unicasts only",
                        anyPathIn(Datagram::isMulticast)),
                fault(
                        "site-group-exempts-all",
                        "MLE-8-1",
                        "skips the hop-limit check for any message to the site group",
                        anyPathIn(datagram -> !datagram.staysOnLink())),
                fault(
                        "hides-forwarded-to-routers",
                        "MLE-8-1",
                        "takes forwarded messages to ff02::2, and declares that it is no router",
                        anyPathIn(goesTo(Ipv6Address.ALL_ROUTERS)).hiding(Names.ROUTER)),
                fault(
                        "hides-forwarded-advertisement",
                        "MLE-8-1",
                        "acts on forwarded Advertisements, and declares that it sends none",
                        anyPathIn(is(Command.ADVERTISEMENT)).hiding(Names.ADVERTISEMENTS)),
                fault(
                        "full-rejects-forwarded",
                        "MLE-8-1",
                        "rejects a request for lack of room before it checks the hop limit",
                        inbox(RejectingEarly::new)),
                fault(
                        "takes-mixed-update",
                        "MLE-8-2",
                        "passes over the other TLVs in an Update",
                        checkingUpdates(tlvs -> List.of())),
                fault(
                        "checks-first-tlv-of-update",
                        "MLE-8-2",
                        "looks only at the first TLV of an Update",
                        checkingUpdates(tlvs -> tlvs.subList(0, 1))),
                fault(
                        "checks-ends-of-update",
                        "MLE-8-2",
                        "looks only at the first and the last TLV of an Update",
                        checkingUpdates(tlvs -> List.of(tlvs.get(0), tlvs.get(tlvs.size() - 1)))),
                UNSECURED.skipping("takes-unsecured", "messages", datagram -> true),
                UNSECURED.skipping(Command.LINK_ACCEPT),
                UNSECURED.skipping(Command.LINK_ACCEPT_AND_REQUEST),
                fault(
                        "checks-part-of-mic",
                        "MLE-8-d1",
                        "does not compare the last byte of the MIC",
                        comparingMic((right, given) ->
                                right.slice(0, right.length() - 1).equals(given.slice(0, given.length() - 1)))),
                fault(
                        "takes-mic-of-zeros",
                        "MLE-8-d1",
                        "takes a MIC of zeros for one that the radio has checked",
                        comparingMic((right, given) -> given.equals(Bytes.zeros(given.length())))),
                fault(
                        "checks-ends-of-mic",
                        "MLE-8-d1",
                        "compares only the first and the last byte of the MIC",
                        comparingMic((right, given) -> right.at(0) == given.at(0)
                                && right.at(right.length() - 1) == given.at(given.length() - 1))),
                fault(
                        "mic-errors-cancel",
                        "MLE-8-d1",
                        "gathers the MIC's differences with XOR instead of OR",
                        comparingMic((right, given) -> parity(right) == parity(given))),
                fault(
                        "takes-forged-site-multicast",
                        "MLE-8-d1",
                        "checks no MIC on what goes to the site group",
                        anyMicIn(datagram -> !datagram.staysOnLink())),
                fault(
                        "takes-level-4",
                        "MLE-8-d2",
                        "takes level 4, which has no MIC, while it is set to level 5",
                        anySecurityIn(datagram -> datagram.header() != null)),
                fault(
                        "global-source-excuses-update",
                        "MLE-8-d3",
                        "looks at an Update's source, not its destination, to tell if it may be forwarded",
                        anyPathIn(is(Command.UPDATE)
                                .and(datagram -> !datagram.source().isLinkLocalUnicast()))));
    }

    private static List<Fault> sidePaths(Cause cause) {
        String name = cause.name();
        return List.of(
                cause.skipping(
                        "answers-" + name + "-parameter-request",
                        "requests for parameters",
                        datagram -> TlvNumbering.REGISTRY.asksForParameters(datagram.message())),
                cause.skipping("takes-" + name + "-timeout", "messages that carry a Timeout", has(Tlv.TIMEOUT)),
                fault(
                        "link-security-excuses-" + name,
                        cause.overLinkSecurity(),
                        "takes " + name + " messages if the link layer has secured them",
                        cause.skipIn().apply(datagram -> datagram.envelope().linkSecured())),
                fault(
                        name + "-keeps-link-alive",
                        cause.requirement(),
                        "restarts a link's timeout before it discards " + name + " messages",
                        keepingAlive(cause)),
                fault(
                        name + "-accept-ends-request",
                        cause.requirement(),
                        "stops retransmitting before it discards " + name + " accepts",
                        reference -> TamperedFirmware.of(reference)
                                .booting((board, configuration) -> parts(new SettlingEarly(cause))
                                        .applyTo(reference)
                                        .boot(board, configuration))));
    }

    private static boolean isForwarded(Datagram datagram) {
        return datagram.envelope().hopLimit() != Network.HOP_LIMIT;
    }

    private static Modification checkingUpdates(UnaryOperator<List<Tlv>> checked) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected boolean hasLawfulContent(Datagram datagram) {
                List<Tlv> tlvs = datagram.message().tlvs();
                return tlvs.isEmpty()
                        || super.hasLawfulContent(
                                datagram.with(new Message(datagram.message().command(), checked.apply(tlvs))));
            }
        });
    }

    private static Modification comparingMic(BiPredicate<Bytes, Bytes> rightAndGiven) {
        return receiving((node, frame) -> unverified(frame, node.key())
                .flatMap(datagram -> {
                    Frame right = datagram.seal(node.key());
                    int mic = frame.data().length()
                            - Objects.requireNonNull(datagram.header()).micLength();
                    return Optional.of(right)
                            .filter(unused -> mic < frame.data().length()
                                    && rightAndGiven.test(
                                            right.data().from(mic), frame.data().from(mic)));
                })
                .or(() -> Optional.of(frame)));
    }

    private static int parity(Bytes bytes) {
        return IntStream.range(0, bytes.length()).map(bytes::at).reduce(0, (all, next) -> all ^ next);
    }

    private static Modification keepingAlive(Cause cause) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            public Optional<Datagram> admit(Frame frame) {
                Optional<Datagram> admitted = super.admit(frame);
                if (admitted.isEmpty()) {
                    cause.discarded(frame, node).ifPresent(datagram -> remember(datagram.withHeader(null)));
                }
                return admitted;
            }
        });
    }

    private static final class RejectingEarly extends Inbox {
        private final Neighbours neighbours;

        RejectingEarly(Node node, Neighbours neighbours) {
            super(node, neighbours);
            this.neighbours = neighbours;
        }

        @Override
        protected boolean hasLawfulPath(Datagram datagram) {
            boolean noRoom = datagram.message().is(Command.LINK_REQUEST)
                    && !neighbours.hasRoomForLink()
                    && lastCounterOf(datagram.source()) == null;
            return noRoom || super.hasLawfulPath(datagram);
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
                        cause.discarded(frame, node)
                                .filter(is(Command.LINK_ACCEPT))
                                .ifPresent(Objects.requireNonNull(requests)::settle);
                    }
                    return admitted;
                }
            };
        }
    }
}
