package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.function.Predicate;

/** A check on a header that one type of message lacks, that is too narrow, or that comes too late (section 3). */
final class CheckFaults {
    private CheckFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "revocation-from-anyone",
                        "AMP-3.1-3",
                        "It does not check the source of a POOL_REVOKED.",
                        anySource(POOL_REVOKED)),
                new Fault(
                        "revocation-for-anyone",
                        "AMP-3.1-3",
                        "It does not check the destination of a POOL_REVOKED.",
                        anyDestination(POOL_REVOKED)),
                new Fault(
                        "acceptance-from-anyone",
                        "AMP-3.1-3",
                        "It does not check the source of a POOL_ACCEPTED.",
                        anySource(POOL_ACCEPTED)),
                new Fault(
                        "offer-for-anyone",
                        "AMP-3.1-3",
                        "It does not check the destination of a POOL_ADVERTISEMENT.",
                        anyDestination(POOL_ADVERTISEMENT)),
                new Fault(
                        "capacity-request-from-anyone",
                        "AMP-3.1-3",
                        "It does not check the source of a BIN_CAPACITY_REQUEST.",
                        anySource(BIN_CAPACITY_REQUEST)),
                new Fault(
                        "capacity-request-for-anyone",
                        "AMP-3.1-3",
                        "It does not check the destination of a BIN_CAPACITY_REQUEST.",
                        anyDestination(BIN_CAPACITY_REQUEST)),
                new Fault(
                        "capacity-for-anyone",
                        "AMP-3.1-3",
                        "It does not check the destination of a BIN_CAPACITY_REPLY.",
                        anyDestination(MessageType.BIN_CAPACITY_REPLY)),
                new Fault(
                        "hello-acts-before-check",
                        "AMP-3.1-3",
                        "A HELLO for another node still frees an offer.",
                        incoming(
                                (device, message) -> message.is(HELLO) && !message.isRequest(),
                                (device, link, hello) -> device.feed(
                                        link,
                                        hello.isAnnouncement()
                                                ? hello
                                                : hello.readdressed(hello.source(), device.own())))),
                new Fault(
                        "goodbye-by-low-half",
                        "AMP-3.1-3",
                        "It checks only the low 32 bits of a GOODBYE's destination.",
                        incoming(
                                (device, message) -> message.is(GOODBYE)
                                        && (int) message.destination().bits()
                                                == (int) device.own().bits(),
                                (device, link, goodbye) ->
                                        device.feed(link, goodbye.readdressed(goodbye.source(), UNSPECIFIED)))),
                new Fault(
                        "goodbye-ack-for-anyone",
                        "AMP-2.3.6-5",
                        "It does not check the destination of a GOODBYE_ACK.",
                        anyDestination(GOODBYE_ACK)),
                new Fault(
                        "reserved-by-low-half",
                        "AMP-2.3.1-d1",
                        "It takes a source whose low half is all ones for the invalid address.",
                        ignoring(message -> (int) message.source().bits() == -1)),
                new Fault(
                        "forwards-reply-to-nobody",
                        "AMP-3.1-5",
                        "It forwards a ROUTE_REPLY for the unspecified address.",
                        floodsAnyway(routed ->
                                routed.is(ROUTE_REPLY) && routed.destination().isUnspecified())),
                new Fault(
                        "forwards-discovery-from-nobody",
                        "AMP-3.1-5",
                        "It forwards a ROUTE_DISCOVERY from the unspecified address.",
                        floodsAnyway(routed ->
                                routed.is(ROUTE_DISCOVERY) && routed.source().isUnspecified())),
                new Fault(
                        "floods-spent-acknowledgement",
                        "AMP-2.4.4-10",
                        "It does not check the limit of a DATAGRAM_ACK that it floods.",
                        after(DATAGRAM_ACK, (device, link, ack) -> {
                            if (ack instanceof Forwardable spent
                                    && spent.hopCount() == spent.hopLimit()
                                    && !spent.destination().equals(device.own())
                                    && !isNeighbour(device, spent.destination())) {
                                device.emitElsewhere(link, oneHopOn(spent));
                            }
                        })),
                new Fault(
                        "drops-spent-acknowledgement",
                        "AMP-3.1-d2",
                        "It drops a DATAGRAM_ACK that has used all of its hops.",
                        ignoring(message -> message instanceof Forwardable ack
                                && ack.is(DATAGRAM_ACK)
                                && ack.hopCount() > 0
                                && ack.hopCount() == ack.hopLimit())),
                new Fault(
                        "refuses-padded-goodbye",
                        "AMP-3-d1",
                        "It drops a GOODBYE that is padded.",
                        refusesPadded(GOODBYE)),
                new Fault(
                        "refuses-padded-reply",
                        "AMP-3-d1",
                        "It drops a ROUTE_REPLY that is padded.",
                        refusesPadded(ROUTE_REPLY)),
                new Fault(
                        "refuses-padded-acknowledged-datagram",
                        "AMP-3-d1",
                        "It drops an ACKNOWLEDGED_DATAGRAM that is padded.",
                        refusesPadded(ACKNOWLEDGED_DATAGRAM)),
                new Fault(
                        "refuses-count-of-zero",
                        "AMP-2.3.3-13",
                        "It drops an empty advertisement that has a count.",
                        refusesPadded(POOL_ADVERTISEMENT)),
                new Fault(
                        "takes-pools-across-gateway",
                        "AMP-2.3.5-4",
                        "It accepts an offer from beyond a gateway.",
                        after(POOL_ADVERTISEMENT, (device, link, offer) -> {
                            if (device.isGateway(link) && device.own().isAssignable()) {
                                device.emit(link, new Signal(POOL_ACCEPTED, device.own(), offer.source()));
                            }
                        })),
                new Fault(
                        "gateway-can-revoke",
                        "AMP-5.3-1",
                        "It obeys a POOL_REVOKED from beyond a gateway.",
                        incoming(
                                POOL_REVOKED,
                                (device, link, notice) -> device.feed(
                                        device.isGateway(link) ? 0 : link,
                                        device.isGateway(link)
                                                ? notice.readdressed(UNSPECIFIED, UNSPECIFIED)
                                                : notice))));
    }

    /** Takes the message to be from the neighbour that answered its request on that link. */
    private static Build anySource(MessageType type) {
        return incoming(
                (device, message) -> message.is(type) && message.source().isValid(),
                (device, link, message) -> device.feed(
                        link,
                        message.readdressed(
                                device.heard(link, POOL_ADVERTISEMENT)
                                        .map(Message::source)
                                        .orElse(message.source()),
                                message.destination())));
    }

    private static Build anyDestination(MessageType type) {
        return incoming(
                (device, message) -> message.is(type) && message.destination().isValid(),
                (device, link, message) -> device.feed(link, message.readdressed(message.source(), device.own())));
    }

    private static boolean isNeighbour(Tamper device, Address address) {
        return device.links().stream()
                .flatMap(link -> device.heard(link, POOL_ADVERTISEMENT).stream())
                .anyMatch(offer -> offer.source().equals(address));
    }

    private static Build floodsAnyway(Predicate<Forwardable> test) {
        return incoming(
                (device, message) -> message instanceof Forwardable routed && test.test(routed),
                (device, link, message) -> device.emitElsewhere(link, oneHopOn(message)));
    }

    private static Build refusesPadded(MessageType type) {
        return hooked(() -> new Hooks() {
            @Override
            void receiving(Tamper device, Frame frame) {
                if (device.format
                        .read(frame.data())
                        .filter(message -> message.is(type)
                                && device.format.encode(message).length()
                                        < frame.data().length())
                        .isEmpty()) {
                    super.receiving(device, frame);
                }
            }
        });
    }
}
