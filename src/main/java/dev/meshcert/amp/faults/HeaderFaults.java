package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.rewritingRouted;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Fault;
import java.util.List;

/** Faults in the addresses and hop counts that messages bear (sections 3.1 to 3.5). */
final class HeaderFaults {
    private HeaderFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "invalid-address-is-broadcast",
                        "AMP-2.3.1-2",
                        "It floods a message for the invalid address.",
                        incoming(
                                (device, message) -> message.type().isForwardable()
                                        && message.destination().equals(Address.INVALID),
                                (device, link, message) -> device.emitElsewhere(link, oneHopOn(message)))),
                new Fault(
                        "goodbye-to-nobody",
                        "AMP-3.1-1",
                        "Its GOODBYE has no destination.",
                        rewriting(GOODBYE, goodbye -> goodbye.readdressed(goodbye.source(), UNSPECIFIED))),
                new Fault(
                        "obeys-strangers",
                        "AMP-3.1-3",
                        "It does not check the source of a GOODBYE.",
                        misreading(GOODBYE, goodbye -> goodbye.readdressed(UNSPECIFIED, goodbye.destination()))),
                new Fault(
                        "obeys-others-mail",
                        "AMP-3.1-3",
                        "It does not check the destination of a POOL_ACCEPTED.",
                        misreading(
                                POOL_ACCEPTED, acceptance -> acceptance.readdressed(acceptance.source(), UNSPECIFIED))),
                new Fault(
                        "sends-before-joining",
                        "AMP-3.1-4",
                        "It sends the application's datagram from :: while it has no address.",
                        sendsBeforeJoining()),
                new Fault(
                        "forwards-from-nobody",
                        "AMP-3.1-5",
                        "It forwards a message from the unspecified address.",
                        incoming(
                                (device, message) -> message.type().isForwardable()
                                        && message.source().isUnspecified(),
                                (device, link, message) -> device.emitElsewhere(link, oneHopOn(message)))),
                new Fault(
                        "first-hop-count-one",
                        "AMP-3.1-6",
                        "Its messages start with a hop count of 1, as esp-amp's do.",
                        rewritingRouted(false, own -> own.withHops(1, Math.max(1, own.hopLimit())))),
                new Fault(
                        "acknowledgement-keeps-count",
                        "AMP-3.1-6",
                        "Its acknowledgement starts with the hop count of the datagram.",
                        incoming(
                                (device, message) -> message.is(ACKNOWLEDGED_DATAGRAM)
                                        && message.destination().equals(device.own()),
                                (device, link, message) -> {
                                    Forwardable datagram = (Forwardable) message;
                                    device.emit(
                                            link, datagram.acknowledgement(255).withHops(datagram.hopCount(), 255));
                                })),
                new Fault(
                        "checks-limit-before-delivery",
                        "AMP-3.1-d2",
                        "It drops a message at its limit even when it is the destination.",
                        ignoring(message ->
                                message instanceof Forwardable routed && routed.hopCount() == routed.hopLimit())),
                new Fault(
                        "revokes-in-parents-name",
                        "AMP-3.2-3",
                        "It passes a revocation on with its parent's address as the source.",
                        revokesInParentsName()),
                new Fault(
                        "offers-to-future-address",
                        "AMP-3.2.1-2",
                        "Its offer to a newcomer names the address that the newcomer would get.",
                        addressingNewcomers(POOL_ADVERTISEMENT)),
                new Fault(
                        "shares-with-nobody",
                        "AMP-3.2.1-3",
                        "Its offer in rebalancing has no destination.",
                        rewriting(POOL_ADVERTISEMENT, offer -> offer.readdressed(offer.source(), UNSPECIFIED))),
                new Fault(
                        "accepts-from-temporary-address",
                        "AMP-3.2.2-1",
                        "Its acceptance bears its temporary address.",
                        outgoing(
                                POOL_ACCEPTED,
                                (device, link, acceptance) -> device.emit(
                                        link, acceptance.readdressed(device.own(), acceptance.destination())))),
                new Fault(
                        "always-accepts-anonymously",
                        "AMP-3.2.2-2",
                        "Its acceptance in rebalancing has no source.",
                        rewriting(
                                POOL_ACCEPTED,
                                acceptance -> acceptance.readdressed(UNSPECIFIED, acceptance.destination()))),
                new Fault(
                        "assigns-to-future-address",
                        "AMP-3.2.3-2",
                        "Its assignment to a newcomer names the address that the newcomer gets.",
                        addressingNewcomers(POOL_ASSIGNED)),
                new Fault(
                        "assigns-to-nobody",
                        "AMP-3.2.3-3",
                        "Its assignment in rebalancing has no destination.",
                        rewriting(
                                POOL_ASSIGNED, assignment -> assignment.readdressed(assignment.source(), UNSPECIFIED))),
                new Fault(
                        "reply-limit-is-distance",
                        "AMP-3.5.2-1",
                        "Its reply's hop limit is one above the discovery's hop count.",
                        rewritingRouted(
                                false,
                                own -> own.is(ROUTE_REPLY)
                                        ? own.withHops(0, Math.min(255, own.hopLimit() + 1))
                                        : own)));
    }

    private static Build sendsBeforeJoining() {
        return hooked(() -> new Hooks() {
            @Override
            void acting(Tamper device, Input.Action action) {
                if (action.name().equals(Agent.SEND) && !device.own().isAssignable()) {
                    Address destination = Agent.address(action.fields(), Agent.DESTINATION);
                    device.links()
                            .forEach(link -> device.emit(link, Forwardable.of(DATAGRAM, UNSPECIFIED, destination, 64)));
                } else {
                    super.acting(device, action);
                }
            }
        });
    }

    private static Build revokesInParentsName() {
        return hooked(() -> new Hooks() {
            private Address lastHeard = UNSPECIFIED;

            @Override
            void in(Tamper device, int link, Message message) {
                lastHeard = message.source();
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                super.out(
                        device,
                        link,
                        message.is(POOL_REVOKED) ? message.readdressed(lastHeard, message.destination()) : message);
            }
        });
    }

    private static Build addressingNewcomers(MessageType type) {
        return rewriting(
                type,
                message -> message.destination().isUnspecified()
                                && !message.pools().isEmpty()
                        ? message.readdressed(
                                message.source(), message.pools().get(0).start())
                        : message);
    }
}
