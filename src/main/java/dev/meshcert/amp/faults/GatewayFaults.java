package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Faults in gateways (sections 2.3.2 and 2.6). */
final class GatewayFaults {
    private GatewayFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "answers-requests-across-gateway",
                "AMP-2.3.2-1",
                "It answers a request from beyond a gateway with an empty advertisement.",
                incoming((device, message) -> message.isRequest(), (device, link, request) -> {
                    device.feed(link, request);
                    if (device.isGateway(link)) {
                        device.emit(link, new PoolList(POOL_ADVERTISEMENT, device.own(), UNSPECIFIED, List.of()));
                    }
                }));
        faults.add(
                "gateway-is-any-link",
                "AMP-2.6-1",
                "It treats a gateway as a link of its domain.",
                tampered(() -> new AmpTamper() {
                    @Override
                    public void link(Input.Link change) {
                        super.link(new Input.Link(
                                change.link(), change.up(), change.options().without(Agent.GATEWAY)));
                    }
                }));
        faults.add(
                "link-keeps-first-role",
                "AMP-2.6-1",
                "A link is a gateway if it was one when it first came up.",
                tampered(() -> new AmpTamper() {
                    private final Map<Integer, Fields> roles = new HashMap<>();

                    @Override
                    public void link(Input.Link change) {
                        super.link(new Input.Link(
                                change.link(),
                                change.up(),
                                roles.computeIfAbsent(change.link(), key -> change.options())));
                    }
                }));
        faults.add(
                "opens-gateway-early",
                "AMP-2.6-3",
                "It answers a gateway's announcement before it has an address.",
                incoming(
                        (device, message) ->
                                message.isAnnouncement() && !device.own().isAssignable(),
                        (device, link, hello) -> {
                            device.feed(link, hello);
                            if (device.isGateway(link)) {
                                device.emit(link, new Signal(HELLO, UNSPECIFIED, UNSPECIFIED));
                            }
                        }));
        faults.add(
                "soft-gateway-is-one-hop",
                "AMP-2.6-4",
                "A message that crosses its soft gateway gains one hop only.",
                tampered(() -> new AmpTamper() {
                    private int arrivedWith;

                    @Override
                    protected void in(int link, Message message) {
                        arrivedWith = message instanceof Forwardable routed ? routed.hopCount() : 0;
                        super.in(link, message);
                    }

                    @Override
                    protected void out(int link, Message message) {
                        super.out(
                                link,
                                message instanceof Forwardable copy
                                        ? copy.withHops(Math.min(copy.hopCount(), arrivedWith + 1), copy.hopLimit())
                                        : message);
                    }
                }));
        faults.add(
                "soft-gateway-shares-pools",
                "AMP-2.6-4",
                "Its soft gateway serves both domains from the first node's pools.",
                tampered(() -> new AmpTamper() {
                    @Override
                    public void link(Input.Link change) {
                        super.link(new Input.Link(
                                change.link(), change.up(), change.options().without(Agent.NODE)));
                    }
                }));
        faults.add(
                "gateway-handshake-unanswered",
                "AMP-2.6-d1",
                "It does not answer an announcement on a gateway.",
                mutedOnGateways(message -> message.is(HELLO) && !message.isAnnouncement()));
        faults.add(
                "discoveries-stop-at-gateway",
                "AMP-2.6-d2",
                "It keeps discoveries inside its domain.",
                mutedOnGateways(message -> message.is(ROUTE_DISCOVERY)));
        faults.add(
                "gateway-outlives-goodbye",
                "AMP-2.6-d3",
                "It keeps a gateway open after a GOODBYE.",
                incoming(GOODBYE, (device, link, goodbye) -> {
                    device.feed(link, goodbye);
                    if (device.isGateway(link)) {
                        device.feed(link, new Signal(HELLO, goodbye.source(), device.own()));
                    }
                }));
        faults.add(
                "waits-for-the-other-side",
                "AMP-2.6-d4",
                "It never opens a gateway by itself.",
                mutedOnGateways(Message::isAnnouncement));
        faults.add(
                "gateway-stays-closed",
                "AMP-2.6-d4",
                "It does not open its gateways when it joins again.",
                outgoing(
                        (device, message) -> message.is(HELLO) && device.had(Address::isAssignable),
                        (device, link, hello) -> {
                            if (!device.isGateway(link)) {
                                device.emit(link, hello);
                            }
                        }));
    }

    private static Build mutedOnGateways(Predicate<Message> test) {
        return outgoing((device, message) -> test.test(message), (device, link, message) -> {
            if (!device.isGateway(link)) {
                device.emit(link, message);
            }
        });
    }
}
