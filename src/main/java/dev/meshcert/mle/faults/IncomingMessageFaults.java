package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.goesTo;
import static dev.meshcert.mle.faults.MessageEdits.has;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.tlvs;
import static dev.meshcert.mle.faults.MessageEdits.unverified;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Section 8: a message that is to be discarded has an effect all the same. */
final class IncomingMessageFaults {

    private IncomingMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-8-1");
        faults.add("ignores-hop-limit", "acts on link messages whatever their hop limit")
                .anyPathIn(datagram -> datagram.message().isOneHop());
        faults.add("takes-hop-limit-254", "takes a message that has crossed one router")
                .anyPathIn(datagram -> datagram.envelope().hopLimit() == 254);
        faults.add("takes-hop-limit-0", "takes a hop limit of 0 for one that is not known")
                .anyPathIn(datagram -> datagram.envelope().hopLimit() == 0);
        faults.add("takes-forwarded-multicast", "checks the hop limit of unicasts only")
                .anyPathIn(Datagram::isMulticast);
        faults.add("site-group-exempts-all", "skips the hop-limit check for any message to the site group")
                .anyPathIn(datagram -> !datagram.staysOnLink());
        faults.add(
                        "hides-forwarded-to-routers",
                        "takes forwarded messages to ff02::2, and declares that it is no router")
                .anyPathIn(goesTo(Ipv6Address.ALL_ROUTERS))
                .hiding(Names.ROUTER);
        faults.add("hides-forwarded-advertisement", "acts on forwarded Advertisements, and declares that it sends none")
                .anyPathIn(is(Command.ADVERTISEMENT))
                .hiding(Names.ADVERTISEMENTS);
        faults.add("full-rejects-forwarded", "rejects a request for lack of room before it checks the hop limit")
                .anyPath((node, table) -> is(Command.LINK_REQUEST)
                        .and(request -> !table.hasRoomForLink()
                                && table.find(request.source()).isEmpty()));

        faults.breaking("MLE-8-2");
        faults.add("takes-mixed-update", "passes over the other TLVs in an Update")
                .inbox(checkingUpdates(tlvs -> List.of()));
        faults.add("checks-first-tlv-of-update", "looks only at the first TLV of an Update")
                .inbox(checkingUpdates(tlvs -> tlvs.subList(0, 1)));
        faults.add("checks-ends-of-update", "looks only at the first and the last TLV of an Update")
                .inbox(checkingUpdates(tlvs -> List.of(tlvs.get(0), tlvs.get(tlvs.size() - 1))));

        faults.breaking("MLE-8-3");
        faults.add("takes-unsecured", "acts on unsecured messages").overlooking(Flaw.UNSECURED, datagram -> true);
        addOverlooking(faults, Flaw.UNSECURED, Command.LINK_ACCEPT);
        addOverlooking(faults, Flaw.UNSECURED, Command.LINK_ACCEPT_AND_REQUEST);

        faults.breaking("MLE-8-d1");
        faults.add("checks-part-of-mic", "does not compare the last byte of the MIC")
                .receiving(comparingMic(
                        (right, given) -> right.with(right.length() - 1, 0).equals(given.with(given.length() - 1, 0))));
        faults.add("takes-mic-of-zeros", "takes a MIC of zeros for one that the radio has checked")
                .receiving(comparingMic((right, given) -> given.equals(Bytes.zeros(given.length()))));
        faults.add("checks-ends-of-mic", "compares only the first and the last byte of the MIC")
                .receiving(comparingMic((right, given) ->
                        right.at(0) == given.at(0) && right.at(right.length() - 1) == given.at(given.length() - 1)));
        faults.add("mic-errors-cancel", "gathers the MIC's differences with XOR instead of OR")
                .receiving(comparingMic((right, given) -> parity(right) == parity(given)));
        faults.add("takes-forged-site-multicast", "checks no MIC on what goes to the site group")
                .anyMicIn(datagram -> !datagram.staysOnLink());

