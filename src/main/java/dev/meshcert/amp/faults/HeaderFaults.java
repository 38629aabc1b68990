package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.anyDestination;
import static dev.meshcert.amp.faults.Builds.forwardingSpent;
import static dev.meshcert.amp.faults.Builds.garbling;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.reversed;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Input;
import java.util.function.Predicate;

/** Faults in the header (section 3.1). */
final class HeaderFaults {
    private HeaderFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "goodbye-to-nobody",
                "AMP-3.1-1",
                "Its GOODBYE has no destination.",
                rewriting(GOODBYE, goodbye -> goodbye.readdressed(goodbye.source(), UNSPECIFIED)));
        faults.add(
                "revocation-from-anyone",
                "AMP-3.1-3",
                "It does not check the source of a POOL_REVOKED.",
                anySource(POOL_REVOKED));
        faults.add(
                "revocation-for-anyone",
                "AMP-3.1-3",
                "It does not check the destination of a POOL_REVOKED.",
                anyDestination(POOL_REVOKED));
        faults.add(
                "acceptance-from-anyone",
                "AMP-3.1-3",
                "It does not check the source of a POOL_ACCEPTED.",
                anySource(POOL_ACCEPTED));
        faults.add(
                "offer-for-anyone",
                "AMP-3.1-3",
                "It does not check the destination of a POOL_ADVERTISEMENT.",
                anyDestination(POOL_ADVERTISEMENT));
        faults.add(
                "capacity-request-from-anyone",
                "AMP-3.1-3",
                "It does not check the source of a BIN_CAPACITY_REQUEST.",
                anySource(BIN_CAPACITY_REQUEST));
        faults.add(
                "capacity-request-for-anyone",
                "AMP-3.1-3",
                "It does not check the destination of a BIN_CAPACITY_REQUEST.",
                anyDestination(BIN_CAPACITY_REQUEST));
        faults.add(
                "capacity-for-anyone",
                "AMP-3.1-3",
                "It does not check the destination of a BIN_CAPACITY_REPLY.",
                anyDestination(MessageType.BIN_CAPACITY_REPLY));
        faults.add(
                "hello-acts-before-check",
                "AMP-3.1-3",
                "A HELLO for another node still frees an offer.",
                incoming(
                        (device, message) -> message.is(HELLO) && !message.isRequest(),
                        (device, link, hello) -> device.feed(
                                link,
                                hello.isAnnouncement() ? hello : hello.readdressed(hello.source(), device.own()))));
        faults.add(
                "goodbye-by-low-half",
                "AMP-3.1-3",
                "It checks only the low 32 bits of a GOODBYE's destination.",
                incoming(
                        (device, message) -> message.is(GOODBYE)
                                && (int) message.destination().bits()
                                        == (int) device.own().bits(),
                        (device, link, goodbye) ->
                                device.feed(link, goodbye.readdressed(goodbye.source(), UNSPECIFIED))));
        faults.add(
                "obeys-strangers",
                "AMP-3.1-3",
                "It does not check the source of a GOODBYE.",
                misreading(GOODBYE, goodbye -> goodbye.readdressed(UNSPECIFIED, goodbye.destination())));
        faults.add(
                "obeys-others-mail",
                "AMP-3.1-3",
                "It does not check the destination of a POOL_ACCEPTED.",
                misreading(POOL_ACCEPTED, acceptance -> acceptance.readdressed(acceptance.source(), UNSPECIFIED)));
        faults.add(
                "sends-before-joining",
                "AMP-3.1-4",
                "It sends the application's datagram from :: while it has no address.",
                tampered(() -> new AmpTamper() {
                    @Override
                    public void act(Input.Action action) {
                        if (action.name().equals(Agent.SEND) && !own().isAssignable()) {
                            Address destination = Agent.address(action.fields(), Agent.DESTINATION);
                            links().forEach(link -> emit(link, Forwardable.of(DATAGRAM, UNSPECIFIED, destination, 64)));
                        } else {
                            super.act(action);
                        }
                    }
                }));
        faults.add(
                "forwards-reply-to-nobody",
                "AMP-3.1-5",
                "It forwards a ROUTE_REPLY for the unspecified address.",
                floodsAnyway(
                        routed -> routed.is(ROUTE_REPLY) && routed.destination().isUnspecified()));
        faults.add(
                "forwards-discovery-from-nobody",
                "AMP-3.1-5",
                "It forwards a ROUTE_DISCOVERY from the unspecified address.",
                floodsAnyway(
                        routed -> routed.is(ROUTE_DISCOVERY) && routed.source().isUnspecified()));
        faults.add(
                "forwards-from-nobody",
                "AMP-3.1-5",
                "It forwards a message from the unspecified address.",
                incoming(
                        (device, message) -> message.type().isForwardable()
                                && message.source().isUnspecified(),
                        (device, link, message) -> device.emitElsewhere(link, oneHopOn(message))));
        faults.add(
                "first-hop-count-one",
                "AMP-3.1-6",
                "Its messages start with a hop count of 1, as esp-amp's do.",
                rewritingRouted(false, own -> own.withHops(1, Math.max(1, own.hopLimit()))));
        faults.add(
                "acknowledgement-keeps-count",
                "AMP-3.1-6",
                "Its acknowledgement starts with the hop count of the datagram.",
                incoming(
                        (device, message) -> message.is(ACKNOWLEDGED_DATAGRAM)
                                && message.destination().equals(device.own()),
                        (device, link, message) -> {
                            Forwardable datagram = (Forwardable) message;
                            device.emit(link, datagram.acknowledgement(255).withHops(datagram.hopCount(), 255));
                        }));
        faults.add(
                "retry-starts-at-one",
                "AMP-3.1-6",
                "It repeats a discovery with a hop count of 1.",
                outgoing(
                        (device, message) ->
                                message.is(ROUTE_DISCOVERY) && message.source().equals(device.own()),
                        (device, link, discovery) -> device.emit(
                                link,
                                device.said(link, ROUTE_DISCOVERY).isPresent() ? oneHopOn(discovery) : discovery)));
        faults.add(
                "hop-count-wraps",
                "AMP-3.1-8",
                "It adds to the hop count in a byte, so 255 becomes 0 and passes.",
                forwardingSpent(routed -> routed.hopCount() == 255));
        faults.add(
                "little-endian-addresses",
                "AMP-3.1-d1",
                "It sends addresses with the low byte first, as esp-amp does.",
                garbling(message -> true, bytes -> reversed(reversed(bytes, 1, 9), 9, 17)));
        faults.add(
                "unpacked-structures",
                "AMP-3.1-d1",
                "It sends its structures with the compiler's gap after the type, as esp-amp does.",
                garbling(
                        message -> true,
                        bytes -> bytes.slice(0, 1).concat(Bytes.zeros(7)).concat(bytes.from(1))));
        faults.add(
                "drops-spent-acknowledgement",
                "AMP-3.1-d2",
                "It drops a DATAGRAM_ACK that has used all of its hops.",
                ignoring(message -> message instanceof Forwardable ack
                        && ack.is(DATAGRAM_ACK)
                        && ack.hopCount() > 0
                        && ack.hopCount() == ack.hopLimit()));
        faults.add(
                "checks-limit-before-delivery",
                "AMP-3.1-d2",
                "It drops a message at its limit even when it is the destination.",
                ignoring(message -> message instanceof Forwardable routed && routed.hopCount() == routed.hopLimit()));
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

    private static Build floodsAnyway(Predicate<Forwardable> test) {
        return incoming(
                (device, message) -> message instanceof Forwardable routed && test.test(routed),
                (device, link, message) -> device.emitElsewhere(link, oneHopOn(message)));
    }
}
