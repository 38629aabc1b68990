package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.onLinkChange;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** State that outlives a reboot, a link, an address or a shutdown, or that does not last as long as it must. */
final class LeftoverFaults {
    private LeftoverFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "pools-survive-reboot",
                        "AMP-2.3.3-d5",
                        "After a reboot it adds its stored pools to those that it is assigned.",
                        incoming(POOL_ASSIGNED, LeftoverFaults::restorePools)),
                new Fault(
                        "acceptance-outlives-link",
                        "AMP-2.3.6-d1",
                        "It takes an assignment on the link that it chose, though that has been down since.",
                        incoming(
                                (device, message) -> message.is(POOL_ASSIGNED)
                                        && !device.own().isAssignable(),
                                (device, link, assignment) -> {
                                    if (device.said(link, POOL_ACCEPTED).isPresent()) {
                                        device.stack.link(new Input.Link(link, true, Fields.NONE));
                                        device.links()
                                                .forEach(any -> device.feed(
                                                        any,
                                                        new PoolList(
                                                                POOL_ADVERTISEMENT,
                                                                any == link ? assignment.source() : UNSPECIFIED,
                                                                UNSPECIFIED,
                                                                any == link ? assignment.pools() : List.of())));
                                    }
                                    device.feed(link, assignment);
                                })),
                new Fault(
                        "link-keeps-first-role",
                        "AMP-2.6-1",
                        "A link is a gateway if it was one when it first came up.",
                        linkKeepsFirstRole()),
                new Fault(
                        "gateway-loss-unnoticed",
                        "AMP-2.4.3-4",
                        "It keeps the routes over a gateway that has gone down.",
                        onLinkChange((device, change) -> {
                            if (change.up()
                                    || device.heard(change.link(), POOL_ADVERTISEMENT)
                                            .isPresent()) {
                                device.stack.link(change);
                            }
                        })),
                new Fault(
                        "neighbour-outlives-link",
                        "AMP-2.4.3-4",
                        "When a link comes back, it takes the former neighbour to be there.",
                        onLinkChange((device, change) -> {
                            device.stack.link(change);
                            device.heard(change.link(), POOL_ADVERTISEMENT)
                                    .ifPresent(old ->
                                            device.feed(change.link(), new Signal(HELLO, old.source(), device.own())));
                        })),
                new Fault(
                        "routes-survive-revocation",
                        "AMP-2.4-2",
                        "Its routes come back when it joins again after a POOL_REVOKED.",
                        after(POOL_ASSIGNED, (device, link, assignment) -> {
                            if (device.heard(0, POOL_REVOKED).isPresent()) {
                                device.links()
                                        .forEach(any -> device.heard(any, ROUTE_REPLY)
                                                .ifPresent(reply -> device.feed(
                                                        any, reply.readdressed(reply.source(), device.own()))));
                            }
                        })),
                new Fault(
                        "neighbour-keeps-first-address",
                        "AMP-2.4-d1",
                        "A neighbour that becomes its child is still known by its former address.",
                        after(
                                POOL_ACCEPTED,
                                (device, link, acceptance) -> device.heard(link, POOL_ADVERTISEMENT)
                                        .filter(old -> old.source().isValid())
                                        .ifPresent(old ->
                                                device.feed(link, new Signal(HELLO, old.source(), device.own()))))),
                new Fault(
                        "child-is-last-pool",
                        "AMP-2.4-d1",
                        "It takes a child's address to be the start of its highest pool.",
                        after(
                                POOL_ACCEPTED,
                                (device, link, acceptance) -> device.said(link, POOL_ASSIGNED)
                                        .ifPresent(given -> device.feed(
                                                link,
                                                new Signal(
                                                        HELLO,
                                                        given.pools()
                                                                .get(given.pools()
                                                                                .size()
                                                                        - 1)
                                                                .start(),
                                                        device.own()))))),
                new Fault(
                        "discovery-outlives-address",
                        "AMP-3.2.4-1",
                        "It repeats a discovery from an address that has been revoked.",
                        after(
                                POOL_REVOKED,
                                (device, link, notice) -> device.said(link, ROUTE_DISCOVERY)
                                        .ifPresent(discovery -> device.timers.after(
                                                400, () -> device.emitElsewhere(link, discovery))))),
                new Fault(
                        "link-loss-forgets-codes",
                        "AMP-2.5-2",
                        "It starts its codes anew when any link goes down.",
                        forgetsCodes()),
                new Fault(
                        "lost-link-ends-shutdown",
                        "AMP-2.3.6-5",
                        "It counts a lost link as one more GOODBYE_ACK.",
                        onLinkChange((device, change) -> {
                            device.stack.link(change);
                            if (!change.up()) {
                                device.links()
                                        .forEach(any ->
                                                device.feed(any, new Signal(GOODBYE_ACK, UNSPECIFIED, UNSPECIFIED)));
                            }
                        })),
                new Fault(
                        "repeats-one-goodbye",
                        "AMP-2.3.6-6",
                        "It repeats its GOODBYE only for the first neighbour that has not answered.",
                        outgoing(GOODBYE, (device, link, goodbye) -> {
                            if (link == 0
                                    || device.said(link, GOODBYE).isEmpty()
                                    || device.heard(link - 1, GOODBYE_ACK).isPresent()) {
                                device.emit(link, goodbye);
                            }
                        })),
                new Fault(
                        "temporary-node-leaves-silently",
                        "AMP-2.3.6-2",
                        "It says no GOODBYE from a temporary address.",
                        withholding(message ->
                                message.is(GOODBYE) && message.source().isTemporary())),
                new Fault(
                        "no-goodbye-for-temporary-node",
                        "AMP-2.3.6-2",
                        "It says no GOODBYE to a temporary address.",
                        withholding(message ->
                                message.is(GOODBYE) && message.destination().isTemporary())),
                new Fault(
                        "gateway-stays-closed",
                        "AMP-2.6-d4",
                        "It does not open its gateways when it joins again.",
                        outgoing(
                                (device, message) -> message.is(HELLO) && device.had(Address::isAssignable),
                                (device, link, hello) -> {
                                    if (!device.isGateway(link)) {
                                        device.emit(link, hello);
                                    }
                                })));
    }

    private static void restorePools(Tamper device, int link, Message assignment) {
        List<Pool> pools = new ArrayList<>(assignment.pools());
        String stored = device.board.storage().put("pool", pools.get(0).last().hex());
        if (stored != null && !device.had(Address::isAssignable)) {
            pools.add(new Pool(Address.parse(stored), 1));
        }
        device.feed(link, withPools(assignment, AddressSet.of(pools).pools()));
    }

    private static Build linkKeepsFirstRole() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Fields> roles = new HashMap<>();

            @Override
            void linking(Tamper device, Input.Link change) {
                super.linking(
                        device,
                        new Input.Link(
                                change.link(),
                                change.up(),
                                roles.computeIfAbsent(change.link(), key -> change.options())));
            }
        });
    }

    private static Build forgetsCodes() {
        return hooked(() -> new Hooks() {
            private boolean forgotten;

            @Override
            void linking(Tamper device, Input.Link change) {
                forgotten |= !change.up();
                super.linking(device, change);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                super.out(
                        device,
                        link,
                        forgotten && message instanceof Forwardable own && own.is(ACKNOWLEDGED_DATAGRAM)
                                ? own.withContent(Math.max(0, own.code() - 1), own.payload())
                                : message);
            }
        });
    }
}
