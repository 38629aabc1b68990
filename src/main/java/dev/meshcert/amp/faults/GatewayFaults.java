package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Faults in gateways (sections 2.3.2 and 2.6). */
final class GatewayFaults {
    private GatewayFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.3.2-1");
        faults.add(
                        "answers-requests-across-gateway",
                        "It answers a request from beyond a gateway with an empty advertisement.")
                .afterReceiving(
                        in -> in.isRequest() && in.onGateway(),
                        in -> in.emit(new PoolList(POOL_ADVERTISEMENT, in.own(), UNSPECIFIED, List.of())));

        faults.breaking("AMP-2.6-1");
        faults.add("gateway-is-any-link", "It treats a gateway as a link of its domain.")
                .overlooksLinkOption(Agent.GATEWAY);
        faults.add("link-keeps-first-role", "A link is a gateway if it was one when it first came up.")
                .tampers(() -> new AmpTamper() {
                    private final Map<Integer, Fields> roles = new HashMap<>();

                    @Override
                    public void link(Input.Link change) {
                        Fields role = roles.computeIfAbsent(change.link(), link -> change.options());
                        super.link(new Input.Link(change.link(), change.up(), role));
                    }
                });

        faults.breaking("AMP-2.6-3");
        faults.add("opens-gateway-early", "It answers a gateway's announcement before it has an address.")
                .afterReceiving(
                        in -> in.isAnnouncement() && in.onGateway() && !in.hasJoined(), in -> in.emit(in.anonymous()));

        faults.breaking("AMP-2.6-4");
        faults.add("soft-gateway-is-one-hop", "A message that crosses its soft gateway gains one hop only.")
                .rewrites(
                        out -> out.isRouted(copy -> copy.hopCount() > 1),
                        out -> out.withCount(out.cause().hopCount() + 1));
        faults.add("soft-gateway-shares-pools", "Its soft gateway serves both domains from the first node's pools.")
                .overlooksLinkOption(Agent.NODE);

        faults.breaking("AMP-2.6-d1");
        faults.add("gateway-handshake-unanswered", "It does not answer an announcement on a gateway.")
                .withholds(out -> out.onGateway() && out.is(HELLO) && !out.isAnnouncement());

        faults.breaking("AMP-2.6-d2");
        faults.add("discoveries-stop-at-gateway", "It keeps discoveries inside its domain.")
                .withholds(out -> out.onGateway() && out.is(ROUTE_DISCOVERY));

        faults.breaking("AMP-2.6-d3");
        faults.add("gateway-outlives-goodbye", "It keeps a gateway open after a GOODBYE.")
                .afterReceiving(
                        in -> in.is(GOODBYE) && in.onGateway(),
                        in -> in.feed(new Signal(HELLO, in.source(), in.own())));

        faults.breaking("AMP-2.6-d4");
        faults.add("waits-for-the-other-side", "It never opens a gateway by itself.")
                .withholds(out -> out.onGateway() && out.isAnnouncement());
        faults.add("gateway-stays-closed", "It does not open its gateways when it joins again.")
                .withholds(out -> out.onGateway() && out.is(HELLO) && out.hadJoined());
    }
}
