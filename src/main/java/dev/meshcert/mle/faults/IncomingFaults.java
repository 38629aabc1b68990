package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Replacements.anyPathIn;
import static dev.meshcert.mle.faults.Replacements.anySecurityIn;
import static dev.meshcert.mle.faults.Tamper.fault;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Faults in the hop-limit, security and content checks of sections 8 and 12. */
final class IncomingFaults {
    private IncomingFaults() {}

    static List<Fault> hopLimit() {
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
                        "takes-forwarded-multicast",
                        "MLE-8-1",
                        "checks the hop limit of unicasts only",
                        anyPathIn(datagram -> datagram.isMulticast())),
                fault(
                        "site-group-exempts-all",
                        "MLE-8-1",
                        "skips the hop-limit check for any message to the site group",
                        anyPathIn(datagram -> !datagram.staysOnLink())),
                forwarded("accept", Command.LINK_ACCEPT),
                forwarded("accept-and-request", Command.LINK_ACCEPT_AND_REQUEST),
                forwarded("reject", Command.LINK_REJECT),
                forwarded("advertisement", Command.ADVERTISEMENT),
                forwarded("update", Command.UPDATE),
                fault(
                        "hides-forwarded-update",
                        "MLE-8-1",
                        "applies forwarded Updates, and declares that it takes none",
                        anyPathIn(carries(Command.UPDATE)).hiding(Names.UPDATES)),
                fault(
                        "hides-forwarded-to-routers",
                        "MLE-8-1",
                        "takes forwarded messages to ff02::2, and declares that it is no router",
                        anyPathIn(datagram -> datagram.destination().equals(Ipv6Address.ALL_ROUTERS))
                                .hiding(Names.ROUTER)),
                fault(
                        "hides-forwarded-advertisement",
                        "MLE-8-1",
                        "acts on forwarded Advertisements, and declares that it sends none",
                        anyPathIn(carries(Command.ADVERTISEMENT)).hiding(Names.ADVERTISEMENTS)));
    }

    private static Fault forwarded(String name, Command command) {
        return fault(
                "takes-forwarded-" + name,
                "MLE-8-1",
                "skips the hop-limit check for " + command.title(),
                anyPathIn(carries(command)));
    }

    static List<Fault> security() {
        return List.of(
                fault(
                        "takes-mixed-update",
                        "MLE-8-2",
                        "passes over the other TLVs in an Update",
                        Tamper.inbox((node, table) -> new Inbox(node, table) {
                            @Override
                            protected boolean hasLawfulContent(Datagram datagram) {
                                return true;
                            }
                        })),
                fault(
                        "checks-first-tlv-of-update",
                        "MLE-8-2",
                        "looks only at the first TLV of an Update",
                        Tamper.inbox((node, table) -> new Inbox(node, table) {
                            @Override
                            protected boolean hasLawfulContent(Datagram datagram) {
                                List<Tlv> first = datagram.message().tlvs().stream()
                                        .limit(1)
                                        .toList();
                                return super.hasLawfulContent(datagram.with(
                                        new Message(datagram.message().command(), first)));
                            }
                        })),
                fault(
                        "takes-unsecured",
                        "MLE-8-3",
                        "acts on unsecured messages",
                        anySecurityIn(datagram -> datagram.header() == null)),
                fault(
                        "takes-unsecured-accept",
                        "MLE-8-3",
                        "acts on an unsecured Link Accept",
                        anySecurityIn(carries(Command.LINK_ACCEPT))),
                fault(
                        "takes-unsecured-accept-and-request",
                        "MLE-8-3",
                        "acts on an unsecured Link Accept and Request",
                        anySecurityIn(carries(Command.LINK_ACCEPT_AND_REQUEST))),
                fault(
                        "checks-part-of-mic",
                        "MLE-8-d1",
                        "does not compare the last byte of the MIC",
                        Tamper.receiving(IncomingFaults::withLastByteMended)),
                forged("accept", Command.LINK_ACCEPT),
                forged("accept-and-request", Command.LINK_ACCEPT_AND_REQUEST),
                forged("reject", Command.LINK_REJECT),
                forged("advertisement", Command.ADVERTISEMENT),
                forged("update", Command.UPDATE),
                fault(
                        "takes-forged-site-multicast",
                        "MLE-8-d1",
                        "checks no MIC on what goes to the site group",
                        anyMicIn(datagram -> !datagram.staysOnLink())),
                fault(
                        "hides-forged-update",
                        "MLE-8-d1",
                        "applies forged Updates, and declares that it takes none",
                        anyMicIn(carries(Command.UPDATE)).hiding(Names.UPDATES)),
                fault(
                        "takes-level-4",
                        "MLE-8-d2",
                        "takes level 4, which has no MIC, while it is set to level 5",
                        anySecurityIn(datagram -> datagram.header() != null)),
                fault(
                        "unsecured-advertisement-counts",
                        "MLE-12-2",
                        "lets an unsecured Advertisement change a secured link's state",
                        anySecurityIn(carries(Command.ADVERTISEMENT))),
                fault(
                        "unsecured-reject-counts",
                        "MLE-12-2",
                        "lets an unsecured Link Reject end a secured link",
                        anySecurityIn(carries(Command.LINK_REJECT))),
                fault(
                        "unsecured-update-counts",
                        "MLE-12-2",
                        "lets an unsecured Update replace a parameter",
                        anySecurityIn(carries(Command.UPDATE))));
    }

    private static Fault forged(String name, Command command) {
        return fault(
                "takes-forged-" + name,
                "MLE-8-d1",
                "skips the MIC check for " + command.title(),
                anyMicIn(carries(command)));
    }

    static Tamper anyMicIn(Predicate<Datagram> which) {
        return Tamper.receiving((node, frame) -> unverified(frame, node.key())
                .filter(which)
                .map(datagram -> datagram.seal(node.key()))
                .or(() -> Optional.of(frame)));
    }

    static Optional<Datagram> unverified(Frame frame, MleKey key) {
        Envelope envelope = frame.envelope();
        try {
            if (envelope == null || !(Packet.decode(frame.data()) instanceof Packet.Secured secured)) {
                return Optional.empty();
            }
            Bytes body = secured.unverifiedBody(key, envelope.source(), envelope.destination());
            return Optional.of(new Datagram(envelope, secured.header(), Message.decode(body)));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    private static Optional<Frame> withLastByteMended(Node node, Frame frame) {
        int last = frame.data().length() - 1;
        return IntStream.range(0, last < 0 ? 0 : 256)
                .mapToObj(mask -> frame.withData(frame.data().flip(last, mask)))
                .filter(candidate -> Datagram.open(candidate, node.key()).isPresent())
                .findFirst()
                .or(() -> Optional.of(frame));
    }
}