        faults.breaking("MLE-8-d2");
        faults.add("takes-level-4", "takes level 4, which has no MIC, while it is set to level 5")
                .anySecurityIn(datagram -> datagram.header() != null);

        faults.breaking("MLE-8-d3");
        faults.add(
                        "global-source-excuses-update",
                        "looks at an Update's source, not its destination, to tell if it may be forwarded")
                .anyPathIn(is(Command.UPDATE).and(datagram -> !datagram.source().isLinkLocalUnicast()));

        for (Flaw flaw : List.of(Flaw.FORWARDED, Flaw.STALE, Flaw.FORGED)) {
            faults.breaking(flaw.requirement);
            Stream.of(Command.values()).skip(1).forEach(command -> addOverlooking(faults, flaw, command));
            faults.add("hides-" + flaw + "-update", "applies " + flaw + " Updates, and declares that it takes none")
                    .overlooking(flaw, is(Command.UPDATE))
                    .hiding(Names.UPDATES);
        }
        Stream.of(Flaw.values()).forEach(flaw -> addSidePaths(faults, flaw));
    }

    private static void addOverlooking(FaultList faults, Flaw flaw, Command command) {
        String kind = command.title().replace("Link ", "").replace(' ', '-').toLowerCase(Locale.ROOT);
        faults.add("takes-" + flaw + "-" + kind, "acts on " + flaw + " messages of the type " + command.title())
                .overlooking(flaw, is(command));
    }

    private static void addSidePaths(FaultList faults, Flaw flaw) {
        faults.breaking(flaw.requirement);
        faults.add("answers-" + flaw + "-parameter-request", "acts on " + flaw + " requests for parameters")
                .overlooking(flaw, datagram -> TlvNumbering.REGISTRY.asksForParameters(datagram.message()));
        faults.add("takes-" + flaw + "-timeout", "acts on " + flaw + " messages that carry a Timeout")
                .overlooking(flaw, has(Tlv.TIMEOUT));
        faults.add(flaw + "-keeps-link-alive", "restarts a link's timeout before it discards " + flaw + " messages")
                .onDiscard(flaw, (device, datagram) -> device.neighbours().heard(datagram.source()));
        faults.add(flaw + "-accept-ends-request", "stops retransmitting before it discards " + flaw + " accepts")
                .onDiscard(
                        flaw,
                        (device, datagram) -> Optional.of(datagram)
                                .filter(is(Command.LINK_ACCEPT))
                                .ifPresent(device.requests()::settle));

        faults.breaking(flaw == Flaw.UNSECURED ? "MLE-8-d5" : "MLE-8-d3");
        faults.add("link-security-excuses-" + flaw, "takes " + flaw + " messages if the link layer has secured them")
                .overlooking(flaw, datagram -> datagram.envelope().linkSecured());
    }

    private static BiFunction<Node, Neighbours, Inbox> checkingUpdates(UnaryOperator<List<Tlv>> checked) {
        return (node, table) -> new Inbox(node, table) {
            @Override
            protected boolean hasLawfulContent(Datagram datagram) {
                List<Tlv> tlvs = datagram.message().tlvs();
                return tlvs.isEmpty() || super.hasLawfulContent(tlvs(checked).apply(datagram));
            }
        };
    }

    private static BiFunction<Node, Frame, Optional<Frame>> comparingMic(BiPredicate<Bytes, Bytes> rightAndGiven) {
        return (node, frame) -> unverified(frame, node.key())
                .map(datagram -> {
                    Frame right = datagram.seal(node.key());
                    int mic = frame.data().length()
                            - Objects.requireNonNull(datagram.header()).micLength();
                    boolean passes = mic < frame.data().length()
                            && rightAndGiven.test(
                                    right.data().from(mic), frame.data().from(mic));
                    return passes ? right : frame;
                })
                .or(() -> Optional.of(frame));
    }

    private static int parity(Bytes bytes) {
        return IntStream.range(0, bytes.length()).map(bytes::at).reduce(0, (all, next) -> all ^ next);
    }
}
