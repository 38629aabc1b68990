package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.function.Predicate;

/** Faults at a gateway (sections 2.3.2 and 2.6). */
final class GatewayFaults {
    private GatewayFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "answers-requests-across-gateway",
                        "AMP-2.3.2-1",
                        "It answers a request from beyond a gateway with an empty advertisement.",
                        incoming((device, message) -> message.isRequest(), (device, link, request) -> {
                            device.feed(link, request);
                            if (device.isGateway(link)) {
                                device.emit(
                                        link, new PoolList(POOL_ADVERTISEMENT, device.own(), UNSPECIFIED, List.of()));
                            }
                        })),
                new Fault(
                        "revokes-across-gateway",
                        "AMP-3.2-4",
                        "It sends POOL_REVOKED over its gateways too.",
                        alsoOnGateways(message -> message.is(POOL_REVOKED))),
                new Fault(
                        "rebalances-across-gateway",
                        "AMP-2.3.5-4",
                        "It sends BIN_CAPACITY_REQUEST over its gateways too.",
                        alsoOnGateways(message -> message.is(BIN_CAPACITY_REQUEST))),
                new Fault(
                        "gateway-is-any-link",
                        "AMP-2.6-1",
                        "It treats a gateway as a link of its domain.",
                        gatewayIsAnyLink()),
                new Fault(
                        "opens-gateway-early",
                        "AMP-2.6-3",
                        "It answers a gateway's announcement before it has an address.",
                        incoming(
                                (device, message) -> message.isAnnouncement()
                                        && !device.own().isAssignable(),
                                (device, link, hello) -> {
                                    device.feed(link, hello);
                                    if (device.isGateway(link)) {
                                        device.emit(link, new Signal(HELLO, UNSPECIFIED, UNSPECIFIED));
                                    }
                                })),
                new Fault(
                        "gateway-handshake-unanswered",
                        "AMP-2.6-d1",
                        "It does not answer an announcement on a gateway.",
                        mutedOnGateways(message -> message.is(HELLO) && !message.isAnnouncement())),
                new Fault(
                        "discoveries-stop-at-gateway",
                        "AMP-2.6-d2",
                        "It keeps discoveries inside its domain.",
                        mutedOnGateways(message -> message.is(ROUTE_DISCOVERY))),
                new Fault(
                        "gateway-outlives-goodbye",
                        "AMP-2.6-d3",
                        "It keeps a gateway open after a GOODBYE.",
                        incoming(GOODBYE, (device, link, goodbye) -> {
                            device.feed(link, goodbye);
                            if (device.isGateway(link)) {
                                device.feed(link, new Signal(HELLO, goodbye.source(), device.own()));
                            }
                        })),
                new Fault(
                        "waits-for-the-other-side",
                        "AMP-2.6-d4",
                        "It never opens a gateway by itself.",
                        mutedOnGateways(Message::isAnnouncement)),
                new Fault(
                        "soft-gateway-is-one-hop",
                        "AMP-2.6-4",
                        "A message that crosses its soft gateway gains one hop only.",
                        softGatewayIsOneHop()),
                new Fault(
                        "soft-gateway-shares-pools",
                        "AMP-2.6-4",
                        "Its soft gateway serves both domains from the first node's pools.",
                        softGatewaySharesPools()));
    }

    private static Build gatewayIsAnyLink() {
        return hooked(() -> new Hooks() {
            @Override
            void linking(Tamper device, Input.Link change) {
                super.linking(
                        device,
                        new Input.Link(
                                change.link(), change.up(), change.options().without(Agent.GATEWAY)));
            }
        });
    }

    private static Build softGatewayIsOneHop() {
        return hooked(() -> new Hooks() {
            private int arrivedWith;

            @Override
            void in(Tamper device, int link, Message message) {
                arrivedWith = message instanceof Forwardable routed ? routed.hopCount() : 0;
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                super.out(
                        device,
                        link,
                        message instanceof Forwardable copy
                                ? copy.withHops(Math.min(copy.hopCount(), arrivedWith + 1), copy.hopLimit())
                                : message);
            }
        });
    }

    private static Build softGatewaySharesPools() {
        return hooked(() -> new Hooks() {
            @Override
            void linking(Tamper device, Input.Link change) {
                super.linking(
                        device,
                        new Input.Link(
                                change.link(), change.up(), change.options().without(Agent.NODE)));
            }
        });
    }

    private static Build alsoOnGateways(Predicate<Message> test) {
        return outgoing((device, message) -> test.test(message), (device, link, message) -> {
            device.emit(link, message);
            device.links().stream().filter(device::isGateway).forEach(gateway -> device.emit(gateway, message));
        });
    }

    private static Build mutedOnGateways(Predicate<Message> test) {
        return outgoing((device, message) -> test.test(message), (device, link, message) -> {
            if (!device.isGateway(link)) {
                device.emit(link, message);
            }
        });
    }
}
